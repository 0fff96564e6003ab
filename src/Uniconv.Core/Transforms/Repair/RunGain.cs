using System.Globalization;
using System.Text;
using Uniconv.Detection.Statistics;

namespace Uniconv.Transforms;

/// <summary>How many bits likelier a line becomes as text when its runs of misread UTF-8 are undone.</summary>
internal sealed class RunGain
{
    /// <summary>A gain that proves nothing, but that speaks for a page if line after line has it.</summary>
    public const float Leaning = 4;

    private const int Context = 3;
    private const float UsualLostSpace = 3;
    private const float OtherLostSpace = 14;
    private const float AccentedCapitalInWord = 6;
    private const float LoneForeignWord = 8;
    private const float ClosingQuote = 14;
    private const float UnheardOf = 10;

    // Between these gains it is worth asking the languages about the whole word.
    private const float Hopeless = -4;
    private const float Plain = 32;

    // Saying one thing many times is no more evidence.
    private const int RememberedRuns = 8;

    // Asking every language is slow, and a text has the same few doubtful words again and again.
    private const int RememberedWords = 256;

    private readonly Dictionary<string, float> _wordBits = new(StringComparer.Ordinal);
    private readonly CharBuffer _scratch = new();

    /// <summary>The gain of all the runs together.</summary>
    public float Of(ReadOnlySpan<char> line, Utf8Runs runs)
    {
        ReadOnlySpan<Utf8Run> all = runs.All;
        float gain = 0;
        for (int i = 0; i < all.Length; i++)
        {
            float own = Of(line, runs, all[i]);
            bool isRepeated = false;
            foreach (Utf8Run earlier in all[Math.Max(0, i - RememberedRuns)..i])
            {
                isRepeated |= runs.TextOf(earlier).SequenceEqual(runs.TextOf(all[i]));
            }

            gain += isRepeated ? own / 8 : own;
        }

        return gain;
    }

    public float Of(ReadOnlySpan<char> line, Utf8Runs runs, Utf8Run run)
    {
        ReadOnlySpan<char> before = line[..run.Start];
        ReadOnlySpan<char> after = line[run.End..];
        ReadOnlySpan<char> text = runs.TextOf(run);
        ReadOnlySpan<char> garbled = line[run.Start..run.End];
        float shapeGain = ShapeBitsAmid(before, garbled, after) - ShapeBitsAmid(before, text, after);
        float letterGain = Plausibility.LetterBits(garbled) - Plausibility.LetterBits(text);
        if (shapeGain + letterGain is > Hopeless and < Plain)
        {
            letterGain = (letterGain + (2 * LetterGainInLanguage(before, garbled, after, text))) / 3;
        }

        float perSpace = text is ['à' or '\u00A0', ..] || text.Length > 1 ? UsualLostSpace : OtherLostSpace;
        float gain = shapeGain + letterGain - (run.Spaces * perSpace);
        gain += OddityOf(before, garbled, after) - OddityOf(text);
        if (!IsFormulaOrDrawing(before, garbled, after, text))
        {
            return gain;
        }

        // Formulas stand in sentences, but a lone bit of a frame seldom does.
        bool isAmongWords = runs.All.Length == 1 && SeenSigns.IsPiece(garbled[0]) && line.ContainsAnyInRange('a', 'z');
        return isAmongWords ? Leaning : Math.Min(gain, 0);
    }

    // What the model of shapes, which sees only neighbours, misses about the characters as they stand.
    private static float OddityOf(ReadOnlySpan<char> before, ReadOnlySpan<char> garbled, ReadOnlySpan<char> after)
    {
        const int Sentence = 8;
        bool isCapitalInWord = before is [.., >= 'a' and <= 'z'] && Shape.Of(garbled[0]).Kind == ShapeKind.Upper;
        bool isLoneForeignWord = garbled.Length <= 3 && Shape.Of(garbled[0]).Script > Script.Latin
            && Ascii.IsValid(before) && Ascii.IsValid(after)
            && Plausibility.CountLetters(before) + Plausibility.CountLetters(after) >= Sentence;
        float bits = isCapitalInWord ? AccentedCapitalInWord : 0;
        bits += isLoneForeignWord ? LoneForeignWord : 0;
        return ClosesQuotation(before, garbled[^1]) ? bits - ClosingQuote : bits;
    }

    // And about the text that they would become.
    private static float OddityOf(ReadOnlySpan<char> text)
    {
        if (text is [char first, char second] && Shape.Of(first).Script != Shape.Of(second).Script)
        {
            return IsUnheardOf(first, ofAnyKind: true) && IsUnheardOf(second, ofAnyKind: true) ? 4 * UnheardOf : 0;
        }

        return text is [char only] && IsUnheardOf(only) ? UnheardOf : 0;
    }

