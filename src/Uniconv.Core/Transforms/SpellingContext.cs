using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>
/// Adjusts a transliteration to its neighbours, so that <c>3½</c> does not become <c>31/2</c>, nor <c>10⁶</c>
/// <c>106</c>.
/// </summary>
internal sealed class SpellingContext(Speller speller)
{
    private const int FractionSlash = 0x2044;
    private const int MicroSign = 0xB5;

    // How far a run of superscripts or subscripts is followed in each direction.
    private const int LongestRun = 16;

    /// <summary>Whether the spelling on one side of an offset can depend on the text on the other side.</summary>
    public bool DependsAcross(ReadOnlySpan<byte> text, int at)
    {
        Rune before = Utf8Text.Before(text, at);
        Rune after = Utf8Text.After(text, at);
        if (before.Value == '\n')
        {
            return false;
        }

        // An ASCII capital may turn out to be the start of a decomposed umlaut.
        bool mayPrecedeUmlaut = speller.UsesTwoLetters && Rune.IsUpper(before);
        return mayPrecedeUmlaut
            || WordNeighbours.AreJoined(before, after)
            || StandIns.KindOf(before.Value) != SpellingKind.Plain
            || StandIns.KindOf(after.Value) != SpellingKind.Plain;
    }

    /// <summary>The replacement for the cluster between two offsets, or null to keep it.</summary>
    /// <remarks>The end is moved past an apostrophe that goes with the cluster.</remarks>
    public byte[]? Fit(Spelling spelling, ReadOnlySpan<byte> text, int start, ref int end)
    {
        if (spelling.Kind == SpellingKind.Romanized)
        {
            return Romanize(spelling.Letter, text, start, ref end);
        }

        if (spelling.Kind is SpellingKind.Superscript or SpellingKind.Subscript)
        {
            return InRun(spelling.Kind, text, start, end);
        }

        if (spelling.Text is not { } spelled)
        {
            return null;
        }

        Rune before = Utf8Text.Before(text, start);
        Rune after = Utf8Text.After(text, end);
        switch (spelling.Kind)
        {
            case SpellingKind.Fraction:
                ReadOnlySpan<byte> spaceBefore = Rune.IsNumber(before) ? " "u8 : [];
                ReadOnlySpan<byte> spaceAfter = Rune.IsDigit(after) && spelled[^1] != '/' ? " "u8 : [];
                return [.. spaceBefore, .. spelled, .. spaceAfter];
            case SpellingKind.Capital when IsAmongCapitals(text, start, end):
                return InCapitals(spelled, int.MaxValue);
            case SpellingKind.Mu when after.IsAscii && Rune.IsLetter(after):
                return speller.Of(MicroSign).Text ?? [.. "\u00B5"u8];
            default:
                return spelled;
        }
    }

    private static bool IsAmongCapitals(ReadOnlySpan<byte> text, int start, int end)
    {
        Rune after = WordNeighbours.After(text, end, out _);
        return Rune.IsUpper(after == default ? WordNeighbours.Before(text, start, out _) : after);
    }

    private static char LowerCaseOf(Rune letter) => letter.IsBmp ? char.ToLowerInvariant((char)letter.Value) : '\uFFFD';

    // A letter stays small if the target has no capital for it.
    private byte[] InCapitals(byte[] spelled, int count)
    {
        string letters = Encoding.UTF8.GetString(spelled);
        count = Math.Min(count, letters.Length);
        byte[] raised = Encoding.UTF8.GetBytes(letters[..count].ToUpperInvariant() + letters[count..]);
        return speller.CanEncode(raised) ? raised : spelled;
    }

    private byte[] Romanize(Rune letter, ReadOnlySpan<byte> text, int start, ref int end)
    {
        Romanization system = speller.Romanization!;
        Rune before = WordNeighbours.Before(text, start, out bool followsApostrophe);
        Rune after = WordNeighbours.After(text, end, out int apostropheLength);
        byte[] spelled = speller.InLatin(system.Spell(new()
        {
            Letter = LowerCaseOf(letter),
            Before = LowerCaseOf(before),
            After = LowerCaseOf(after),
            FollowsApostrophe = followsApostrophe,
            Rest = text[end..],
        }));
        if (Rune.IsUpper(letter))
        {
            spelled = InCapitals(spelled, IsAmongCapitals(text, start, end) ? int.MaxValue : 1);
        }

        if (system.DropsApostrophe && after != default)
        {
            end += apostropheLength;
        }

        return spelled;
    }

    // A superscript or subscript number is transliterated as a whole if the target lacks any of its characters.
    private byte[]? InRun(SpellingKind kind, ReadOnlySpan<byte> text, int start, int end)
    {
        int first = start;
        for (int i = 0; i < LongestRun && StandIns.KindOf(Utf8Text.Before(text, first).Value) == kind; i++)
        {
            first = Utf8Text.StartBefore(text, first);
        }

        int last = end;
        for (int i = 0; i < LongestRun && StandIns.KindOf(Utf8Text.After(text, last).Value) == kind; i++)
        {
            last += Utf8Text.After(text, last).Utf8SequenceLength;
        }

        if (speller.CanEncode(text[first..last]) || speller.InAscii(Utf8Text.After(text, start)) is not { } spelled)
        {
            return null;
        }

        if (!Rune.IsDigit(Utf8Text.Before(text, start)))
        {
            return spelled;
        }

        ReadOnlySpan<byte> sign = kind == SpellingKind.Superscript ? "^"u8 : "_"u8;
        bool isNumerator = Utf8Text.After(text, last).Value == FractionSlash;
        ReadOnlySpan<byte> separator = isNumerator || !speller.CanEncode(sign) ? " "u8 : sign;
        return [.. separator, .. spelled];
    }
}
