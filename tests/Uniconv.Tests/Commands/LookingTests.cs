using System.Text.Json;

namespace Uniconv.Tests.Commands;

/// <summary><c>unicat --view</c> and <c>uniconv --explain</c>.</summary>
public sealed class LookingTests : IDisposable
{
    private const string Russian = "Сегодня вечером поезд придёт на час позже, чем обычно.\n";
    private const string German = "Die Größe der Datei ist für dieses Gerät ungültig.\n";

    private readonly Sandbox _box = new();

    [LinuxTheory]
    [InlineData("unicat --view f")]
    [InlineData("cat f | unicat --view")]
    public void AViewReadsEachLineInItsOwnEncodingAndMendsNothing(string command)
    {
        _box["f"] = [.. Bytes(German + "crÃ¨me\n"), .. Encode(German, "cp1252"), .. Encode("the end\r\n", "utf-16le")];

        Finished result = _box.Shell(command);

        (result.Text, result.Errors, result.Status).Should().Be(($"{German}crÃ¨me\n{German}the end\r\n", "", 0));
    }

    [LinuxTheory]
    [InlineData("unicat --view --newline=crlf --out-enc=utf-16 --write-bom f | cmp - f")]
    [InlineData("cat f | unicat --view | cmp - f")]
    public void AViewPassesLongDataThrough(string command)
    {
        byte[] data = new byte[5_000_000];
        new Random(1).NextBytes(data);
        _box["f"] = data;

        _box.Shell(command).Status.Should().Be(0);
    }

    [Theory]
    [InlineData("unicat --view missing", 4)]
    [InlineData("unicat --view --strict f", 2)]
    [InlineData("unicat --view --out-enc=ascii f", 0)]
    [InlineData("uniconv --detect f", 0)]
    [InlineData("uniconv --detect --strict f", 1)]
    [InlineData("uniconv --explain f", 0)]
    public void TheStatusForAMixedFile(string command, int status)
    {
        _box["f"] = [.. Encode(German, "utf-8"), .. Encode(German, "cp1252")];

        _box.Run(command).Status.Should().Be(status);
    }

    [LinuxTheory]
    [InlineData("koi8-r", Russian, "", Russian)]
    [InlineData("utf-16be", Russian, "", Russian)]
    [InlineData("ibm037", "Die Größe der Datei\u0085ist ungültig\u0085", "", "Die Größe der Datei\nist ungültig\n")]
    [InlineData("cp1252", German, German, German + German)]
    [InlineData("utf-8", "crÃ¨me brÃ»lÃ©e\r\nb\r\nc\n", "", "crème brûlée\r\nb\r\nc\r\n")]
    [InlineData("utf-8", "a\r\r\nb\r\r\n", "", "a\r\nb\r\n")]
    [InlineData("utf-8", "a\u200Bb\u202E\uFFFD\n", "", "ab\uFFFD\n")]
    [InlineData("cp1252", "# coding: cp1252\n# " + German, "", "# coding: utf-8\n# " + German)]
    [InlineData("utf-8", "<meta charset=latin1>" + German, "", "<meta charset=utf-8>" + German)]
    [InlineData("utf-8", "\uFEFF# coding: cp1252\n# " + German, "", "\uFEFF# coding: utf-8\n# " + German)]
    [InlineData("cp1252", "<meta charset=latin1>" + German, German, "<meta charset=utf-8>" + German + German)]
    public void TheSuggestedCommandsMendTheFile(string encoding, string text, string utf8After, string mended)
    {
        const string Name = @"$'-it\'s \351\n$(x).txt'";
        _box["f"] = [.. Encode(text, encoding), .. Encode(utf8After, "utf-8")];

        Finished result = _box.Shell(
            $"mv -- f {Name}; uniconv --explain -- {Name} | grep '^  uniconv' > mend && bash -e mend && cat -- {Name}");

        result.Text.Should().Be(mended, result.Errors);
    }

    [Theory]
    [InlineData("<meta charset=latin1>café\n", "Declares   latin1")]
    [InlineData("<meta charset=latin1>cafe\n", "needs no conversion")]
    [InlineData("<meta charset=utf-8>café\n", "needs no conversion")]
    [InlineData("SET NAMES utf8mb4;\nSELECT 'café';\nSET NAMES latin1;\nSELECT 1;\n", "needs no conversion")]
    public void Utf8IsFaultedOnlyForADeclarationThatMisreadsIt(string text, string shown)
    {
        _box["f"] = Encode(text, "utf-8");

        _box.Run("uniconv --explain f").Text.Should().Contain(shown);
    }

