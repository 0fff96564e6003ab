using System.Text;

namespace Uniconv.Detection.Statistics;

/// <summary>Picks the words that tell a sample's language, but not its encoding.</summary>
internal static class AsciiWords
{
    private const int Reach = 6 * 1024;
    private const int MostWords = 32;
    private const int Shortest = 2;
    private const int Longest = 16;

    /// <summary>Distinct words outside of markup. Those on lines with a high byte come first: the rest may be code.</summary>
    public static List<string> In(ReadOnlySpan<byte> sample)
    {
        sample = sample[..Math.Min(sample.Length, Reach)];
        List<string> words = [];
        foreach (bool wantsAsciiLines in (ReadOnlySpan<bool>)[false, true])
        {
            foreach (Range line in sample.Split((byte)'\n'))
            {
                if (words.Count < MostWords && Ascii.IsValid(sample[line]) == wantsAsciiLines)
                {
                    AddFrom(sample[line], words);
                }
            }
        }

        return words;
    }

    private static void AddFrom(ReadOnlySpan<byte> line, List<string> words)
    {
        bool isInTag = false;
        for (int start = 0; start < line.Length && words.Count < MostWords;)
        {
            int end = start;
            while (end < line.Length && (line[end] >= 0x80 || char.IsAsciiLetter((char)line[end])))
            {
                end++;
            }

            byte before = start > 0 ? line[start - 1] : (byte)' ';
            byte after = end < line.Length ? line[end] : (byte)' ';
            if (!isInTag && IsPlainWord(before, line[start..end], after))
            {
                string word = Encoding.ASCII.GetString(line[start..end]);
                if (!words.Contains(word))
                {
                    words.Add(word);
                }
            }

            isInTag = after == '<' || (isInTag && after != '>');
            start = end + 1;
        }
    }

    private static bool IsPlainWord(byte before, ReadOnlySpan<byte> word, byte after)
    {
        if (word.Length is < Shortest or > Longest || !Ascii.IsValid(word))
        {
            return false;
        }

        bool touchesDigit = char.IsAsciiDigit((char)before) || char.IsAsciiDigit((char)after);
        bool isInName = "/_&=.\\%$"u8.Contains(before) || "/_=>("u8.Contains(after);
        return !touchesDigit && !isInName;
    }
}
