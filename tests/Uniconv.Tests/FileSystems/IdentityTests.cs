using Uniconv.Files;

namespace Uniconv.Tests.FileSystems;

/// <summary>On a file system that gives every file the same ID and times, no file is taken for another.</summary>
[Collection(nameof(FaultyFileSystem))]
public sealed class IdentityTests : IDisposable
{
    private const string ToLf = "--in-place --newline=lf";

    private readonly Sandbox _box = new();
    private readonly FaultyFileSystem _system = new();

    public IdentityTests() => GiveAll(7);

    [Theory]
    [InlineData(0, 1)]
    [InlineData(7, 1)]
    [InlineData(7, 2)]
    [InlineData(ulong.MaxValue, 1)]
    [InlineData(ulong.MaxValue, 2)]
    public void InPlaceConvertsEachFileToItsOwnText(ulong number, int links)
    {
        GiveAll(number, links);
        Put(("d/a", "a\r\n"), ("d/b", "b\r\n"), ("d/c", "longer\r\n"));
        _system.Run(_box, $"{ToLf} -r ./d").Status.Should().Be(0);
        Texts("d/a", "d/b", "d/c").Should().Equal("a\n", "b\n", "longer\n");
    }

    [Fact]
    public void EqualFilesAreBothConvertedAndStayApart()
    {
        Put(("a", "x\r\n"), ("b", "x\r\n"));
        _system.Run(_box, $"{ToLf} ./a ./b").Status.Should().Be(0);
        Put(("a", "changed"));
        Texts("a", "b").Should().Equal("changed", "x\n");
    }

    [Fact]
    public void AFileThatIsNamedTwiceIsConvertedOnce()
    {
        Put(("d/a", "a\r\n"));
        _system.Run(_box, $"{ToLf} --json -r ./d ./d/a").Text.Split('\n')[..^1].Should().ContainSingle();
    }

    [LinuxFact]
    public void RealHardLinksStillFollow()
    {
        Put(("a", "a\r\n"), ("b", "b\r\n"));
        _box.Shell("ln a a2; ln b b2; ln -s a s");
        _system.Run(_box, $"{ToLf} --keep-date ./a ./b ./s ./a2 ./b2").Errors.Should().BeEmpty();
        _box.Shell("cat a a2 b b2; stat -c %h a b; ls -A").Text.Should().Be("a\na\nb\nb\n2\n2\na\na2\nb\nb2\ns\n");
    }

    [LinuxFact]
    public void TwoEqualPairsOfLinksAreNotMerged()
    {
        Put(("a", "x\r\n"), ("b", "x\r\n"));
        _box.Shell("ln a c; ln b d");
        _system.Run(_box, $"{ToLf} -r ./").Errors.Should().Contain("run again");
        _system.Run(_box, $"{ToLf} -r ./").Status.Should().Be(0);
        _box.Shell("echo y >a; cat a b c d; stat -c %h a b").Text.Should().Be("y\nx\ny\nx\n2\n2\n");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void AnotherFileIsNotTakenForTheBackup(int links)
    {
        GiveAll(7, links);
        Put(("f", "f\r\n"), ("f.bak", "g\r\n"));
        _system.Run(_box, $"{ToLf} --backup=.bak ./f").Status.Should().Be(4);
        Texts("f", "f.bak").Should().Equal("f\r\n", "g\r\n");
    }

    [Fact]
    public void OutDirMirrorsEveryFileAgainAndAgain()
    {
        Put(("d/a", "a"), ("d/s/b", "b"), ("d/o/a", "z"));
        _system.Run(_box, "--out-dir=./d/o -r ./d").Status.Should().Be(0);
        _system.Run(_box, "--out-dir=./d/o -r ./d").Status.Should().Be(0);
        _box.Names.Should().Equal("d/a", "d/o/a", "d/o/s/b", "d/s/b");
        Texts("d/o/a", "d/o/s/b").Should().Equal("a", "b");
    }

    [Theory]
    [InlineData("--out-dir=./o ./a/f ./b/f", "already the target")]
    [InlineData("--out-dir=./a ./a/f", "one of the inputs")]
    public void OutDirStillSeesClashes(string arguments, string message)
    {
        Put(("a/f", "a"), ("b/f", "b"));
        _system.Run(_box, arguments).Errors.Should().Contain(message);
    }

    [Fact]
    public void AnInputIsItsOwnOutputOnlyIfTheRestAgrees()
    {
        Put(("a", "a"), ("b", "longer"));
        using OpenFile input = _system.OpenToRead(Path.Join(_box.Folder, "a"));
        using OpenFile same = _system.OpenToWrite(Path.Join(_box.Folder, "a"));
        using OpenFile other = _system.OpenToWrite(Path.Join(_box.Folder, "b"));
        input.Invoking(file => Inputs.EnsureApart(file, other)).Should().NotThrow();
        input.Invoking(file => Inputs.EnsureApart(file, same)).Should().Throw<FileException>();

        using var overInput = new OutputFile(same.Path);
        using var overOther = new OutputFile(other.Path);
        overInput.Replaces(input).Should().BeTrue();
        overOther.Replaces(input).Should().BeFalse();
    }

    [Fact]
    public void AFileThatWasSwappedForALookAlikeIsLeftAlone()
    {
        Put(("f", "old"));
        using OpenFile input = TreeWalk.Named(Path.Join(_box.Folder, "f")).OpenRegular();
        using var output = new OutputFile(input.Path);
        var replacement = new FileReplacement { Original = input.Status };
        output.Write("new"u8);
        _system.Misreport = status => status with { Id = new(1, 7), Modified = 0, Changed = 1 };
        Action replacing = () => replacement.Commit(output);
        replacing.Should().Throw<FileException>().WithMessage("*changed*");
        Texts("f").Should().Equal("old");
    }

    [Fact]
    public void AListingWithoutKindsIsWalkedAllTheSame()
    {
        _system.HidesKinds = true;
        Put(("d/s/a", "a\r\n"));
        _system.Run(_box, $"{ToLf} -r ./d").Status.Should().Be(0);
        Texts("d/s/a").Should().Equal("a\n");
    }

    public void Dispose()
    {
        _system.Dispose();
        _box.Dispose();
    }

    private void GiveAll(ulong number, int? links = null) => _system.Misreport = status =>
        status with { Id = new(1, number), Modified = 0, Changed = 0, Links = links ?? status.Links };

    private void Put(params (string Name, string Text)[] files) =>
        Array.ForEach(files, file => _box[file.Name] = Bytes(file.Text));

    private IEnumerable<string> Texts(params string[] names) =>
        names.Select(name => File.ReadAllText(Path.Join(_box.Folder, name)));
}
