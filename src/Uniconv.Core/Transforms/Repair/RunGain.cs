using System.Globalization;
using Uniconv.Detection.Statistics;

namespace Uniconv.Transforms;

/// <summary>How many bits likelier a line becomes as text when its runs of misread UTF-8 are undone.</summary>
internal sealed class RunGain
{
    private const int Context = 3;
    private const float SpaceForNoBreakSpace = 7;

    // Saying one thing many times is no more evidence.
    private const int RememberedRuns = 8;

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

            gain += isRepeated ? own / 4 : own;
        }

        return gain;
    }

    public float Of(ReadOnlySpan<char> line, Utf8Runs runs, Utf8Run run)
    {
        ReadOnlySpan<char> before = line[..run.Start];
        ReadOnlySpan<char> after = line[run.End..];
        ReadOnlySpan<char> text = runs.TextOf(run);
        float gain = BitsAmid(before, line[run.Start..run.End], after) - BitsAmid(before, text, after);
        gain -= run.Spaces * SpaceForNoBreakSpace;
        return IsFormulaOrDrawing(before, line[run.Start..run.End], after, text) ? Math.Min(gain, 0) : gain;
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
            isFormula &= character is '°' or '·' or 'µ' or '²' or '³' or (>= 'Α' and <= 'ω' and not 'Γ')
                || char.GetUnicodeCategory(character) == UnicodeCategory.MathSymbol;
        }

        isFormula &= run.ContainsAnyInRange('\u2200', '\u22FF') || run.ContainsAny("¬±×÷");
        int touching = Touching(before, fromEnd: true, isDrawing) + Touching(after, fromEnd: false, isDrawing);
        bool isInWord = touching >= (isDrawing ? Telling - 1 : Telling);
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
    private float BitsAmid(ReadOnlySpan<char> before, ReadOnlySpan<char> text, ReadOnlySpan<char> after)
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
        return Plausibility.ShapeBits(_scratch.Span) + Plausibility.LetterBits(text);
    }
}
