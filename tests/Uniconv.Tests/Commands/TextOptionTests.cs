namespace Uniconv.Tests.Commands;

/// <summary>The options that change the text, or say more of it, as each mode takes them.</summary>
public sealed class TextOptionTests : IDisposable
{
    private readonly Sandbox _box = new();

    // On Windows the locale is the ANSI code page, whatever LC_ALL says.
    public TextOptionTests() => _box.Variables["UNICONV_OUT_ENC"] = "utf-8";

    [Theory]
    [InlineData("--strip=bidi,invisible", "a\u202Eb\u200B\n", "ab\n", "f:1:2: *U+202E\nf:1:4: *U+200B\n")]
    [InlineData("--strip=controls --newline=lf", "some text\r\u001A\n", "some text\n", "f:1:10: *f:1:11: *")]
    [InlineData("--unescape=html --unescape=percent", "&lt;&eacute;%C3%A9\n", "&lt;éé\n", "f:1:5: *(2 in all)*")]
    [InlineData("--unescape=unicode --normalize=nfc", "e\\u0301\n", "é\n", "f:1:1: not in nfc*")]
    [InlineData("--newline=lf --keep-lone-cr", "a\rb\r\n", "a\rb\n", "f:1:4: line end is not lf\n")]
    [InlineData("--newline=nel --strip=controls", "a\r\n", "a\u0085", "f:1:2: line end is not nel\n")]
    public void EveryModeMakesTheSameChange(string options, string before, string after, string places)
    {
        _box["f"] = Bytes(before);
        _box.Run($"unicat f {options}").Text.Should().Be(after);
        _box.Run($"uniconv f g {options}").Status.Should().Be(0);
        _box.Run($"uniconv --out-dir=o f {options}").Status.Should().Be(0);
        _box.Run($"uniconv --check f {options}").Text.Should().Match(places);
        _box.Run($"uniconv --in-place f {options}").Status.Should().Be(0);
        new[] { _box["f"], _box["g"], _box["o/f"] }.Should().AllSatisfy(bytes => bytes.Should().Equal(Bytes(after)));
        _box.Run($"uniconv --check f {options}").Status.Should().Be(0);
    }

    [Theory]
    [InlineData("--out-enc=ascii --on-unmappable=java", "é😀", @"\u00E9\uD83D\uDE00")]
    [InlineData("--out-enc=latin1 --replacement=¿", "a€", "a<BF>")]
    [InlineData("--out-enc=ascii --replacement=", "a€b", "ab")]
    [InlineData("--out-enc=ascii --on-unmappable=translit --replacement=_", "é\uE000", "e_")]
    [InlineData("-f utf-8 -t ascii//TRANSLIT --language=fo", "å", "aa")]
    [InlineData("--in-enc=ibm1047 --out-enc=ibm1047 --newline=nel", "<C1 25 C2 15>", "<C1 15 C2 15>")]
    [InlineData("--in-enc=latin1 --out-enc=latin1 --newline=nel", "a\n", "a<85>")]
    public void WritesWhatWasChosen(string options, string input, string output)
    {
        Finished result = _box.Run($"uniconv {options}", input);
        result.Output.Should().Equal(Bytes(output));
        result.Status.Should().Be(0);
    }

    [Theory]
    [InlineData("--out-enc=ascii --replacement=¿", "*'¿' cannot be written in ascii*")]
    [InlineData("--on-unmappable=skip --replacement=_", "*replace or translit*")]
    [InlineData("--keep-lone-cr", "*needs --newline*")]
    [InlineData("--strip=bidi,tabs", "*invisible or replacement, not 'tabs'*")]
    [InlineData("--max-places=0", "*from 1 up or 'all'*")]
    [InlineData("--newline=editorconfig", "*needs --in-place*")]
    [InlineData("--out-enc=utf-8n --write-bom", "*cannot be used together*")]
    public void RejectsWhatCannotBeMeant(string options, string errors)
    {
        Finished result = _box.Run($"uniconv {options}", "a");
        result.Errors.Should().Match(errors);
        result.Status.Should().Be(2);
    }

    [Theory]
    [InlineData("--newline=lf", "a\rb\n", "*f:1:2: *--keep-lone-cr*")]
    [InlineData("--newline=lf", "a\rb\r", "")]
    [InlineData("--in-enc=ibm037", "<C1 15>", "*NEL*--newline=lf*")]
    [InlineData("--in-enc=ibm037 --out-enc=ibm500", "<C1 15>", "")]
    [InlineData("--out-enc=latin1", "<?xml version='1.0'?><a>é</a>", "*has to say so*")]
    [InlineData("--out-enc=latin1 --update-declaration", "<?xml version='1.0'?><a>é</a>", "")]
    [InlineData("--out-enc=utf-16", "<?xml version='1.0'?><a>é</a>", "")]
    [InlineData("--out-enc=utf-8", "# coding: utf8\n", "*Python rejects a BOM*")]
    [InlineData("--out-enc=utf-8n", "# coding: utf8\n", "")]
    [InlineData("--out-enc=viscii --update-declaration", "#pragma code_page(65001)\né\n", "*no name for viscii*")]
    [InlineData("--unescape=html", "<meta charset=latin1>&eacute;", "*still declares latin1*")]
    public void WarnsOnlyOfWhatWillTroubleAReader(string options, string input, string errors)
    {
        _box["f"] = Bytes(input);
        Finished result = _box.Run($"uniconv f g {options}");
        result.Errors.Should().Match(text => errors.Length > 0 || text.Length == 0).And.Match(errors + "*");
        result.Status.Should().Be(0);
    }