    [Fact]
    public void ADamagedFileIsMendedInItsOwnEncoding()
    {
        byte[] line = Encode("受信が終わるまで次のコマンドは実行されない。デフォルト値を返します。\n", "cp932");
        _box["f"] = [.. line, .. line, 0x82, (byte)'\n', .. line];

        string? command = Explained().GetProperty("commands")[0].GetString();

        command.Should().Contain("--in-enc=cp932").And.Contain("--on-invalid=replace").And.Contain("--backup");
    }

    [Fact]
    public void NoCommandIsSuggestedForData()
    {
        _box["f"] = Encode("%PDF-1.4\n%âãÏÓ\n", "latin1");

        _box.Run("uniconv --explain --in-enc=cp1252 f").Text.Should().Contain("PDF").And.NotContain("uniconv");
    }

    [Fact]
    public void ADoubtIsShownInWordsThatDiffer()
    {
        _box["f"] = Encode("x àá\n", "latin1");

        JsonElement explanation = Explained();

        string?[] texts = [.. explanation.GetProperty("readings").EnumerateArray().Select(Text)];
        texts.Should().HaveCountGreaterThan(1).And.OnlyHaveUniqueItems();
        explanation.GetProperty("commands")[0].GetString().Should().Contain("--backup=.bak");
    }

    [Fact]
    public void PlacesAreRightFarIntoALongLine()
    {
        _box["f"] = Encode($"{German}{new string('x', 700_000)} a\u00A0b\n\n\nun cafÃ© crÃ¨me\n", "utf-8");

        JsonElement explanation = Explained();

        explanation.GetProperty("oddCharacters")[0].GetProperty("column").GetInt32().Should().Be(700_003);
        explanation.GetProperty("garbled")[0].GetRawText().Should()
            .Be("""{"line":5,"column":7,"text":"cafÃ© crÃ¨me","original":"café crème"}""");
    }

    [Fact]
    public void AnInvalidByteIsNoReplacementCharacter()
    {
        _box["f"] = [.. Encode(Russian, "utf-8"), 0xE2, 0x82];

        JsonElement explanation = Explained();

        explanation.GetProperty("invalid").GetInt32().Should().Be(1);
        explanation.GetProperty("oddCharacters").GetArrayLength().Should().Be(0);
    }

    [Theory]
    [InlineData("\x1F\x8B\x08 some text", " zcat")]
    [InlineData("\u00FD7zXZ\0 some text", "xzcat")]
    [InlineData("(\u00B5/\u00FD some text", "zstdcat")]
    [InlineData("BZh91AY&SY some text", "bzcat")]
    public void CompressedInputGetsAHintAtItsUnpacker(string content, string program)
    {
        _box["f"] = Encode(content, "latin1");

        _box.Run("unicat f").Errors.Should().Contain(program).And.NotContain("--in-enc");
        _box.Run("uniconv --explain f").Text.Should().Contain($"{program} < f");
    }

    [Fact]
    public void ACheckNamesTheEncodingOnceAndFirst()
    {
        _box["f"] = Encode("first\r\n" + Russian, "koi8-r");

        string[] lines = _box.Run("uniconv --check --newline=lf f").Text.Split('\n');

        lines.Where(line => line.Contains("koi8-r")).Should().Equal(lines[0]);
    }

    [Theory]
    [InlineData("Russian", "windows-1251 koi8-r cp866")]
    [InlineData("czech", "windows-1250 iso-8859-2 cp852")]
    [InlineData("french", "windows-1252 iso-8859-1")]
    public void ALanguagesCommonEncodingsComeFirst(string language, string start)
    {
        string[] rows = _box.Run($"uniconv --list {language}").Text.Split('\n');

        string.Join(' ', rows.Select(row => row.Split(' ')[0])).Should().StartWith(start + " ");
    }

    public void Dispose() => _box.Dispose();

    private static string? Text(JsonElement reading) => reading.GetProperty("text").GetString();

    private JsonElement Explained() => JsonElement.Parse(_box.Run("uniconv --explain --json f").Text);
}
