using Uniconv.Encodings;

namespace Uniconv.Detection.Statistics;

/// <summary>What statistics see of an input.</summary>
/// <param name="Lines">Lines with high bytes from all over it, in order.</param>
/// <param name="Head">Its start.</param>
/// <param name="Alphabet">The high bytes that it has; all of its bytes if it may be EBCDIC.</param>
/// <param name="IsValidIn">Whether all of it is valid in a CJK encoding.</param>
internal sealed record Sample(
    IReadOnlyList<KeptLine> Lines, ReadOnlyMemory<byte> Head, byte[] Alphabet, Func<TextEncoding, bool> IsValidIn)
{
    public bool MayBeEbcdic => Alphabet is [< 0x80, ..];

    /// <summary>Some lines alone. Invalid bytes in them count against a reading, but do not rule it out.</summary>
    public static Sample Of(IReadOnlyList<KeptLine> lines)
    {
        Span<bool> isSeen = stackalloc bool[256];
        foreach (KeptLine line in lines)
        {
            foreach (byte value in line.Bytes)
            {
                isSeen[value] = true;
            }
        }

        List<byte> alphabet = [];
        for (int value = 0x80; value < isSeen.Length; value++)
        {
            if (isSeen[value])
            {
                alphabet.Add((byte)value);
            }
        }

        return new(lines, Head: default, [.. alphabet], _ => true);
    }

    /// <summary>The same number for code pages that read it alike; null if the page lacks one of its bytes.</summary>
    public ulong? HashIn(ReadOnlySpan<char> singleBytes)
    {
        const ulong Prime = 0x100000001B3;
        ulong hash = SingleByteTable.SharesAscii(singleBytes) ? ulong.MaxValue : long.MaxValue;
        foreach (byte value in Alphabet)
        {
            char character = singleBytes[value];
            if (character == '\uFFFF')
            {
                return null;
            }

            hash = (hash ^ character) * Prime;
        }

        return hash;
    }

    /// <summary>Whether two encodings give the same text.</summary>
    public bool ReadsAlike(TextEncoding first, TextEncoding second)
    {
        if (first.SingleBytes.IsEmpty || second.SingleBytes.IsEmpty)
        {
            return first == second || (Candidates.Like(first) is { } like && like == Candidates.Like(second));
        }

        foreach (byte value in Alphabet)
        {
            if (first.SingleBytes[value] != second.SingleBytes[value])
            {
                return false;
            }
        }

        // The alphabet may leave out the bytes below 80, where EBCDIC differs.
        return SingleByteTable.SharesAscii(first.SingleBytes) == SingleByteTable.SharesAscii(second.SingleBytes);
    }
}
