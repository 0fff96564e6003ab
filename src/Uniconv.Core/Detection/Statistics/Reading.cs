using System.Runtime.CompilerServices;
using Uniconv.Detection.Model;

namespace Uniconv.Detection.Statistics;

/// <summary>One way to read an input: the candidates that give the same text, and the cost of that text.</summary>
internal sealed class Reading
{
    private readonly Candidate? _candidate;
    private readonly TextModel _model;
    private readonly List<(float Own, float SoFar)> _wordBits = [];
    private Costs _prior;
    private Costs _text;
    private TextScorer _scorer;

    /// <param name="candidate">The first of them; null for a code page of which nothing is known.</param>
    /// <param name="model">What gives the costs.</param>
    public Reading(Candidate? candidate, TextModel model)
    {
        _candidate = candidate;
        _model = model;
        _prior.Fill(Costs.Impossible);
        _scorer = new(model);
    }

    public Candidate Candidate => _candidate ?? throw new InvalidOperationException("The code page is unknown.");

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

    /// <summary>Adds an encoding that reads so, with the cost that a text of each language is in it.</summary>
    public void Admit(in Costs usage, float rarity) => _prior.Admit(usage, rarity);

    /// <summary>Adds the cost of each language itself, once all encodings have been admitted.</summary>
    public void Start(in Costs languages) => _prior.Add(languages);

    /// <summary>What <see cref="Bits"/> was after one of the words.</summary>
    public float BitsUpTo(int word) => _wordBits[word].SoFar;

    /// <summary>The cost of one word in the language that suits it best, without its weight.</summary>
    public float BitsOf(int word) => _wordBits[word].Own;

    /// <param name="word">The next word.</param>
    /// <param name="identityBits">For an unknown page, the cost of saying which of its letters the word has.</param>
    [SkipLocalsInit]
    public void Add(in Word word, float identityBits = 0)
    {
        Span<char> text = stackalloc char[Words.Longest];
        text = text[..(_candidate?.Decode(word.Bytes.Span, text) ?? Mask(word.Bytes.Span, text))];

        // The cut may have gone through a character.
        text = word.Context.After is null && text is [.., '\uFFFD'] ? text[..^1] : text;
        _scorer.ScoreWord(text, word.Context, out Costs costs);
        costs.Add(identityBits);
        _text.Add(costs, word.Weight);
        Bits = _text.Least(_prior);
        _wordBits.Add((costs.Least(_model.LanguagePrior), Bits));
        TextHash = _candidate?.Pairs is null ? 0 : (TextHash * 31) + (int)KnownCosts.KeyOf(text, context: 0);
    }

    /// <summary>Takes all languages together, where <see cref="Add"/> takes only the likeliest.</summary>
    public void Finish() => Bits = _text.Total(_prior);
}
