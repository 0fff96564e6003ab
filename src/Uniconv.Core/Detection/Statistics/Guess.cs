using Uniconv.Detection.Model;

namespace Uniconv.Detection.Statistics;

/// <summary>Turns the costs of a ranking into probabilities, and those into an answer.</summary>
internal static class Guess
{
    private const int MostCandidates = 5;
    private const double WorthNaming = 0.005;

    private static double ShareOfAll => field > 0
        ? field
        : field = Candidates.All.Sum(candidate => double.Exp2(-candidate.Rarity) * ShareOf(candidate));

    public static DetectionResult From(Ranking ranking)
    {
        double[] probabilities = ProbabilitiesOf(ranking);
        bool isSure = probabilities[0] >= Limits.Sure;
        List<EncodingCandidate> likely = [];
        for (int i = 0; i < probabilities.Length && likely.Count < MostCandidates; i++)
        {
            // An unsure answer always has a runner-up to show.
            bool isWorthNaming = probabilities[i] >= WorthNaming || likely.Count < (isSure ? 1 : 2);
            Reading reading = ranking.Readings[i];
            if (isWorthNaming && (reading.Candidate.Pairs is null || ranking.Sample.IsValidIn(reading.Encoding)))
            {
                likely.Add(new(NameOf(reading, ranking.Sample), probabilities[i]));
            }
        }

        return new(likely[0].Encoding, Evidence.Statistics)
        {
            IsSure = isSure,
            Candidates = likely,
            Alike = ranking.Readings[0].Alike,
            Sample = isSure ? [] : TellingLine(ranking.Sample, likely),
        };
    }

    /// <summary>The guess, or the CJK encoding that it would be but for some invalid bytes.</summary>
    public static DetectionResult Likeliest(Ranking ranking) =>
        ranking.Damaged is { } damaged ? new(damaged.Encoding, Evidence.Statistics) { IsSure = false } : From(ranking);

    /// <summary>
    /// The probability of each reading. They add up to less than 1, by the probability that the encoding is no
    /// candidate, or is one in which the input is damaged.
    /// </summary>
    public static double[] ProbabilitiesOf(Ranking ranking)
    {
        double[] odds = OddsOfEach(ranking, out double total);
        foreach (ref double each in odds.AsSpan())
        {
            each /= total;
        }

        return odds;
    }

    /// <summary>How many times likelier the bytes are in an encoding than in that of a file picked at random.</summary>
    public static double Likelihood(Ranking ranking, TextEncoding encoding)
    {
        double odds = OddsOf(ranking.Tempered(ranking.ScoreNamed(encoding).Bits), ranking);
        OddsOfEach(ranking, out double total);
        return odds / total * ShareOfAll / ShareOf(Candidates.For(encoding));
    }

    private static double ShareOf(Candidate candidate) =>
        double.Exp2(-candidate.Usage.Total(TextModel.Fitted.LanguagePrior));

    private static double OddsOf(float bits, Ranking ranking) =>
        double.Exp2(ranking.Tempered(ranking.Likeliest.Bits) - bits);

    private static double[] OddsOfEach(Ranking ranking, out double total)
    {
        double[] odds = new double[ranking.Readings.Count];
        float best = ranking.Tempered(ranking.Likeliest.Bits);
        total = 0;
        for (int i = 0; i < odds.Length; i++)
        {
            odds[i] = double.Exp2(best - ranking.Tempered(ranking.Readings[i].Bits));
            total += odds[i];
        }

        float unknownPage = IsOneCharacter(ranking) ? 0 : ranking.Model.Weights.UnknownPage;
        total += OddsOf(ranking.Unknown.Bits + unknownPage, ranking);
        total += ranking.Damaged is null ? 0 : 1;
        return odds;
    }

    // A byte on a line by itself is no text, and may as well be in any code page.
    private static bool IsOneCharacter(Ranking ranking) =>
        ranking.Sample.Lines is [var line] && line.Text.Span.Trim(" \t\r\n"u8).Length == 1;

    // Of the DOS pages that read it alike, a text with letters is named by the later one, and a drawing by the first.
    private static TextEncoding NameOf(Reading reading, Sample sample)
    {
        bool isDrawing = reading.Candidate.Name == "cp850"
            && !sample.Alphabet.Any(value => reading.Candidate.SingleBytes[value] is >= 'À' and <= 'ÿ');
        return isDrawing && TextEncoding.Get("cp437") is var first && sample.ReadsAlike(first, reading.Encoding)
            ? first
            : reading.Encoding;
    }

    // The first line that the two likeliest read differently.
    private static byte[] TellingLine(Sample sample, List<EncodingCandidate> candidates)
    {
        TextEncoding second = candidates[Math.Min(1, candidates.Count - 1)].Encoding;
        bool IsTelling(KeptLine line) => !Sample.Of([line]).ReadsAlike(candidates[0].Encoding, second);
        KeptLine? telling = sample.Lines.FirstOrDefault(IsTelling) ?? sample.Lines.ElementAtOrDefault(0);
        return telling?.Text.Span.TrimEnd("\r\n"u8).ToArray() ?? [];
    }
}
