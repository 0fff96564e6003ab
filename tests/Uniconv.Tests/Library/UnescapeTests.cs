using System.Text;
using Uniconv.Transforms;

namespace Uniconv.Tests.Library;

public class UnescapeTests
{
    private const EscapeKinds All = EscapeKinds.Unicode | EscapeKinds.Html | EscapeKinds.Percent;

    [Theory]
    [InlineData(@"caf\u00e9 \uD83D\ude00 \U0001F600 \u009b", "café 😀 😀 \u009B")]
    [InlineData(@"\\\u00e9 \ud83d\u00e9", @"\\é \ud83dé")]
    [InlineData("&egrave;&Eacute;&#233;&#xE9;&#X0001f600;&nbsp;", "èÉéé😀\u00A0")]
    [InlineData("&CounterClockwiseContourIntegral;&NotEqualTilde;&frac12;&Afr;", "∳≂\u0338½𝔄")]
    [InlineData("&#150;&#x80;&#129;", "–€\u0081")]
    [InlineData("t%C3%aate %F0%9F%98%80 %C3%C3%A9 &&eacute;", "tête 😀 %C3é &é")]
    public void TurnsEscapesIntoCharacters(string text, string expected) => Unescape(text, All).Should().Be(expected);

    [Theory]
    [InlineData(@"\u0022 \u005C \U00000041 \\u00e9 \n")]
    [InlineData(@"\ud83d \ude00 \ude00\ud83d \u00e \u00g9 \U00110000 \UFFFFFFFF \")]
    [InlineData("&lt; &amp;eacute; &#60; &#x26; &nvlt; &fjlig;")]
    [InlineData("&eacute ?a&copy=1 &Eacut; &; &#; &#x; &#233 &#xD800; &#1114112; &#99999999999; &#1a; &")]
    [InlineData("%2F %25C3%25A9 %E9 %C3%28 %C0%80 %ED%A0%80 %C3 100% %C3%A")]
    public void LeavesAsciiAndBrokenEscapes(string text) => Unescape(text, All).Should().Be(text);

    [Fact]
    public void ReadsOnlyTheChosenKinds()
    {
        const string Text = @"\u00e9 &eacute; %C3%A9";
        Unescape(Text, EscapeKinds.Unicode).Should().Be("é &eacute; %C3%A9");
        Unescape(Text, EscapeKinds.Html).Should().Be(@"\u00e9 é %C3%A9");
        Unescape(Text, EscapeKinds.Percent).Should().Be(@"\u00e9 &eacute; é");
    }

    [Fact]
    public void DoesNotDependOnTheSplit()
    {
        string[] pieces =
        [
            @"\", @"\\", "u00e9", @"\u00e9", @"\ud83d", @"\ude00", @"\U0001F600", "&", "&eacute;", "&#", "233;",
            "&#xe9", ";", "%", "%C3", "%A9", "%E2%82", "%AC", "é", " ", "&CounterClockwiseContourIntegral;",
        ];
        var random = new Random(11);
        for (int round = 0; round < 300; round++)
        {
            var kinds = round % 2 == 0 ? All : (EscapeKinds)random.Next(1, 8);
            new Transforming(Transform(kinds)).AtEverySplit(string.Concat(random.GetItems(pieces, 9)));
        }
    }

    [Theory]
    [InlineData(@"\u4e00")]
    [InlineData("%E4%B8%80")]
    [InlineData("%C3")]
    [InlineData("&eacute;")]
    [InlineData(@"\")]
    public void HoldsLittleOfALongLineBack(string piece)
    {
        byte[] text = Encoding.UTF8.GetBytes(string.Concat(Enumerable.Repeat(piece, 1000)))[..^1];
        Transform(All).SafeLength(text, text.Length).Should().BeGreaterThan(text.Length - 20);
    }

    private static UnescapeTransform Transform(EscapeKinds kinds) => new(kinds);

    private static string Unescape(string text, EscapeKinds kinds) =>
        new Transforming(Transform(kinds)).Apply(Encoding.UTF8.GetBytes(text));
}
