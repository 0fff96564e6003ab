namespace Uniconv.Cli.Arguments;

internal static class Suggestions
{
    private const int LongestCompared = 40;
    private const int ShortestPrefix = 5;

    /// <summary>The known words that are nearest to a mistyped one, if any is near at all.</summary>
    public static List<string> Nearest(string typed, IEnumerable<string> known)
    {
        typed = typed[..Math.Min(typed.Length, LongestCompared)];
        List<(string Word, int Distance)> ranked = [.. known.Select(word => (word, Distance(typed, word)))];
        int least = ranked.Min(entry => entry.Distance);
        if (least > Math.Max(2, typed.Length / 2))
        {
            return [];
        }

        return [.. ranked.Where(entry => entry.Distance == least).Select(entry => entry.Word)];
    }

    // Edits, with a swap of neighbours as one. A word that was cut short or written out counts as close.
    private static int Distance(string typed, string word)
    {
        int shared = typed.AsSpan().CommonPrefixLength(word);
        if (shared >= ShortestPrefix && shared == Math.Min(typed.Length, word.Length))
        {
            return Math.Min(2, Math.Abs(typed.Length - word.Length));
        }

        int[,] edits = new int[typed.Length + 1, word.Length + 1];
        for (int i = 0; i <= typed.Length; i++)
        {
            for (int j = 0; j <= word.Length; j++)
            {
                if (i == 0 || j == 0)
                {
                    edits[i, j] = i + j;
                    continue;
                }

                int byGap = Math.Min(edits[i - 1, j], edits[i, j - 1]) + 1;
                int byChange = edits[i - 1, j - 1] + (typed[i - 1] == word[j - 1] ? 0 : 1);
                edits[i, j] = Math.Min(byGap, byChange);
                if (i > 1 && j > 1 && typed[i - 1] == word[j - 2] && typed[i - 2] == word[j - 1])
                {
                    edits[i, j] = Math.Min(edits[i, j], edits[i - 2, j - 2] + 1);
                }
            }
        }

        return edits[typed.Length, word.Length];
    }
}
