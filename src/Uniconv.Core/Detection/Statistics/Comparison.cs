namespace Uniconv.Detection.Statistics;

/// <summary>Holds the encodings that someone named against each other, and against the best reading.</summary>
internal sealed class Comparison(Ranking ranking)
{
    // How much likelier another reading must be to overrule a person, in bits.
    private const float Clearly = 9;
    private const float ClearlyForOneByte = 12;
    private const float ClearlyPerByte = 0.15f;

    // A declaration is no worse unless it is this far behind.
    private const float Noticeably = 12;

    // The named encoding may hold a language that the model lacks.
    private const float UnknownLanguage = 8;

    private readonly Dictionary<TextEncoding, Reading> _named = [];

    private Reading Best => ranking.Damaged ?? ranking.Readings[0];

    /// <summary>The best fit; the order of the list settles a tie.</summary>
    public TextEncoding BestOf(List<TextEncoding> encodings)
    {
        int best = 0;
        for (int i = 1; i < encodings.Count; i++)
        {
            best = BitsOf(encodings[i]) + i < BitsOf(encodings[best]) + best ? i : best;
        }

        return encodings[best];
    }

    /// <summary>Whether some other reading is clearly likelier text.</summary>
    public bool IsContradicted(TextEncoding named)
    {
        if (ranking.ReadAlike(named, Best.Encoding) || IsOfUnknownScript(named) || SaysTooLittle(named))
        {
            return false;
        }

        int high = ranking.Words.HighBytes;
        return LeadOver(named) > (high == 1 ? ClearlyForOneByte : Clearly + (ClearlyPerByte * high));
    }

    /// <summary>How many bits likelier the best reading is than this one.</summary>
    public float LeadOver(TextEncoding named) =>
        ranking.ReadAlike(named, Best.Encoding) ? 0 : BitsOf(named) - Best.Bits;

    /// <summary>Whether a declared encoding reads differently from a named one, and no worse.</summary>
    public bool IsRivalled(TextEncoding named, TextEncoding declared) =>
        !ranking.ReadAlike(named, declared) && BitsOf(declared) <= BitsOf(named) + Noticeably;

    /// <summary>Whether the encoding is for letters on which statistics have nothing to say.</summary>
    public static bool IsOfUnknownScript(TextEncoding encoding)
    {
        if (encoding.SingleBytes.IsEmpty)
        {
            return Candidates.Like(encoding) is null;
        }

        int unknown = 0;
        foreach (char character in encoding.SingleBytes)
        {
            // Arabic is known by its letters but not by their shapes, and Vietnamese only with its tones apart.
            bool isOtherSpelling = character is (>= '\u1EA0' and < '\u1F00') or (>= '\uFE70' and < '\uFF00');
            unknown += isOtherSpelling || Shape.Of(character).Script >= Script.Cjk ? 1 : 0;
        }

        const int Alphabet = 20;
        return unknown >= Alphabet;
    }

    // A lone é overrules nobody, since nearly any byte makes such a letter. And a few letters of another script, or a
    // list of them, need spell no word; nor need characters that are mentioned one by one.
    private bool SaysTooLittle(TextEncoding named)
    {
        Words words = ranking.Words;
        if (words.HighBytes > Words.FewBytes && !words.IsList)
        {
            return false;
        }

        int high = 0;
        int letters = 0;
        int inOtherScript = 0;
        ReadOnlySpan<char> text = ReadingOf(named).Text;
        for (int i = 1; i < text.Length - 1; i++)
        {
            Shape shape = Shape.Of(text[i]);
            bool touchesLatin = char.IsAsciiLetter(text[i - 1]) || char.IsAsciiLetter(text[i + 1]);
            high += text[i] >= 0x80 ? 1 : 0;
            letters += text[i] >= 0x80 && shape.IsLetter ? 1 : 0;
            inOtherScript += text[i] is >= '\u0370' and < '\u1000' && !touchesLatin ? 1 : 0;
        }

        bool isLoneWesternLetter = words.HighBytes == 1 && letters == 1 && Best.Encoding.Name == "windows-1252";
        bool hasControls = text.ContainsAnyInRange('\u0080', '\u009F');
        bool standAlone = words.HighBytes <= Words.FewBytes && words.AreSingle && !hasControls;
        return isLoneWesternLetter || standAlone || 5 * inOtherScript >= 3 * high;
    }

    private float BitsOf(TextEncoding named)
    {
        Reading reading = ReadingOf(named);
        return reading.Candidate.Pairs is not null
            ? reading.Bits
            : Bits.Either(reading.Bits, UnknownLanguage + reading.BitsInAnyLanguage());
    }

    private Reading ReadingOf(TextEncoding named)
    {
        if (!_named.TryGetValue(named, out Reading? reading))
        {
            reading = _named[named] = ranking.ScoreNamed(named);
        }

        return reading;
    }
}
