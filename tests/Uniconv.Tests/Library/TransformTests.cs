using System.Text;

namespace Uniconv.Tests.Library;

public class TransformTests
{
    [Theory]
    [InlineData(Newline.Lf, "a\nb\nc\n\n\u0085")]
    [InlineData(Newline.CrLf, "a\r\nb\r\nc\r\n\r\n\u0085")]
    [InlineData(Newline.Cr, "a\rb\rc\r\r\u0085")]
    public void RewritesLineEnds(Newline newline, string text) => Run(Bytes("a\r\nb\rc\n\r\u0085"), new() { Newline = newline }).Text.Should().Be(text);

    [Fact]
    public void NelIsALineEndOfEbcdic() => Run(Bytes("<C1 15 4A 25>"), new() { From = Enc("ibm037"), Newline = Newline.CrLf }).Text.Should().Be("A\r\n¢\r\n");

    [Theory]
    [InlineData(NormalizationForm.FormC, "e\u0302\u0323 \u212B \u1100\u1161\u11A8 \u0958 ﬁ", "ệ \u00C5 각 \u0915\u093C ﬁ")]
    [InlineData(NormalizationForm.FormD, "ệ 각 ﬁ", "e\u0323\u0302 \u1100\u1161\u11A8 ﬁ")]
    [InlineData(NormalizationForm.FormKC, "ｶﾞ ﬁ ½", "ガ fi 1⁄2")]
    [InlineData(NormalizationForm.FormKD, "ǆ", "dz\u030C")]
    public void Normalizes(NormalizationForm form, string text, string normal) => Run(Bytes(text), new() { Normalization = form }).Text.Should().Be(normal);

    [Theory]
    [InlineData(1000, null)]
    [InlineData(1001, RefusalReason.Problem)]
    [InlineData(900_000, RefusalReason.Problem)]
    public void RefusesEndlessMarks(int marks, RefusalReason? refusal) =>
        Run(Bytes("ab" + new string('\u0301', marks)), new() { Normalization = NormalizationForm.FormC }).Refusal.Should().Be(refusal);

    [Theory]
    [InlineData("windows-1252")]
    [InlineData("iso-8859-1")]
    [InlineData("windows-1250")]
    [InlineData("windows-1251")]
    [InlineData("macintosh")]
    [InlineData("cp437")]
    [InlineData("cp850")]
    public void UndoesMisreadingOnceOrTwice(string page)
    {
        const string Text = "L’été à Genève\nGrüße\nПривет, мир\n霧が晴れたら\nok 😀\nfilhos vão dormir\nSocrate.»\n";
        string once = Misread(Text, page);
        Repair(once).Text.Should().Be(Text);
        Repair(Misread(once, page)).Text.Should().Be(Text);
    }

    [Theory]
    [InlineData("AMANHÃ…")]
    [InlineData("plášť")]
    [InlineData("l’été, c’était")]
    [InlineData("Ні")]
    [InlineData("Её")]
    [InlineData("«IRMÃ» É…")]
    [InlineData("—é uma ideia")]
    [InlineData("Spaß… groß“")]
    [InlineData("┌─┬─┐ ├─┤")]
    [InlineData("zero\uFEFFwidth")]
    public void LeavesSoundText(string text) => Repair(text).Should().Match<Converted>(result => result.Text == text && result.Places == "");

    [Theory]
    [InlineData("“crÃ¨me”", "“crème”", "Mojibake@1:4+5")]
    [InlineData("café\ncaf<E9>\n", "café\ncafé\n", "LegacyText@2:1+6")]
    [InlineData("déjà naïve caf<E9> là\n", "déjà naïve café là\n", "LegacyText@1:15+17")]
    [InlineData("ab\r\nc\0d\0\r\0\n\0<1F 04 40 04 38 04>\n\0e\n", "ab\r\ncd\r\nПри\ne\n", "AppendedUtf16@2:1+4")]
    [InlineData("ab\n<FF FE>c\0\n\0", "ab\nc\n", "AppendedUtf16@2:1+3")]
    [InlineData("a<ED A0 BC ED BC B5>", "a🌵", "SurrogatePair@1:2+1")]
    [InlineData("\uFEFFa\n\uFEFFb", "a\nb", "JoinedBom@2:1+5")]
    public void RepairsAndSaysWhere(string input, string text, string place) => Repair(input).Should().Match<Converted>(result => result.Text == text && result.Places.StartsWith(place, StringComparison.Ordinal));

    [Fact]
    public void FindsTheEncodingOfLegacyLines() =>
        Run([.. Sample("greetings-utf-8"), .. Sample("japanese-cp932"), .. Sample("greetings-utf-8")], new() { Repair = true }).Text.Should().Contain("🌍\n霧が晴れたら");

    [Fact]
    public void DoesNotRepairOnAnUnsureGuess() => Run(Bytes("é\n<E0>\n"), new() { Repair = true }).Refusal.Should().Be(RefusalReason.Guess);

    [Theory]
    [InlineData("<?xml version='1.0' encoding='latin1'?>", "utf-8", "<?xml version='1.0' encoding='utf-8'?>")]
    [InlineData("<meta http-equiv=Content-Type content=\"text/html; charset=utf-8\">", "cp932", "<meta http-equiv=Content-Type content=\"text/html; charset=shift_jis\">")]
    [InlineData("# coding: latin-1\n", "koi8-r", "# coding: koi8-r\n")]
    [InlineData("# coding: UTF8\n", "utf-8", "# coding: UTF8\n")]
    [InlineData("x = 1 # coding: latin-1\n", "utf-8", "x = 1 # coding: latin-1\n")]
    public void UpdatesDeclarations(string text, string target, string updated) => Run(Bytes(text), new() { To = Enc(target), UpdateDeclaration = true }).Text.Should().Be(updated);

    private static string Misread(string text, string page) => Run(Bytes(text), new() { From = Enc(page) }).Text;

    private static Converted Repair(string input) => Run(Bytes(input), new() { Repair = true, Fallbacks = [Enc("1252")] });
}
