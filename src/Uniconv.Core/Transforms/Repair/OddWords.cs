using Uniconv.Detection.Statistics;

namespace Uniconv.Transforms;

/// <summary>Finds words that are dense with accents and signs as no Western word is: another script, misread.</summary>
internal static class OddWords
{
    public static bool AreIn(ReadOnlySpan<char> line)
    {
        int high = 0;
        int start = 0;
        for (int at = 0; at <= line.Length; at++)
        {
            bool endsWord = at == line.Length || line[at] < '@';
            if (!endsWord)
            {
                high += line[at] >= 0x80 ? 1 : 0;
                continue;
            }

            ReadOnlySpan<char> word = line[start..at];
            bool isDense = high >= 2 && 5 * high >= 2 * word.Length;
            if (isDense && IsOdd(word, high))
            {
                return true;
            }

            high = 0;
            start = at + 1;
        }

        return false;
    }

    // Tables and ranges of characters count up.
    private static bool IsOdd(ReadOnlySpan<char> word, int high)
    {
        const float UsualBitsPerLetter = 7;
        int ascending = 0;
        for (int i = 1; i < word.Length; i++)
        {
            ascending += word[i] >= 0x80 && word[i] - word[i - 1] is > 0 and <= 3 ? 1 : 0;
        }

        bool isTable = ascending >= 3 && 2 * ascending >= high;
        return !isTable && (high == word.Length || Plausibility.Bits($" {word} ") > UsualBitsPerLetter * (word.Length + 1));
    }
}
