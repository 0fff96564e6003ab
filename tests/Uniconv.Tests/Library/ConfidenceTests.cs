using Uniconv.Detection;

namespace Uniconv.Tests.Library;

public class ConfidenceTests
{
    private static readonly DetectionRules Auto = new(DetectsBom: false, PassesOverContradicted: true, Locale: null);

    [Fact]
    public void ConfidencesAreProbabilitiesAndSureIsOneThreshold()
    {
        foreach (byte[] input in ShortInputs())
        {
            DetectionResult found = Transcoder.Detect(input);
            double[] confidences = [.. found.Candidates.Select(candidate => candidate.Confidence)];
            confidences.Should().BeInDescendingOrder();
            confidences.Sum().Should().BeLessThanOrEqualTo(1 + 1e-9);
            found.IsSure.Should().Be(confidences is [] or [>= Limits.Sure, ..]);
        }
    }

    [Theory]
    [InlineData("cp1252")]
    [InlineData("cp1251")]
    [InlineData("cp850")]
    public void AFallbackNeverTurnsASureGuessIntoOtherText(string fallback)
    {
        int sureGuesses = 0;
        foreach (byte[] input in ShortInputs())
        {
            DetectionResult alone = Judge.Of(input, new() { Rules = Auto });
            DetectionResult helped = Judge.Of(input, new() { Rules = Auto, Fallbacks = [Enc(fallback)] });
            if (alone is { Evidence: Evidence.Statistics, IsSure: true } && helped.IsSure)
            {
                sureGuesses++;
                helped.Encoding!.Codec.DecodeOrNull(input).Should().Be(alone.Encoding!.Codec.DecodeOrNull(input));
            }
        }

        sureGuesses.Should().BeGreaterThan(50);
    }

    [Theory]
    [InlineData("<td>\u00A0</td><td>\u00A0<i>Quay</i>\u00A0|\u00A0</td>\n")]
    [InlineData("$row .= \"\u00A0\u00A0\u00A0\" . $pier . \"\u00A0»\u00A0\";\n")]
    [InlineData("\u00A0\u00A0\u00A0\u00A0North\u00A0pier,\u00A03\u00A0May<br>\n")]
    public void NoBreakSpacesInMarkupAreWestern(string text) =>
        Transcoder.Detect(Encode(text, "cp1252"))
            .Should().Match<DetectionResult>(found => found.Encoding == Enc("cp1252") && found.IsSure);

    [Theory]
    [InlineData("int n; // 状态\n", "gbk", false)]
    [InlineData("int n; // 状态\n", "utf-8", true)]
    [InlineData("// café\n", "utf-8", true)]
    [InlineData("// © 2020\n", "utf-8", true)]
    public void NamedGbkHoldsOnlyAgainstUtf8ThatIsNoText(string text, string encoding, bool isContradicted) =>
        (Judge.Of(Encode(text, encoding), new() { From = Enc("gbk") }).Contradiction is not null)
            .Should().Be(isContradicted);

    // A word or two from each sample, in a line of code.
    private static IEnumerable<byte[]> ShortInputs()
    {
        string[] samples = ["czech-windows-1250", "french-windows-1252", "german-cp850", "russian-koi8-r"];
        foreach (byte[] text in samples.Select(Sample))
        {
            for (int at = 0; at + 12 <= text.Length; at += 2)
            {
                yield return [.. "x = 1; // "u8, .. text.AsSpan(at, 12), (byte)'\n'];
            }
        }
    }
}
