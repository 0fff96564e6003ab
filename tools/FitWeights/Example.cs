using System.Text;
using System.Text.Json;
using System.Text.Unicode;
using Uniconv;
using Uniconv.Detection;
using Uniconv.Detection.Model;
using Uniconv.Detection.Statistics;

namespace FitWeights;

/// <summary>A text saved in a legacy encoding.</summary>
/// <param name="Sample">What statistics see of it.</param>
/// <param name="Truth">Its encoding; null for one that is no candidate.</param>
/// <param name="Language">The index of its language.</param>
internal sealed record Example(Sample Sample, TextEncoding? Truth, int Language)
{
    // How often a text is saved in EBCDIC, and in a code page that is no candidate.
    private const double EbcdicShare = 0.01;
    private const double UnknownPageShare = 0.005;

    /// <summary>Saves each text in an encoding that is drawn as often as it is used for the language.</summary>
    public static List<Example> From(string path)
    {
        var random = new Random(1);
        List<Example> examples = [];
        foreach (string line in File.ReadLines(path))
        {
            if (JsonSerializer.Deserialize<string[]>(line) is [string tag, _, string text]
                && Save(text, Languages.IndexOf(tag), random) is { } example)
            {
                examples.Add(example);
            }
        }

        return examples;
    }

    /// <summary>The probability that a model gives to the truth.</summary>
    public double ProbabilityOfTruth(TextModel model)
    {
        var ranking = new Ranking(Sample, language: null, model);
        double[] probabilities = Guess.ProbabilitiesOf(ranking);
        return Truth is null
            ? 1 - probabilities.Sum()
            : probabilities.Where((_, index) => IsTrue(ranking.Readings[index].Candidate)).Sum();
    }

    /// <summary>The mean cost of the words of the true text, in its own language.</summary>
    public double BitsPerWord(TextModel model)
    {
        List<Word> words = Truth is { SharesAscii: true } ? Words.In(Sample.Lines, model.Weights) : [];
        Span<char> text = stackalloc char[Words.Longest];
        var scorer = new TextScorer(model);
        double bits = 0;
        foreach (Word word in words)
        {
            int length = Candidates.For(Truth!).Decode(word.Bytes.Span, text);
            scorer.Score(text[..length], word.Context, out Costs costs);
            bits += costs[Language] / words.Count;
        }

        return bits;
    }

    private static Example? Save(string text, int language, Random random)
    {
        double draw = random.NextDouble();
        Candidate[] candidates = draw < EbcdicShare ? Candidates.Ebcdic : Candidates.All;
        var choices = candidates
            .Where(candidate => candidate.Usage[language] < Limits.StrangerLanguage)
            .Select(candidate => (Candidate: candidate, Bits: candidate.Rarity + candidate.Usage[language]))
            .OrderBy(choice => -Math.Log(random.NextDouble()) * double.Exp2(choice.Bits));
        foreach ((Candidate candidate, _) in choices)
        {
            if (Encode(text, candidate.Encoding) is not { } bytes)
            {
                continue;
            }

            bool isScrambled = draw > 1 - UnknownPageShare && !candidate.SingleBytes.IsEmpty && language > 0;
            bytes = isScrambled ? Scramble(bytes, random) : bytes;
            return Utf8.IsValid(bytes) ? null : new(SampleOf(bytes), isScrambled ? null : candidate.Encoding, language);
        }

        return null;
    }

    // Null if the encoding lacks a character. Romanian and Persian are written with the letters that there are.
    private static byte[]? Encode(string text, TextEncoding encoding)
    {
        string respelled = "șțȘȚی".Zip("şţŞŢي").Aggregate(text, (all, pair) => all.Replace(pair.First, pair.Second));
        foreach (string spelling in (string[])[text, respelled])
        {
            using var output = new MemoryStream();
            ConversionOptions options = new() { From = TextEncoding.Utf8, To = encoding };
            if (!Transcoder.Convert(new MemoryStream(Encoding.UTF8.GetBytes(spelling)), output, options).HasLoss)
            {
                return output.ToArray();
            }
        }

        return null;
    }

    // National code pages keep some letters of a common one, and have the others elsewhere.
    private static byte[] Scramble(byte[] bytes, Random random)
    {
        byte[] places = [.. Enumerable.Range(0, 256).Select(value => (byte)value)];
        int[] moved = [.. Enumerable.Range(0x80, 0x80).Where(_ => random.Next(4) > 0)];
        int[] targets = [.. moved];
        random.Shuffle(targets);
        foreach ((int from, int to) in moved.Zip(targets))
        {
            places[from] = (byte)to;
        }

        return Array.ConvertAll(bytes, value => places[value]);
    }

    private static Sample SampleOf(byte[] bytes)
    {
        // The sample keeps using the survey's buffers, so it is not disposed.
        var survey = new Survey(new());
        survey.StartAmongAscii();
        survey.Add(bytes, isFinalBlock: true);
        return survey.SampleFor(Candidates.LooksLikeEbcdic(survey.Head));
    }

    private bool IsTrue(Candidate candidate) =>
        Sample.ReadsAlike(candidate.Encoding, Truth!) || Candidates.For(Truth!).Base == candidate.Name;
}
