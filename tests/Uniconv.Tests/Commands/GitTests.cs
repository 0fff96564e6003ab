using System.Text.Json;
using Uniconv.Files;

namespace Uniconv.Tests.Commands;

public sealed class GitTests : IDisposable
{
    private const string Repository = """
        git init -q; mkdir -p vendor/x s nested out
        printf 'vendor/\n*.o\nout\n' >.gitignore
        printf '*.dat binary\n*.raw -text\n*.rc working-tree-encoding=UTF-16\n*.bat eol=crlf\n' >.gitattributes
        for name in a a.o a.dat a.raw a.rc a.bat s/b s/b.o vendor/kept vendor/x/y out/z nested/c.o nested/d; do
            echo x >$name
        done
        git add -f vendor/kept; git init -q nested; echo d >nested/.git/info/exclude
        list() { echo $(uniconv --detect --git --exclude='.git*' "$@" | cut -d: -f1); }
        """;

    private readonly Sandbox _box = new();

    public GitTests()
    {
        _box.Variables["GIT_CONFIG_GLOBAL"] = "/dev/null";
        _box.Variables["GIT_CONFIG_NOSYSTEM"] = "1";
    }

    [ProgramTheory("git")]
    [InlineData("list -r", "./a ./a.bat ./nested/c.o ./s/b ./vendor/kept")]
    [InlineData("list -r s vendor out", "s/b vendor/kept")]
    [InlineData("cd s; list -r . ../a ../a.dat ../vendor/x/y", "./b ../a")]
    [InlineData("cd s; GIT_DIR=$PWD/../.git list b b.o", "b")]
    [InlineData("ln -s s link; list -r link/", "link/b")]
    [InlineData(@"mv nested $'\xe9'; cd $'\xe9'; list -r", "./c.o")]
    [InlineData(@"mv nested $'\xe9'; mkdir $'\xe9'/s; cd $'\xe9'/s; list ../c.o ../d", "../c.o")]
    [InlineData(@"mv nested $'\xe9'; ln -s $'\xe9' link; list -r link/", "link/c.o")]
    [InlineData("printf '#!/bin/sh\\nexit 1' >git; chmod +x git; list a", "a")]
    public void GitDecidesWhichFilesAreOurs(string command, string files)
    {
        Finished result = _box.Shell($"{Repository}\n{command}");
        result.Text.Should().Be(files + "\n", result.Errors);
    }

    [ProgramTheory("git")]
    [InlineData("", "", "lf", null)]
    [InlineData("text=auto eol=lf", "", "lf", null)]
    [InlineData("eol=crlf", "", "crlf", null)]
    [InlineData("eol=crlf", "", "lf", "eol=crlf")]
    [InlineData("crlf=input", "", "crlf", "crlf=input")]
    [InlineData("-crlf", "", "lf", "-crlf")]
    [InlineData("text -crlf", "", "lf", null)]
    [InlineData("binary eol=lf", "", "lf", "-text")]
    [InlineData("filter=lfs", "", "lf", "filter=lfs")]
    [InlineData("filter=other", "", "lf", null)]
    [InlineData("working-tree-encoding=UTF-16", "", "lf", "working-tree-encoding=UTF-16")]
    [InlineData("", "git config core.autocrlf true", "lf", "core.autocrlf=true")]
    [InlineData("", "git config core.autocrlf true", "crlf", null)]
    [InlineData("", "git config core.autocrlf input", "lf", null)]
    [InlineData("", "git add f; git config core.autocrlf true", "lf", null)]
    [InlineData("eol=lf", "git config core.autocrlf true", "lf", null)]
    [InlineData("text", "git config core.eol crlf", "lf", "core.eol=crlf")]
    [InlineData("", "git config core.eol crlf", "lf", null)]
    public void LineEndsChangeUnlessGitWouldUndoThat(string attributes, string setUp, string newline, string? cause)
    {
        _box["f"] = Bytes("a\r\nb\n");
        _box.Shell($"git init -q; echo 'f {attributes}' >.gitattributes; {setUp}");
        string options = $"--git --newline={newline} f";
        _box.Run($"uniconv --check {options}").Status.Should().Be(cause is null ? 1 : 0);

        Finished result = _box.Run($"uniconv --in-place -v --json {options}");
        using var report = JsonDocument.Parse(result.Text);
        string? reported = report.RootElement.TryGetProperty("git", out JsonElement git) ? git.GetString() : null;
        reported.Should().Be(cause);
        result.Errors.Should().Contain(cause ?? "read as");
        string converted = newline == "lf" ? "a\nb\n" : "a\r\nb\r\n";
        _box["f"].Should().Equal(Bytes(cause is null ? converted : "a\r\nb\n"));
    }

    [ProgramTheory("git")]
    [InlineData("text", "utf-16", true)]
    [InlineData("eol=crlf", "utf-32", true)]
    [InlineData("text=auto eol=crlf", "utf-16", false)]
    [InlineData("text", "utf-8-bom", false)]
    public void WideTextThatGitWouldCorruptGetsAWarning(string attributes, string target, bool isWarned)
    {
        _box.Shell($"git init -q; echo 'f {attributes}' >.gitattributes; echo a >f");
        foreach (string mode in (string[])["--in-place", "--check"])
        {
            Finished result = _box.Run($"uniconv {mode} --git f --out-enc={target}");
            result.Errors.Should().Match(errors => isWarned ? errors.Contains("corrupts") : errors == "");
            result.Status.Should().Be(0);
        }
    }

    // On macOS git then gives composed names, while a directory may list them decomposed.
    [ProgramTheory("git")]
    [InlineData(true, "true", true)]
    [InlineData(true, "false", false)]
    [InlineData(false, "true", false)]
    public void PrecomposedNamesMatchDecomposedOnes(bool isMac, string setting, bool matches)
    {
        _box.Shell($"git init -q; git config core.precomposeUnicode {setting}; touch é.o");
        _box[".gitignore"] = Bytes("*.o\n");
        _box[".gitattributes"] = Bytes("é.dat binary\n");
        WalkedFile Listed(string name) => new(Path.Join(_box.Folder, name), 0, false) { Kind = FileKind.Regular };

        var git = new GitRules { IsMac = isMac };
        git.Ignores(Listed("e\u0301.o")).Should().Be(matches);
        git.WithAttributes([Listed("e\u0301.dat")])[0].Attributes!.ExcludedBy.Should().Be(matches ? "-text" : null);
    }

    [ProgramTheory("git")]
    [InlineData("uniconv --check --git -r .", "--git: . is not in a git repository")]
    [InlineData("git init -q; PATH=/nowhere $(which uniconv) --check --git f", "--git: git is not on the PATH")]
    [InlineData("echo nonsense >.git; uniconv --check --git f", "--git: git failed in ")]
    public void WithoutGitsAnswerNothingIsDone(string command, string message)
    {
        Finished result = _box.Shell($"echo x >f; {command}");
        result.Status.Should().Be(2);
        result.Errors.Should().Contain(message);
    }

    public void Dispose() => _box.Dispose();
}
