using Uniconv.Codecs.Kernels;
using Uniconv.Detection.Model;

namespace Uniconv.Transforms;

/// <summary>Finds words that are dense with accents and signs as no Western word is: another script, misread.</summary>
internal static class OddWords
{
    /// <summary>The start and end of the word at a place of UTF-8 text.</summary>
    public static (int Start, int End) WordAround(ReadOnlySpan<byte> text, int place)
    {
        int start = place;
        while (start > 0 && !EndsWord(text[start - 1]))
        {
            start--;
        }

        int end = place;
        while (end < text.Length && !EndsWord(text[end]))
        {
            end++;
        }

        return (start, end);
    }

    /// <summary>Looks for one with at least so many characters that are not ASCII.</summary>
    public static bool AreIn(ReadOnlySpan<char> line, int fewest = 2)
    {
        for (int at = AccentKernel.NextOther(line, 0); at < line.Length; at = AccentKernel.NextOther(line, at))
        {
            // Most accents have no other near them, and a dense word has two that are close.
            if (!HasOtherNear(line, at))
            {
                at++;
                continue;
            }

            int start = at;
            while (start > 0 && !EndsWord(line[start - 1]))
            {
                start--;
            }

            int high = 0;
            for (; at < line.Length && !EndsWord(line[at]); at++)
            {
                high += line[at] >= 0x80 ? 1 : 0;
            }

            bool isDense = high >= fewest && 5 * high >= 2 * (at - start);
            if (isDense && IsOdd(line[start..at], high))
            {
                return true;
            }
        }

        return false;
    }

    private static bool EndsWord(int character) => character < '@';

    private static bool HasOtherNear(ReadOnlySpan<char> line, int at) =>
        line[(at + 1)..] is [] or [_] or [_, _] || (line[at + 1] | line[at + 2] | line[at + 3]) >= 0x80;

    private static bool IsOdd(ReadOnlySpan<char> word, int high) =>
        !IsTable(word, high)
        && (high == word.Length || TextModel.BitsOf(word) > RepairLimits.OddCharacter * (word.Length + 1));

    // Characters in the order of their codes, or many letters with none twice, are an alphabet in every code page.
    private static bool IsTable(ReadOnlySpan<char> word, int high)
    {
        const int LongAlphabet = 16;
        int ascending = 0;
        bool isAlphabet = word.Length >= LongAlphabet && !word.ContainsAnyExceptInRange('À', 'ÿ');
        for (int i = 1; i < word.Length; i++)
        {
            ascending += word[i] >= 0x80 && word[i] - word[i - 1] is > 0 and <= 3 ? 1 : 0;
            isAlphabet = isAlphabet && !word[..i].Contains(word[i]);
        }

        return isAlphabet || (ascending >= 3 && 2 * ascending >= high);
    }
}
