using System.Runtime.InteropServices;

namespace Uniconv.Detection.Statistics;

/// <summary>Where a word is, with what stands before and after it.</summary>
internal readonly record struct Word(int ContextStart, int Start, int End, int ContextEnd);

/// <summary>The distinct words of a sample on which encodings differ, each with the ASCII around it.</summary>
internal sealed class Words
{
    /// <summary>So few high bytes say little of their script.</summary>
    public const int FewBytes = 6;

    private const int LongestWord = 96;
    private const int LongestAsciiStart = 24;
    private const int ManyBytes = 640;
    private const int MostBytes = 1920;
    private const int MostBytesOfAll = 2560;
    private const int ShortestList = 6;

    // Saying one thing many times is no more evidence. Past the bound only the rarest bytes are looked for, so
    // that every difference between two code pages gets a say.
    private const int WordsPerByte = 8;
    private const int WordsPerByteWhenFull = 2;

    private readonly List<byte> _bytes = [];
    private readonly List<Word> _words = [];
    private readonly byte[] _wordsWith = new byte[256];
    private readonly HashSet<byte> _singles = [];
    private int _repeatedSingles;

    // No word is wanted for its ASCII.
    private Words() => _wordsWith.AsSpan(0, 0x80).Fill(byte.MaxValue);

    public ReadOnlySpan<byte> Bytes => CollectionsMarshal.AsSpan(_bytes);

    public ReadOnlySpan<Word> All => CollectionsMarshal.AsSpan(_words);

    /// <summary>The number of high bytes in all of them.</summary>
    public int HighBytes { get; private set; }

    /// <summary>Whether they are mostly single bytes, and many different ones: a table of characters.</summary>
    public bool IsList => _singles.Count >= ShortestList && 3 * _singles.Count >= 2 * (HighBytes - _repeatedSingles);

    public bool AreMostlyHigh => 2 * HighBytes > _bytes.Count;

    public bool AreSingle => _singles.Count + _repeatedSingles == HighBytes;

    public static bool IsSingle(ReadOnlySpan<byte> word) => word is [>= 0x80] or [>= 0x80, < (byte)'A'];

    public static Words In(ReadOnlySpan<byte> sample)
    {
        sample = sample.IndexOf("SAUCE00"u8) is > 0 and int record ? sample[..record] : sample;
        sample = sample.Contains((byte)0x1B) ? TerminalCodes.RemovedFrom(sample) : sample;
        var words = new Words();
        HashSet<int> taken = [];
        int end = 0;
        while (words._bytes.Count < MostBytes && words.NextHighByte(sample, end) is >= 0 and int high)
        {
            int start = StartOfWord(sample, high);
            end = EndOfWord(sample, high);
            ReadOnlySpan<byte> word = sample[start..Math.Min(end, start + LongestWord)];
            if (words.IndexOfWanted(word) >= 0 && taken.Add(HashOf(word)))
            {
                words.Add(sample[..start], word, sample[(start + word.Length)..]);
            }
        }

        return words;
    }

    /// <summary>For encodings that do not agree on ASCII: the start of the input, in pieces.</summary>
    public static Words OfAll(ReadOnlySpan<byte> head)
    {
        var words = new Words();
        for (int start = 0; start < Math.Min(head.Length, MostBytesOfAll); start += LongestWord)
        {
            ReadOnlySpan<byte> piece = head.Slice(start, Math.Min(LongestWord, head.Length - start));
            words._bytes.AddRange(piece);
            words._words.Add(new(start, start, start + piece.Length, start + piece.Length));
            words.HighBytes += piece.Length;
        }

        return words;
    }

    private static int StartOfWord(ReadOnlySpan<byte> sample, int high)
    {
        int start = high;
        while (start > 0 && high - start < LongestAsciiStart && char.IsAsciiLetter((char)sample[start - 1]))
        {
            start--;
        }

        // The letter of \n or %s belongs to the program.
        bool followsEscape = start > 0 && start < high && sample[start - 1] is (byte)'\\' or (byte)'%'
            && "nrtsd"u8.Contains(sample[start]);
        return followsEscape ? start + 1 : start;
    }

