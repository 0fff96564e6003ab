using System.Runtime.CompilerServices;
using Uniconv.Detection.Model;

namespace Uniconv.Detection.Statistics;

/// <summary>What a reading needs only while it is scored. It is kept on the stack, since it is large.</summary>
internal struct ReadingCosts
{
    /// <summary>The cost of each language, and of a text of it being in an encoding that reads so.</summary>
    public Costs Prior;

    /// <summary>The cost of the words so far.</summary>
    public Costs Text;

    public void Reset()
    {
        Prior.Fill(Costs.Impossible);
        Text.Fill(0);
    }
}

/// <summary>One way to read an input: the candidates that give the same text, and the cost of that text.</summary>
/// <param name="candidate">The first of them; null for a code page of which nothing is known.</param>
/// <param name="model">What gives the costs.</param>
internal sealed class Reading(Candidate? candidate, TextModel model)
{
    private readonly List<(float Own, float SoFar)> _wordBits = [];
    private TextScorer _scorer = new(model);

    /// <summary>Which of the ranking's <see cref="ReadingCosts"/> is its own.</summary>
    public int Slot { get; init; }

    public Candidate Candidate => candidate ?? throw new InvalidOperationException("The code page is unknown.");

    public TextEncoding Encoding => Candidate.Encoding;

    /// <summary>The cost of the words so far, and of choosing their language and encoding.</summary>
    public float Bits { get; set; }

    /// <summary>A bit for each of <see cref="Candidates.All"/> that reads so.</summary>
    public ulong Alike { get; set; }

    public int ScoredWords => _wordBits.Count;

    /// <summary>The same for readings that have made the same text of the words.</summary>
    public int TextHash { get; private set; }

    /// <summary>Reads bytes in a code page of which nothing is known, and returns their number.</summary>
    public static int Mask(ReadOnlySpan<byte> bytes, Span<char> text)
    {
        for (int i = 0; i < bytes.Length; i++)
        {
            text[i] = bytes[i] < 0x80 ? (char)bytes[i] : CharacterClass.UnknownLetter;
        }

        return bytes.Length;
    }

    /// <summary>What <see cref="Bits"/> was after one of the words.</summary>
    public float BitsUpTo(int word) => _wordBits[word].SoFar;

    /// <summary>The cost of one word in the language that suits it best, without its weight.</summary>
    public float BitsOf(int word) => _wordBits[word].Own;

    /// <param name="word">The next word.</param>
    /// <param name="sums">The costs so far.</param>
    /// <param name="identityBits">For an unknown page, the cost of saying which of its letters the word has.</param>
    [SkipLocalsInit]
    public void Add(in Word word, ref ReadingCosts sums, float identityBits = 0)
    {
        Span<char> text = stackalloc char[Words.Longest];
        text = text[..(candidate?.Decode(word.Bytes.Span, text) ?? Mask(word.Bytes.Span, text))];

        // The cut may have gone through a character.
        text = word.Context.After is null && text is [.., '\uFFFD'] ? text[..^1] : text;
        _scorer.ScoreWord(text, word.Context, out Costs costs);
        if (identityBits != 0)
        {
            costs.Add(identityBits);
        }

        sums.Text.Add(costs, word.Weight);
        Bits = sums.Text.Least(sums.Prior);
        _wordBits.Add((costs.Least(model.LanguagePrior), Bits));
        TextHash = candidate?.Pairs is null ? 0 : (TextHash * 31) + (int)KnownCosts.KeyOf(text, context: 0);
    }

    /// <summary>Takes all languages together, where <see cref="Add"/> takes only the likeliest.</summary>
    public void Finish(in ReadingCosts sums) => Bits = sums.Text.Total(sums.Prior);
}
