using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Detection.Statistics;

/// <summary>Picks from a sample the words on which encodings differ, and those that only tell the language.</summary>
internal static class Words
{
    private const int LongestWord = 120;
    private const int MostAsciiWords = 40;

    /// <summary>
    /// Distinct words with high bytes, each with the byte on either side, one to a line. Past the bound only words
    /// with a byte not yet seen are taken, so that every difference between two code pages gets a say.
    /// </summary>
    public static byte[] WithHighBytes(ReadOnlySpan<byte> sample, int bound, bool coversEveryByte)
    {
        using var words = new ByteBuffer();
        HashSet<int> taken = [];
        Span<byte> counts = stackalloc byte[256];
        counts.Clear();
        for (int end = 0; (coversEveryByte || words.Length < bound) && sample[end..].IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int skipped;)
        {
            int start = end + skipped;
            end = start + 1;
            while (start > 0 && end - start < 24 && char.IsAsciiLetter((char)sample[start - 1]))
            {
                start--;
            }

            // A digit or punctuation after a high byte may be the second half of a character.
            while (end < sample.Length && (sample[end] >= 0x80 || char.IsAsciiLetter((char)sample[end]) || (sample[end] >= 0x30 && sample[end - 1] >= 0x80)))
            {
                end++;
            }

            ReadOnlySpan<byte> word = WithoutRepeats(sample[start..Math.Min(end, start + Math.Min(bound, LongestWord))]);
            if ((words.Length < bound || (words.Length < 3 * bound && HasRareByte(word, counts))) && taken.Add(HashOf(word)))
            {
                words.Append([start > 0 && sample[start - 1] is > 0x20 and < 0x7F ? sample[start - 1] : (byte)' ']);
                words.Append(word);
                words.Append([end < sample.Length && sample[end] is > 0x20 and < 0x7F ? sample[end] : (byte)' ', (byte)'\n']);
                foreach (byte value in word)
                {
                    counts[value] = (byte)Math.Min(counts[value] + 1, 0xFF);
                }
            }
        }

        return words.Span.ToArray();
    }

    /// <summary>Distinct ASCII words outside of markup, each followed by a space.</summary>
    public static List<string> InAscii(ReadOnlySpan<byte> sample)
    {
        List<string> words = [];
        sample = sample[..Math.Min(sample.Length, 4096)];
        bool isInTag = false;
        for (int start = 0, end = 0; start < sample.Length && words.Count < MostAsciiWords; start = ++end)
        {
            while (end < sample.Length && (sample[end] >= 0x80 || char.IsAsciiLetter((char)sample[end])))
            {
                end++;
            }

            bool isInName = (start > 0 && "/_&=.\\"u8.Contains(sample[start - 1])) || (end < sample.Length && "/_=>"u8.Contains(sample[end]));
            if (end - start is >= 2 and <= 16 && !isInTag && !isInName && Ascii.IsValid(sample[start..end])
                && Encoding.ASCII.GetString(sample[start..end]) + " " is string word && !words.Contains(word))
            {
                words.Add(word);
            }

            isInTag = end < sample.Length && (sample[end] == '<' || (isInTag && sample[end] is not (byte)'>' and not (byte)'\n'));
        }

        return words;
    }

    // Saying one thing many times is no more evidence. The periods are even, to keep double-byte characters whole.
    private static ReadOnlySpan<byte> WithoutRepeats(ReadOnlySpan<byte> word)
    {
        for (int period = 2; 2 * period < word.Length; period += 2)
        {
            if (word[period..].SequenceEqual(word[..^period]))
            {
                return word[..Math.Max(period, Math.Min(word.Length & ~1, 6))];
            }
        }

        return word;
    }

    private static bool HasRareByte(ReadOnlySpan<byte> word, ReadOnlySpan<byte> counts)
    {
        foreach (byte value in word)
        {
            if (value >= 0x80 && counts[value] < 2)
            {
                return true;
            }
        }

        return false;
    }

    // Not HashCode, whose seed differs from run to run.
    private static int HashOf(ReadOnlySpan<byte> word)
    {
        int hash = word.Length;
        foreach (byte value in word)
        {
            hash = (hash ^ value) * 0x01000193;
        }

        return hash;
    }
}
