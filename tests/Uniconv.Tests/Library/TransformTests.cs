using System.Text;

namespace Uniconv.Tests.Library;

public class TransformTests
{
    [Theory]
    [InlineData(Newline.Lf, "a\nb\nc\n\n\u0085")]
    [InlineData(Newline.CrLf, "a\r\nb\r\nc\r\n\r\n\u0085")]
    [InlineData(Newline.Cr, "a\rb\rc\r\r\u0085")]
    public void RewritesLineEnds(Newline newline, string text) =>
        Run(Bytes("a\r\nb\rc\n\r\u0085"), new() { Newline = newline }).Text.Should().Be(text);

    [Fact]
    public void NelIsALineEndOfEbcdic() =>
        Run(Bytes("<C1 15 4A 25>"), new() { From = Enc("ibm037"), Newline = Newline.CrLf })
            .Text.Should().Be("A\r\n¢\r\n");

    [Theory]
    [InlineData(NormalizationForm.FormC, "e\u0302\u0323 \u212B \u1100\u1161\u11A8", "ệ \u00C5 각")]
    [InlineData(NormalizationForm.FormC, "\u0958 ﬁ", "\u0915\u093C ﬁ")]
    [InlineData(NormalizationForm.FormD, "ệ 각 ﬁ", "e\u0323\u0302 \u1100\u1161\u11A8 ﬁ")]
    [InlineData(NormalizationForm.FormKC, "ｶﾞ ﬁ ½", "ガ fi 1⁄2")]
    [InlineData(NormalizationForm.FormKD, "ǆ", "dz\u030C")]
    public void Normalizes(NormalizationForm form, string text, string normal) =>
        Run(Bytes(text), new() { Normalization = form }).Text.Should().Be(normal);

    [Theory]
    [InlineData(1000, null)]
    [InlineData(1001, RefusalReason.Problem)]
    [InlineData(900_000, RefusalReason.Problem)]
    public void RefusesEndlessMarks(int marks, RefusalReason? refusal) =>
        Run(Bytes("ab" + new string('\u0301', marks)), new() { Normalization = NormalizationForm.FormC })
            .Refusal.Should().Be(refusal);

    [Theory]
    [InlineData("<?xml version='1.0' encoding='latin1'?>", "utf-8", "<?xml version='1.0' encoding='utf-8'?>")]
    [InlineData(
        "<meta http-equiv=Content-Type content=\"text/html; charset=utf-8\">",
        "cp932",
        "<meta http-equiv=Content-Type content=\"text/html; charset=shift_jis\">")]
    [InlineData("# coding: latin-1\n", "koi8-r", "# coding: koi8-r\n")]
    [InlineData("# coding: UTF8\n", "utf-8", "# coding: UTF8\n")]
    [InlineData("x = 1 # coding: latin-1\n", "utf-8", "x = 1 # coding: latin-1\n")]
    public void UpdatesDeclarations(string text, string target, string updated) =>
        Run(Bytes(text), new() { To = Enc(target), UpdateDeclaration = true }).Text.Should().Be(updated);
}
