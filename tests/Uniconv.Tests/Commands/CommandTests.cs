using System.Text.Json;
using Uniconv.Cli.Arguments;

namespace Uniconv.Tests.Commands;

public sealed class CommandTests : IDisposable
{
    private readonly Sandbox _box = new();

    [Theory]
    [InlineData("uniconv --in_enc cp1252 --out_enc=utf-8", "<80>", "€")]
    [InlineData("uniconv --out-enc=utf-16", "a", "<FF FE>a<00>")]
    [InlineData("uniconv --out-enc=utf-8-sig", "a", "\uFEFFa")]
    [InlineData("uniconv --out-enc=utf-16be --no-write-bom", "a", "<00>a")]
    [InlineData("unicat --out-enc=utf-16", "a", "a<00>")]
    [InlineData("unicat --enc=utf-16", "<00>h<00>i", "hi")]
    [InlineData("unicat --enc=cp1251 --detect-bom", "\uFEFFé", "é")]
    [InlineData("unicat --detect-bom", "+/v8-a", "a")]
    [InlineData("uniconv -f utf8 -t utf-16le", "\uFEFFa", "<FF FE>a<00>")]
    [InlineData("uniconv -cfutf8 --to latin1", "a€<FF>b", "ab")]
    [InlineData("uniconv -f utf8 -t ascii//TRANSLIT//IGNORE", "€\uE000", "EUR")]
    public void ConvertsSilently(string command, string input, string output) =>
        _box.Run(command, input).Should().BeEquivalentTo(
            new Finished(0, Bytes(output), ""),
            options => options.WithStrictOrdering().ComparingByMembers<Finished>());

    [Theory]
    [InlineData(
        "uniconv --out-enc=latin1",
        "\nprice €",
        1,
        "uniconv: warning: <stdin>:2:7: U+20AC '€' is not in iso-8859-1; wrote '?'\n")]
    [InlineData(
        "unicat --enc=utf-8",
        "d<E9>j<E0> vu",
        1,
        "*:1:2: byte E9 at offset 1 is not valid utf-8; wrote U+FFFD*"
        + "2 invalid sequences in all*--in-enc=windows-1252\n")]
    [InlineData("unicat -q --enc=utf-8", "<E9>", 1, "")]
    [InlineData("unicat --enc=utf-8 --on-invalid=skip", "<E9>", 0, "*skipped 1 invalid sequence\n")]
    [InlineData("unicat --enc=utf-8 --strict --on-unmappable=skip", "<E9>", 3, "*error: <stdin>:1:1: byte E9*")]
    [InlineData("uniconv --in-enc=auto", "<E0>\n", 1, "*unsure*")]
    [InlineData("unicat --enc=latin1", "<93>hi<94>", 0, "*C1 control*windows-1252*")]
    [InlineData("unicat --enc=latin1", "é “ü”", 0, "*C1 control*--in-enc=utf-8*")]
    [InlineData("unicat --enc=latin1", "\uFEFFa", 0, "*--detect-bom*")]
    [InlineData("unicat --out-enc=latin1", "n\u0303", 1, "*--normalize=nfc*")]
    [InlineData("unicat --out-enc=latin1", "itâ€™s", 1, "*--repair*")]
    [InlineData("unicat", "déjà vu là\ncaf<E9>\n", 1, "*--repair*")]
    [InlineData("unicat", "ab\r\nc\0d\0\r\0\n\0", 1, "*--repair*")]
    [InlineData("unicat --repair", "a\ncafÃ©\nthÃ©\n", 0, "*:2:4: repaired 2 lines*")]
    [InlineData("unicat", "# coding: latin-1\n<E9>", 0, "*--update-declaration*")]
    [InlineData("unicat -v", "é", 0, "*read as utf-8 (by its structure), written as utf-8\n")]
    [InlineData("uniconv -f utf8 -t latin1", "€", 1, "*U+20AC*")]
    [InlineData("uniconv -f nonsense", "", 1, "*unknown encoding*")]
    [InlineData("uniconv -f utf8 nothing-here", "", 1, "*nothing-here*")]
    [InlineData("unicat no\e[1m", "", 4, @"*no\x1B[1m*")]
    public void SaysWhatHappened(string command, string input, int status, string errors)
    {
        Finished result = _box.Run(command, input);
        result.Status.Should().Be(status);
        result.Errors.Should().NotContain("internal error");
        if (errors.Length == 0)
        {
            result.Errors.Should().BeEmpty();
        }
        else
        {
            result.Errors.Should().Match(errors);
        }
    }

