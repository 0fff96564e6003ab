using System.Buffers;
using System.Text;

namespace Uniconv.Detection.Statistics;

/// <summary>Picks the words that tell a sample's language, but not its encoding.</summary>
internal static class AsciiWords
{
    private const int Reach = 6 * 1024;
    private const int MostWords = 32;
    private const int Shortest = 2;
    private const int Longest = 16;

    private static readonly SearchValues<byte> Letters =
        SearchValues.Create("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"u8);

    /// <summary>
    /// Distinct words outside of markup. Those on lines with a high byte come first: the rest may be code.
    /// </summary>
    public static List<byte[]> In(ReadOnlySpan<byte> sample)
    {
        sample = sample[..Math.Min(sample.Length, Reach)];
        List<byte[]> words = [];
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

    private static void AddFrom(ReadOnlySpan<byte> line, List<byte[]> words)
    {
        bool isInTag = false;
        int end = 0;
        while (words.Count < MostWords && line[end..].IndexOfAny(Letters) is >= 0 and int skipped)
        {
            ReadOnlySpan<byte> gap = line.Slice(end, skipped);
            isInTag = gap.LastIndexOfAny("<>"u8) is >= 0 and int bracket ? gap[bracket] == '<' : isInTag;

            int start = end + skipped;
            end = line[start..].IndexOfAnyExcept(Letters) is >= 0 and int length ? start + length : line.Length;
            byte before = start > 0 ? line[start - 1] : (byte)' ';
            byte after = end < line.Length ? line[end] : (byte)' ';
            if (!isInTag && IsPlainWord(before, line[start..end], after) && !Has(words, line[start..end]))
            {
                words.Add(line[start..end].ToArray());
            }
        }
    }

    private static bool Has(List<byte[]> words, ReadOnlySpan<byte> word)
    {
        foreach (byte[] known in words)
        {
            if (word.SequenceEqual(known))
            {
                return true;
            }
        }

        return false;
    }

    private static bool IsPlainWord(byte before, ReadOnlySpan<byte> word, byte after)
    {
        if (word.Length is < Shortest or > Longest || before >= 0x80 || after >= 0x80)
        {
            return false;
        }

        bool touchesDigit = char.IsAsciiDigit((char)before) || char.IsAsciiDigit((char)after);
        bool isInName = "/_&=.\\%$"u8.Contains(before) || "/_=>("u8.Contains(after);
        return !touchesDigit && !isInName;
    }
}