    private static int EndOfWord(ReadOnlySpan<byte> sample, int high)
    {
        int end = high + 1;
        for (; end < sample.Length; end++)
        {
            // A digit or punctuation after a high byte may be the second half of a character.
            bool mayBeTrail = sample[end] >= '0' && sample[end - 1] >= 0x80;
            if (sample[end] < 0x80 && !mayBeTrail && !char.IsAsciiLetter((char)sample[end]))
            {
                break;
            }
        }

        return end;
    }

    private static bool IsBlank(byte value) => value is (byte)' ' or (byte)'\t';

    // A word across a space is only known to be a word.
    private static byte AsContext(byte value) => value >= 0x80 || char.IsAsciiLetter((char)value) ? (byte)'a' : value;

    // Not HashCode, whose seed differs from run to run.
    private static int HashOf(ReadOnlySpan<byte> word)
    {
        int hash = word.Length;
        foreach (byte value in word)
        {
            hash = (hash ^ (char.IsAsciiDigit((char)value) ? '0' : value)) * 0x01000193;
        }

        return hash;
    }

    // The first high byte of a word, past those words that surely have no wanted byte; -1 if there is none.
    private int NextHighByte(ReadOnlySpan<byte> sample, int from)
    {
        if (IndexOfWanted(sample[from..]) is not (>= 0 and int wanted))
        {
            return -1;
        }

        int start = from + sample.Slice(from, wanted).LastIndexOfAnyInRange((byte)0, (byte)('0' - 1)) + 1;
        return start + sample[start..].IndexOfAnyInRange((byte)0x80, (byte)0xFF);
    }

    private int IndexOfWanted(ReadOnlySpan<byte> bytes)
    {
        int enough = _bytes.Count < ManyBytes ? WordsPerByte : WordsPerByteWhenFull;
        ReadOnlySpan<byte> wordsWith = _wordsWith;
        for (int at = 0; at < bytes.Length; at++)
        {
            if (wordsWith[bytes[at]] < enough)
            {
                return at;
            }
        }

        return -1;
    }

    private void Add(ReadOnlySpan<byte> before, ReadOnlySpan<byte> word, ReadOnlySpan<byte> after)
    {
        int contextStart = _bytes.Count;
        AddBefore(before);
        int start = _bytes.Count;
        AddWithoutRepeats(word);
        int end = _bytes.Count;
        AddAfter(after);
        _words.Add(new(contextStart, start, end, _bytes.Count));
        bool isSingle = IsSingle(word);
        _repeatedSingles += isSingle && !_singles.Add(word[0]) ? 1 : 0;
        foreach (byte value in Bytes[start..end])
        {
            _wordsWith[value] = (byte)Math.Min(_wordsWith[value] + 1, byte.MaxValue);
            HighBytes += value >> 7;
        }
    }

    private void AddBefore(ReadOnlySpan<byte> before)
    {
        ReadOnlySpan<byte> trimmed = before.TrimEnd(" \t"u8);
        byte last = trimmed.IsEmpty ? (byte)'\n' : AsContext(trimmed[^1]);
        bool isSpaced = trimmed.Length < before.Length;
        _bytes.Add(last == 'a' && !isSpaced ? (byte)'\n' : last);
        if (isSpaced)
        {
            _bytes.Add((byte)' ');
        }
    }

    private void AddAfter(ReadOnlySpan<byte> after)
    {
        ReadOnlySpan<byte> trimmed = after.TrimStart(" \t"u8);
        bool isSpaced = !after.IsEmpty && IsBlank(after[0]);
        if (isSpaced)
        {
            _bytes.Add((byte)' ');
        }

        // Otherwise the word was cut short.
        byte next = trimmed.IsEmpty ? (byte)'\n' : AsContext(trimmed[0]);
        if (isSpaced || next != 'a')
        {
            _bytes.Add(next);
        }
    }

    // Bytes are left out two at a time, to keep double-byte characters whole.
    private void AddWithoutRepeats(ReadOnlySpan<byte> word)
    {
        for (int at = 0; at < word.Length; at++)
        {
            bool repeats = at >= 4 && at + 2 <= word.Length && word[at] == word[at - 2]
                && word.Slice(at - 4, 4).SequenceEqual(word.Slice(at - 2, 4));
            if (repeats)
            {
                at++;
            }
            else
            {
                _bytes.Add(word[at]);
            }
        }
    }
}