    // On Windows these bytes are valid in the locale's code page, so nothing is guessed.
    [LinuxTheory]
    [InlineData("unicat", 1, "*unsure*but it may be*")]
    [InlineData("uniconv", 3, "*cannot tell the encoding*windows-1252*à*--in-enc*")]
    public void AnUnsureGuessIsAnnouncedOrRefused(string command, int status, string errors) =>
        SaysWhatHappened(command, "<E0>\n", status, errors);

    [Theory]
    [InlineData("uniconv --out-encoding=x", "did you mean --out-enc?")]
    [InlineData("uniconv -out-enc=x", "did you mean --out-enc?")]
    [InlineData("uniconv --in-place -f cp850 -t utf8 a", "uniconv --in-place --in-enc=cp850 --out-enc=utf8 PATH")]
    [InlineData("unicat --list klingon", "no encoding has 'klingon'")]
    [InlineData("unicat --in-place", "one of uniconv's")]
    [InlineData("unicat --enc=windos-1252", "did you mean windows-1252?")]
    [InlineData("unicat --enc", "needs a value")]
    [InlineData("unicat --strict=true", "takes no value")]
    [InlineData("unicat --newline=dos", "lf, crlf, cr, nel or editorconfig")]
    [InlineData("unicat --jobs=0", "from 1 up")]
    [InlineData("unicat --language=xx", "no statistics")]
    [InlineData("unicat --json", "--json")]
    [InlineData("uniconv a b c", "--out-dir")]
    [InlineData("uniconv --write-bom --no-write-bom", "together")]
    [InlineData("uniconv --write-bom --out-enc=latin1", "Unicode")]
    [InlineData("uniconv --in-place a", "--out-enc=utf-8")]
    [InlineData("uniconv --in-place --backup= a --write-bom", "--backup")]
    [InlineData("uniconv --backup=.bak a", "needs --in-place")]
    [InlineData("uniconv --check --detect a", "together")]
    [InlineData("uniconv -f latin1 --out-enc=utf-8", "uniconv -f latin1 -t utf-8")]
    public void RejectsBadUsage(string command, string message)
    {
        Finished result = _box.Run(command);
        (result.Status, result.Text).Should().Be((2, ""));
        result.Errors.Should().Contain(message);
    }

    [Theory]
    [InlineData("--strip-bom", "--no-write-bom")]
    [InlineData("--no-bom", "--no-write-bom")]
    [InlineData("--nobom", "--no-write-bom")]
    [InlineData("--remove-bom", "--no-write-bom")]
    [InlineData("--add-bom", "--write-bom")]
    [InlineData("--output-encoding", "--out-enc")]
    [InlineData("--input-charset", "--in-enc")]
    [InlineData("--line-endings", "--newline")]
    [InlineData("--ignore", "--exclude")]
    [InlineData("--normalise", "--normalize")]
    [InlineData("--inplace", "--in-place")]
    [InlineData("-recurse", "--recursive")]
    [InlineData("--rec", "--recursive")]
    [InlineData("--files-from", null)]
    [InlineData("--gz", null)]
    [InlineData("--no-backup", null)]
    [InlineData("--nostrict", null)]
    [InlineData("--non-recursive", null)]
    [InlineData("--no-keep-date", null)]
    public void SuggestsTheSameMeaningAndNeverTheOpposite(string typed, string? meant) =>
        OptionErrors.Suggest(typed, Flags.Of(Tool.Uniconv)).Should().Be(meant);

    [Theory]
    [InlineData("CYRILLIC", "koi8-r")]
    [InlineData("cp1252", "windows-1252")]
    [InlineData("latin_9", "iso-8859-15")]
    public void AWordNarrowsTheList(string word, string listed) =>
        _box.Run($"unicat --list {word}").Text.Split('\n').Select(line => line.Split(' ')[0])
            .Should().Contain(listed).And.NotContain("utf-8");

    // On Windows the locale's code page would be used before any guess.
    [LinuxTheory]
    [InlineData("", 0, true)]
    [InlineData(" --in-enc=auto", 0, false)]
    [InlineData(" --strict", 3, true)]
    [InlineData(" --strict --in-enc=auto", 0, false)]
    public void ASureGuessIsAnnouncedAcceptedOrRefused(string options, int status, bool isNamed)
    {
        _box["in"] = Sample("french-windows-1252");
        Finished result = _box.Run("uniconv in --out-enc=utf-8" + options);
        result.Status.Should().Be(status);
        result.Text.Contains('é').Should().Be(status == 0);
        result.Errors.Contains("windows-1252").Should().Be(isNamed);
    }

