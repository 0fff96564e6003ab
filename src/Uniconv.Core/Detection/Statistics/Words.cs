using Uniconv.Codecs.Kernels;
using Uniconv.Detection.Model;

namespace Uniconv.Detection.Statistics;

/// <summary>A run of letters and high bytes, which each reading makes its own text of.</summary>
/// <param name="Bytes">The run.</param>
/// <param name="Context">The ASCII around it.</param>
/// <param name="Line">The index of its line in the sample.</param>
/// <param name="Weight">How much it counts. Bytes that other words have shown say less each time.</param>
internal readonly record struct Word(ReadOnlyMemory<byte> Bytes, Context Context, int Line, float Weight);

/// <summary>Picks distinct words from all over a sample: a few from each line, and each with a new byte.</summary>
internal static class Words
{
    public const int Longest = 48;

    public static List<Word> In(IReadOnlyList<KeptLine> lines, Weights weights)
    {
        List<Word> words = new(Math.Min(2 * lines.Count, Limits.SampleWords));
        List<int> taken = new(words.Capacity);
        Span<byte> uses = stackalloc byte[256];
        ByteSet unused = ByteSet.High;
        int loneBytes = 0;
        int wordsPerLine = Math.Max(1, Limits.SampleWords / Math.Max(1, lines.Count));
        for (int index = 0; index < lines.Count; index++)
        {
            ReadOnlyMemory<byte> line = lines[index].Text;
            int enough = words.Count + wordsPerLine;
            for (int end = 0; line.Span[end..].IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int skipped;)
            {
                if (words.Count >= enough && unused.IndexIn(line.Span[end..]) < 0)
                {
                    break;
                }

                int start = StartOfWord(line.Span, end + skipped);
                end = EndOfWord(line.Span, end + skipped);
                ReadOnlyMemory<byte> bytes = line[start..Math.Min(end, start + Longest)];
                int earlierUses = UsesOfRarest(bytes.Span, uses);
                bool isWanted = words.Count < enough || earlierUses == 0;
                if (isWanted && HashOf(bytes.Span) is var hash && !taken.Contains(hash))
                {
                    taken.Add(hash);
                    Context context = ContextOf(line.Span[..start], line.Span[(start + bytes.Length)..]);
                    float weight = weights.WordScale * MathF.Pow(1 + earlierUses, -weights.RepeatDamping);
                    weight *= bytes.Length == 1 ? MathF.Pow(++loneBytes, -weights.ListDamping) : 1;
                    words.Add(new(bytes, context, index, weight));
                    CountUses(bytes.Span, uses, ref unused);
                }
            }
        }

        return words;
    }

    /// <summary>For encodings that do not agree on ASCII: the start of the input, in pieces.</summary>
    public static List<Word> OfAll(ReadOnlyMemory<byte> head, Weights weights)
    {
        List<Word> words = [];
        var context = new Context(Symbol.AsciiWord, IsSpacedBefore: true, After: null, IsSpacedAfter: false);
        for (int start = 0; start < head.Length && words.Count < Limits.SampleWords; start += Longest)
        {
            words.Add(new(head[start..Math.Min(head.Length, start + Longest)], context, 0, weights.EbcdicScale));
        }

        return words;
    }

    private static int StartOfWord(ReadOnlySpan<byte> line, int high)
    {
        int start = high;
        while (start > 0 && high - start < Longest / 2 && char.IsAsciiLetter((char)line[start - 1]))
        {
            start--;
        }

        return start;
    }

    private static int EndOfWord(ReadOnlySpan<byte> line, int high)
    {
        int end = high + 1;
        for (; end < line.Length; end++)
        {
            // A digit or punctuation after a high byte may be the second half of a character.
            bool mayBeTrail = line[end] >= '0' && line[end - 1] >= 0x80;
            if (line[end] < 0x80 && !mayBeTrail && !char.IsAsciiLetter((char)line[end]))
            {
                break;
            }
        }

        return end;
    }

    private static Context ContextOf(ReadOnlySpan<byte> before, ReadOnlySpan<byte> after)
    {
        ReadOnlySpan<byte> left = before.TrimEnd(" \t"u8);
        ReadOnlySpan<byte> right = after.TrimStart(" \t"u8);
        bool isSpacedBefore = left.Length < before.Length;
        bool isSpacedAfter = right.Length < after.Length;

        // What a high byte is depends on the reading, and letters that touch the word were cut from it.
        Symbol previous = left is [.., < 0x80 and byte last] ? CharacterClass.Of((char)last).Symbol : Symbol.Line;
        Symbol next = right is [< 0x80 and byte first, ..] ? CharacterClass.Of((char)first).Symbol : Symbol.Line;
        bool isCutShort = !isSpacedAfter && (right is [>= 0x80, ..] || next == Symbol.AsciiWord);
        isSpacedBefore |= previous == Symbol.AsciiWord;
        return new(previous, isSpacedBefore, isCutShort ? null : next, isSpacedAfter);
    }

    private static int UsesOfRarest(ReadOnlySpan<byte> word, ReadOnlySpan<byte> uses)
    {
        int fewest = byte.MaxValue;
        foreach (byte value in word)
        {
            fewest = Math.Min(fewest, value < 0x80 ? byte.MaxValue : uses[value]);
        }

        return fewest;
    }

    // A byte counts once in each word.
    private static void CountUses(ReadOnlySpan<byte> word, Span<byte> uses, ref ByteSet unused)
    {
        Span<byte> before = stackalloc byte[Longest];
        for (int at = 0; at < word.Length; at++)
        {
            before[at] = uses[word[at]];
        }

        for (int at = 0; at < word.Length; at++)
        {
            uses[word[at]] = (byte)Math.Min(before[at] + 1, byte.MaxValue);
            unused.Remove(word[at]);
        }
    }

    // Not HashCode, whose seed differs from run to run. Words that differ in a digit are one.
    private static int HashOf(ReadOnlySpan<byte> word)
    {
        int hash = word.Length;
        foreach (byte value in word)
        {
            hash = (hash ^ (char.IsAsciiDigit((char)value) ? '0' : value)) * 0x01000193;
        }

        return hash;
    }
}