    // Ideographs and signs are too many for the model to have met all that are in use, so one alone is no surprise.
    private static bool IsUnheardOf(char character, bool ofAnyKind = false)
    {
        const float Never = 17;
        Shape shape = Shape.Of(character);
        bool counts = shape.Symbol == Symbol.Letter || (ofAnyKind && !char.IsSurrogate(character));
        return counts && CharacterCosts.AnyLanguage.BitsOf(shape.Folded, Never) == Never;
    }

    // The mark that opened it must stand by itself, and not at the end of a sequence.
    private static bool ClosesQuotation(ReadOnlySpan<char> before, char last)
    {
        int opening = last switch
        {
            '”' => before.LastIndexOfAny('“', '„'),
            '“' => before.LastIndexOf('„'),
            '»' => before.LastIndexOf('«'),
            '’' => before.LastIndexOf('‘'),
            _ => -1,
        };
        return opening == 0 || (opening > 0 && before[opening - 1] < 0x80);
    }

    private float LetterGainInLanguage(
        ReadOnlySpan<char> before, ReadOnlySpan<char> garbled, ReadOnlySpan<char> after, ReadOnlySpan<char> text)
    {
        const int LongestPart = 16;
        before = before[^Math.Min(LongestPart, Touching(before, fromEnd: true, withDigits: false))..];
        after = after[..Math.Min(LongestPart, Touching(after, fromEnd: false, withDigits: false))];
        return WordBits(before, garbled, after) - WordBits(before, text, after);
    }

    private float WordBits(ReadOnlySpan<char> start, ReadOnlySpan<char> middle, ReadOnlySpan<char> end)
    {
        _scratch.Set(start);
        _scratch.Append(middle);
        _scratch.Append(end);
        if (!_wordBits.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(_scratch.Span, out float bits))
        {
            if (_wordBits.Count == RememberedWords)
            {
                _wordBits.Clear();
            }

            bits = _wordBits[_scratch.Span.ToString()] = Plausibility.LetterBitsInBestLanguage(_scratch.Span);
        }

        return bits;
    }

    // Such signs are rare, so the model would rather have any letter; but where they are used, they stand together.
    private static bool IsFormulaOrDrawing(
        ReadOnlySpan<char> before, ReadOnlySpan<char> run, ReadOnlySpan<char> after, ReadOnlySpan<char> text)
    {
        const int Telling = 3;
        int distinct = 0;
        for (int i = 0; i < text.Length && distinct < Telling; i++)
        {
            distinct += text[..i].Contains(text[i]) ? 0 : 1;
        }

        bool isDrawing = !run.ContainsAnyExceptInRange('\u2500', '\u25A0');
        bool isFormula = true;
        foreach (char character in run)
        {
            isFormula &= character is '°' or '·' or '´' or 'µ' or '²' or '³' or (>= 'Α' and <= 'ω' and not 'Γ')
                || char.GetUnicodeCategory(character) == UnicodeCategory.MathSymbol;
        }

        isFormula &= run.ContainsAnyInRange('\u2200', '\u22FF') || run.ContainsAny("¬±×÷");

        // No operator has a relation after it, no root a degree, and no negation another operator.
        bool isNonsense = run is [.., '≠' or '≤' or '≥'] or ['√', '°'] or ['¬', >= '\u2200' and <= '\u22FF'];
        isFormula &= !isNonsense;
        int touching = Touching(before, fromEnd: true, isDrawing) + Touching(after, fromEnd: false, isDrawing);
        bool isInWord = touching >= (isDrawing && !IsUnheardOf(text[0]) ? Telling - 1 : Telling);
        return (isDrawing || isFormula) && distinct < Telling && !isInWord;
    }

    private static int Touching(ReadOnlySpan<char> text, bool fromEnd, bool withDigits)
    {
        int count = 0;
        while (count < text.Length && text[fromEnd ? ^(count + 1) : count] is char next
            && (char.IsAsciiLetter(next) || (withDigits && char.IsAsciiDigit(next))))
        {
            count++;
        }

        return count;
    }

    // The neighbours may be garbled too, so of them only ASCII counts.
    private float ShapeBitsAmid(ReadOnlySpan<char> before, ReadOnlySpan<char> text, ReadOnlySpan<char> after)
    {
        before = before[Math.Max(0, before.Length - Context)..];
        after = after[..Math.Min(after.Length, Context)];
        int lastOther = before.LastIndexOfAnyExceptInRange('\0', '\x7F');
        int nextOther = after.IndexOfAnyExceptInRange('\0', '\x7F');
        _scratch.Set(before.Length < Context || lastOther >= 0 ? "\n" : "");
        _scratch.Append(before[(lastOther + 1)..]);
        _scratch.Append(text);
        _scratch.Append(nextOther < 0 ? after : after[..nextOther]);
        _scratch.Append(after.Length < Context ? "\n" : "");
        return Plausibility.ShapeBits(_scratch.Span);
    }
}
