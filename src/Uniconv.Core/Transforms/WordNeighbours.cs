using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>
/// Finds the letters beside a place in a word of a script that has capitals. An apostrophe next to a letter that is not
/// ASCII is part of the word, as in Ukrainian.
/// </summary>
internal static class WordNeighbours
{
    /// <summary>Whether the letters found on one side of a place could stand on its other side.</summary>
    public static bool AreJoined(Rune before, Rune after)
    {
        // Whatever is not ASCII may be a mark on a letter.
        bool mayEndInWord = !before.IsAscii || IsCased(before) || IsApostrophe(before);
        return mayEndInWord && (IsCased(after) || IsApostrophe(after)) && !(before.IsAscii && after.IsAscii);
    }

    /// <summary>The letter before an offset, composed with its first accent if it can be; or NUL.</summary>
    public static Rune Before(ReadOnlySpan<byte> text, int at, out bool isPastApostrophe)
    {
        Rune letter = StepBack(text, ref at);
        isPastApostrophe = IsApostrophe(letter);
        if (isPastApostrophe)
        {
            letter = StepBack(text, ref at);
        }

        Rune accent = default;
        while (letter.Value is >= 0x300 and < 0x370)
        {
            accent = letter;
            letter = StepBack(text, ref at);
        }

        if (!IsCased(letter) || (isPastApostrophe && letter.IsAscii))
        {
            return default;
        }

        bool hasAccent = accent != default;
        int composed = hasAccent ? Normalizer.For(NormalizationForm.FormC).Composite(letter.Value, accent.Value) : 0;
        return composed == 0 ? letter : new(composed);
    }

    /// <summary>The letter after an offset, or NUL; and the length of the apostrophe before it, if any.</summary>
    public static Rune After(ReadOnlySpan<byte> text, int at, out int apostropheLength)
    {
        Rune letter = Utf8Text.After(text, at);
        apostropheLength = IsApostrophe(letter) ? letter.Utf8SequenceLength : 0;
        if (apostropheLength > 0)
        {
            letter = Utf8Text.After(text, at + apostropheLength);
        }

        return IsCased(letter) && !(apostropheLength > 0 && letter.IsAscii) ? letter : default;
    }

    private static bool IsCased(Rune character) => Rune.IsLower(character) || Rune.IsUpper(character);

    private static bool IsApostrophe(Rune character) => character.Value is '\'' or '\u2019' or '\u02BC';

    private static Rune StepBack(ReadOnlySpan<byte> text, ref int at)
    {
        Rune before = Utf8Text.Before(text, at);
        at -= at == 0 ? 0 : before.Utf8SequenceLength;
        return before;
    }
}
