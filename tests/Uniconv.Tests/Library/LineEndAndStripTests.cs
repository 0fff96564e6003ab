using Uniconv.Transforms;

namespace Uniconv.Tests.Library;

public class LineEndAndStripTests
{
    private const StripKinds All = StripKinds.Controls | StripKinds.Bidi | StripKinds.Invisible;

    [Theory]
    [InlineData("Lf", false, "a\nb\nc\nd\n\ne\u0085¢\n")]
    [InlineData("CrLf", false, "a\r\nb\r\nc\r\nd\r\n\r\ne\u0085¢\r\n")]
    [InlineData("Cr", false, "a\rb\rc\rd\r\re\u0085¢\r")]
    [InlineData("Nel", false, "a\u0085b\u0085c\u0085d\u0085\u0085e\u0085¢\u0085")]
    [InlineData("Lf", true, "a\nb\nc\nd\r\ne\u0085¢\r")]
    [InlineData("CrLf", true, "a\r\nb\r\nc\r\nd\r\r\ne\u0085¢\r")]
    public void RewritesLineEnds(string wanted, bool keepsLoneCr, string result) =>
        new Transforming(new NewlineTransform(Enum.Parse<Newline>(wanted), withNel: false, keepsLoneCr))
            .AtEverySplit("a\nb\r\nc\r\r\nd\r\r\r\ne\u0085¢\r").Should().Be(result);

    [Fact]
    public void NelIsALineEndOnRequest() =>
        new Transforming(new NewlineTransform(Newline.CrLf, withNel: true)).AtEverySplit("a\u0085¢\n")
            .Should().Be("a\r\n¢\r\n");

    [Theory]
    [InlineData("Lf", false, "LoneCr@1 LineEnd@3")]
    [InlineData("Lf", true, "LineEnd@3")]
    [InlineData("Cr", false, "LineEnd@3 LineEnd@7")]
    public void ALoneCrIsReportedApart(string wanted, bool keepsLoneCr, string changes)
    {
        var transform = new NewlineTransform(Enum.Parse<Newline>(wanted), false, keepsLoneCr, ProblemKind.LoneCr);
        var run = new Transforming(transform);
        run.AtEverySplit("a\rb\r\r\nc\n");
        run.Changes.Should().Be(changes);
    }

    [Theory]
    [InlineData("Controls", "\0a\u001A\t\n\f\r\e\u007F\u0085\u009F\u00A0\u202E", "a\t\n\f\r\e\u00A0\u202E")]
    [InlineData("Bidi", "\u202Aa\u202E\u2066\u2069\u200F\u202F\0", "a\u200F\u202F\0")]
    [InlineData("Invisible", "a\u00AD\u200B\u2060\uFEFF👩\u200D🔬\u200C\uFFFD", "a👩\u200D🔬\u200C\uFFFD")]
    public void StripsOnlyItsKind(string kind, string text, string result) =>
        new Transforming(new StripTransform(Enum.Parse<StripKinds>(kind))).AtEverySplit(text)
            .Should().Be(result);

    [Fact]
    public void EachRemovalIsReported()
    {
        var run = new Transforming(new StripTransform(All, keepsNel: true));
        run.AtEverySplit("é\0\u0085\u202E").Should().Be("é\u0085");
        run.Changes.Should().Be("Stripped@2 Stripped@5");
    }

    [Fact]
    public void ALaterStageSeesWhatARemovalJoins() =>
        new Transforming(new StripTransform(All), new NewlineTransform(Newline.Lf, withNel: false))
            .AtEverySplit("a\r\0\nb\r\r\u200B\nc\r\0\r\0\0\nd").Should().Be("a\nb\nc\nd");
}