    [Fact]
    public void ANamedUtf8OutputGetsABomAndAWarningForAScript()
    {
        _box.Run("uniconv - out --out-enc=utf-8", "#!/bin/sh").Errors.Should().Contain("#!");
        _box["out"].Should().Equal(Bytes("\uFEFF#!/bin/sh"));
    }

    [Theory]
    [InlineData("uniconv in out --out-enc=ascii --strict", 3)]
    [InlineData("uniconv in in --out-enc=ascii", 3)]
    [InlineData("uniconv -f utf8 -t ascii -o out in", 1)]
    [InlineData("uniconv -f utf8 -t utf8 -o out in missing", 1)]
    public void AFailureLeavesEveryFileAsItWas(string command, int status)
    {
        _box["in"] = Bytes("a€");
        _box["out"] = Bytes("before");
        _box.Run(command).Status.Should().Be(status);
        _box.Names.Should().Equal("in", "out");
        _box["in"].Concat(_box["out"]).Should().Equal(Bytes("a€before"));
    }

    [Fact]
    public void OddWordsAreFileNames()
    {
        _box["unicat"] = Bytes("1");
        _box["@x"] = Bytes("2");
        _box["[x]"] = Bytes("3");
        _box["true"] = Bytes("4");
        _box["-n"] = Bytes("5");
        _box.Run("unicat unicat @x [x] --strict true - -- -n", "-").Text.Should().Be("1234-5");
    }

    [Fact]
    public void VariablesGiveDefaultsExceptToIconvsForm()
    {
        _box.Variables["UNICONV_FALLBACK_ENC"] = "koi8-r";
        _box.Variables["UNICONV_OUT_ENC"] = "cp1251";
        _box.Run("unicat", "<C4 C1>").Output.Should().Equal(Bytes("<E4 E0>"));
        _box.Run("uniconv -f utf8 -t utf8", "<C4 C1>").Status.Should().Be(1);
    }

    [Fact]
    public void ReportsAreJson()
    {
        _box["in"] = Bytes("€");
        _box.Run("uniconv in out --out-enc=ascii --json").Text.Should().Be(
            """{"path":"in","status":"converted","from":"utf-8","to":"ascii","invalid":0,"unmappable":1,"problems":"""
            + """[{"line":1,"column":1,"offset":0,"message":"U+20AC '€' is not in ascii"}],"""
            + "\"evidence\":\"structure\",\"sure\":true}\n");
        _box.Run("uniconv --detect --json", "€\r\n\n").Text.Should().Be(
            """{"path":"-","encoding":"utf-8","bom":false,"binary":false,"evidence":"structure","sure":true,"""
            + """
              "newline":"mixed","candidates":[{"encoding":"utf-8","confidence":1.0}],"mixed":false}
              """ + "\n");
        _box.Run("unicat --list --json").Text.Split('\n')[..^1]
            .Select(line => JsonSerializer.Deserialize<JsonElement>(line).GetProperty("name").GetString())
            .Should().Equal(TextEncoding.All.Select(encoding => encoding.Name));
    }

    [Theory]
    [InlineData("uniconv", 80)]
    [InlineData("unicat", 50)]
    public void HelpFitsAndEndsWithExamples(string tool, int columns)
    {
        _box.Variables["COLUMNS"] = $"{columns}";
        string help = _box.Run($"{tool} --help").Text;
        help.Split('\n').Should().OnlyContain(line => line.Length <= columns);
        help.Split("\n\n")[^1].Should().StartWith("Examples:");
    }

    [Theory]
    [InlineData("man", @"\-\-fallback\-enc")]
    [InlineData("bash", "windows-1251")]
    [InlineData("bash", "editorconfig same")]
    [InlineData("zsh", "--fallback-enc")]
    [InlineData("fish", "-l fallback-enc")]
    [InlineData("powershell", "windows-1251")]
    public void GeneratesItsOwnDocumentation(string kind, string expected) =>
        _box.Run($"uniconv --generate={kind}").Text.Should().Contain(expected);

    public void Dispose() => _box.Dispose();
}
