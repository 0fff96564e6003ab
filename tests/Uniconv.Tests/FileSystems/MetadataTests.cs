using System.Runtime.Versioning;
using Uniconv.Files;
using Uniconv.Files.Native;

namespace Uniconv.Tests.FileSystems;

/// <summary>What a new file keeps of the old one, and who may open a copy.</summary>
[Collection(nameof(FaultyFileSystem))]
public sealed class MetadataTests : IDisposable
{
    private readonly Sandbox _box = new();

    [LinuxFact]
    [SupportedOSPlatform("linux")]
    public void ACopyIsPrivateFromItsCreation()
    {
        _box["d/s/a"] = Bytes("secret");
        _box.Shell("chmod 700 d d/s; chmod 600 d/s/a");
        List<UnixFileMode> modes = [];
        using var system = new FaultyFileSystem { OnCreated = path => modes.Add(File.GetUnixFileMode(path)) };
        system.Run(_box, "--out-dir=./o -r ./d").Status.Should().Be(0);
        modes.Select(mode => Convert.ToString((int)mode, 8)).Should().Equal("700", "700", "600");
    }

    [LinuxTheory]
    [InlineData("chmod 750 d/s; chmod 640 d/s/a; uniconv --out-dir=o -r d", "755 750 640")]
    [InlineData("chmod 555 d/s; uniconv --out-dir=o -r d; chmod 755 d/s", "755 755 644")]
    [InlineData("uniconv --out-dir=o -r d; chmod 600 d/s/a; uniconv --out-dir=o -r d", "755 755 600")]
    [InlineData("mkdir -p -m 700 e/s; echo b >e/s/b; uniconv --out-dir=o/ -r d e", "755 700 644")]
    public void CopiesHaveTheModesOfTheirSources(string script, string modes) =>
        _box.Shell($"umask 022; mkdir -p d/s; echo a >d/s/a; {script}; echo $(stat -c %a o o/s o/s/a)").Text
            .Should().Be(modes + "\n");

    [Theory]
    [InlineData("640", 1u, "640")]
    [InlineData("640", 2u, "600")]
    [InlineData("664", 2u, "644")]
    [InlineData("604", 2u, "600")]
    public void AnotherGroupGetsOnlyWhatAnyoneHad(string source, uint group, string copy)
    {
        FileStatus status = new(FileKind.Regular, default, 0, 0, 1, Convert.ToInt32(source, 8), Group: 1);
        Convert.ToString(PosixMetadata.Within(status, status.Mode, group), 8).Should().Be(copy);
    }

    [Theory]
    [InlineData("--in-place --keep-date", "f", true)]
    [InlineData("--out-dir=o --keep-date", "o/f", true)]
    [InlineData("--in-place", "f", false)]
    public void TheDateIsKeptOnRequest(string options, string written, bool isKept)
    {
        var date = new DateTime(1969, 7, 20, 20, 17, 40, 500, DateTimeKind.Utc);
        _box["f"] = Bytes("a\r\n");
        File.SetLastWriteTimeUtc(Path.Join(_box.Folder, "f"), date);
        _box.Run($"uniconv {options} --newline=lf f").Status.Should().Be(0);
        _box[written].Should().Equal(Bytes("a\n"));
        (File.GetLastWriteTimeUtc(Path.Join(_box.Folder, written)) == date).Should().Be(isKept);
    }

    [ProgramTheory("setfattr", Probe = "f=$(mktemp); setfattr -n user.a $f; s=$?; rm $f; exit $s")]
    [InlineData("--in-place f --out-enc=utf-16", "f", "user.other")]
    [InlineData("--in-place f --newline=crlf", "f", "user.charset user.com.apple.TextEncoding user.other")]
    [InlineData("--out-dir=o f --out-enc=utf-16", "o/f", "user.other")]
    [InlineData("f f --out-enc=utf-16", "f", "user.other")]
    public void AnAttributeThatNamesTheOldEncodingIsDropped(string arguments, string written, string kept) =>
        _box.Shell($"""
            echo é >f
            for name in charset com.apple.TextEncoding other; do setfattr -n user.$name -v utf-8 f; done
            uniconv {arguments} && echo $(getfattr {written} | grep ^user | sort)
            """).Text.Should().Be(kept + "\n");

    public void Dispose() => _box.Dispose();
}