    [Theory]
    [InlineData("--newline=lf", "a\r\n", "get lf line ends")]
    [InlineData("--no-write-bom --strip=bidi", "\uFEFFa\u202E", "lose its BOM and have 1 character stripped")]
    [InlineData("--out-enc=utf-8-bom", "a", "get a BOM")]
    public void ADryRunNamesTheChange(string options, string input, string change)
    {
        _box["f"] = Bytes(input);
        _box.Run($"uniconv --in-place --dry-run f {options}").Text.Should().Be($"f: would {change}\n");
    }

    [Theory]
    [InlineData("all", 3000)]
    [InlineData("25", 25)]
    [InlineData("1", 1)]
    public void ShowsAsManyPlacesAsAskedFor(string most, int shown)
    {
        _box["f"] = Bytes(string.Concat(Enumerable.Repeat("déjà € <FF>\r\n", 1500)));
        string[] expected = [.. Enumerable.Range(0, shown).Select(i => $"{(i / 2) + 1}:{(i % 2 == 0 ? 6 : 8)}")];
        Finished result = _box.Run($"uniconv f g --in-enc=utf-8 --out-enc=latin1 --newline=lf --max-places={most}");
        string[] warnings = [.. result.Errors.Split('\n').Where(line => line.Contains("wrote"))];
        warnings.Select(line => string.Join(':', line.Split(':')[3..5])).Should().Equal(expected);

        string report = _box.Run($"uniconv --check f --newline=lf --max-places={most}").Text;
        report.Split('\n').Count(line => line.Contains(":9: line end")).Should().Be(Math.Min(shown, 1500));
    }

    [Fact]
    public void EditorConfigGivesLineEndsWithoutDemandingAnEncoding()
    {
        _box["d/.editorconfig"] = Bytes("root = true\n[*.bat]\nend_of_line = crlf\n");
        _box["d/a.bat"] = Bytes("caf<82>\n");
        const string Options = "-r d --out-enc=editorconfig --newline=editorconfig";
        _box.Run($"uniconv --check {Options}").Text.Should().EndWith("a.bat:1:5: line end is not crlf\n");
        _box.Run($"uniconv --in-place {Options}").Status.Should().Be(0);
        _box["d/a.bat"].Should().Equal(Bytes("caf<82>\r\n"));
        _box.Run($"uniconv --check {Options}").Status.Should().Be(0);
    }

    [LinuxTheory]
    [InlineData("plain", "<01 00 00 00>", 50_000, 3)]
    [InlineData("déjà", "<01 00 00 00>", 50_000, 3)]
    [InlineData("plain", "<00>", 64, 0)]
    [InlineData("déjà", "<01>", 1, 0)]
    public void StrictJudgesLateControlsInAPipeAsInAFile(string word, string data, int times, int status)
    {
        string lines = string.Concat(Enumerable.Repeat($"a {word} line\n", 30_000));
        _box["f"] = Bytes(lines + string.Concat(Enumerable.Repeat(data, times)) + "\nthe end\n");

        _box.Shell("unicat --strict f > g").Status.Should().Be(status);
        _box.Shell("cat f | unicat --strict > g").Status.Should().Be(status);
    }

    [Fact]
    public void EachUnknownEditorConfigValueIsNamedOnceWithItsFile()
    {
        _box["d/.editorconfig"] = Bytes("root = true\n[*]\ncharset = utf8-bomb\n[c]\ncharset = unset\n");
        _box["d/s/.editorconfig"] = Bytes("[*]\nend_of_line = unix\n");
        Array.ForEach(["d/s/a", "d/s/b", "d/c"], name => _box[name] = Bytes("a\n"));
        Finished result = _box.Run("uniconv --check -r d --out-enc=editorconfig --newline=editorconfig");
        result.Errors.Split('\n', StringSplitOptions.RemoveEmptyEntries).Should().SatisfyRespectively(
            first => first.Should().Match("*d?.editorconfig: unknown charset 'utf8-bomb'*"),
            second => second.Should().Match("*d?s?.editorconfig: unknown end_of_line 'unix'*"));
        result.Status.Should().Be(0);
    }

    [Fact]
    public void AWalkWarnsWhenItTakesTheBomFromUtf16()
    {
        _box["d/f"] = Bytes("<FF FE>a\0b\0");
        _box.Run("uniconv --in-place -r d --no-write-bom").Errors.Should().Match("*without its BOM*utf-16le*");
    }

    public void Dispose() => _box.Dispose();
}
