using System.Buffers.Binary;
using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static Uniconv.Codecs.Kernels.Simd;

namespace Uniconv.Codecs.Kernels;

/// <summary>Decodes double-byte text that has long runs of one kind: of ASCII, or of two-byte codes.</summary>
internal static unsafe class RunKernel
{
    // Returns after this many bytes, so that the caller can check whether the text is still of that kind.
    private const int MaxLength = 32 * 1024;

    private const uint SmallestThreeByteEntry = 3 << 24;

    /// <summary>
    /// For text that is mostly ASCII, such as markup. Runs of ASCII are copied with vectors, and the codes between them
    /// are looked up one at a time.
    /// </summary>
    public static (int Read, int Written) ToUtf8(ReadOnlySpan<byte> source, Span<byte> destination, DecodingTable table)
    {
        // Allowing three output bytes for each input byte lets one bound check cover both spans.
        int length = Math.Min(MaxLength, Math.Min(source.Length, destination.Length / 3) - (2 * Bytes));
        if (length <= 0)
        {
            return default;
        }

        fixed (byte* sourceStart = source, start = destination)
        fixed (uint* entries = table.Entries)
        {
            byte* from = sourceStart;
            byte* to = start;
            byte* end = sourceStart + length;
            while (from < end)
            {
                Vector<byte> bytes = Vector.Load(from);
                bytes.Store(to);
                uint high = Mask(bytes);
                if (high == 0)
                {
                    from += Bytes;
                    to += Bytes;
                    continue;
                }

                uint ascii = (uint)BitOperations.TrailingZeroCount(high);
                from += ascii;
                to += ascii;
                do
                {
                    uint entry = entries[PairAt(from)];
                    if (entry >= SmallestThreeByteEntry)
                    {
                        // Advancing by a constant lets the CPU start on the next code before this entry is loaded.
                        Unsafe.WriteUnaligned(to, entry);
                        to += 3;
                        from += 2;
                        continue;
                    }

                    if (entry == 0)
                    {
                        entry = FourByteCodes.EntryOf(PairAt(from), PairAt(from + 2), table.FourByteCharacters);
                        if (entry == 0)
                        {
                            return ((int)(from - sourceStart), (int)(to - start));
                        }

                        from += 2;
                    }

                    to = FlatEntries.Put(entry, to);
                    from += 2;
                }
                while (*from >= 0x80 && from < end);
            }

            return ((int)(from - sourceStart), (int)(to - start));
        }
    }

    /// <summary>For prose. Eight codes at a time are written as characters of three bytes, and checked after.</summary>
    public static (int Read, int Written) DenseToUtf8(
        ReadOnlySpan<byte> source, Span<byte> destination, DecodingTable table)
    {
        const int Step = 16;
        int length = Math.Min(MaxLength, Math.Min(source.Length, destination.Length / 3) - (2 * Step));
        fixed (byte* sourceStart = source, start = destination)
        fixed (uint* entries = table.Entries)
        {
            byte* from = sourceStart;
            byte* to = start;
            uint entry = 1;
            while (entry != 0 && from - sourceStart < length)
            {
                // With a NUL before it, a code of one byte would pass for a pair.
                uint common = PutFour(from, entries, to) & PutFour(from + 8, entries, to + 12);
                bool hasNul = Vector128.EqualsAny(Vector128.Load(from), Vector128<byte>.Zero);
                if (common >= SmallestThreeByteEntry && !hasNul)
                {
                    from += Step;
                    to += 3 * Step / 2;
                    continue;
                }

                for (byte* end = from + Step; entry != 0 && from < end; to = FlatEntries.Put(entry, to))
                {
                    bool isPair = entries[*from] == 0 && *from != 0;
                    entry = entries[isPair ? PairAt(from) : *from];
                    from += entry == 0 ? 0 : isPair ? 2 : 1;
                }
            }

            return ((int)(from - sourceStart), (int)(to - start));
        }
    }

    // Returns the bits that all four entries have.
    [MethodImpl(Inline)]
    private static uint PutFour(byte* from, uint* entries, byte* to)
    {
        uint first = entries[PairAt(from)];
        uint second = entries[PairAt(from + 2)];
        uint third = entries[PairAt(from + 4)];
        uint fourth = entries[PairAt(from + 6)];
        Unsafe.WriteUnaligned(to, first);
        Unsafe.WriteUnaligned(to + 3, second);
        Unsafe.WriteUnaligned(to + 6, third);
        Unsafe.WriteUnaligned(to + 9, fourth);
        return first & second & third & fourth;
    }

    [MethodImpl(Inline)]
    private static ushort PairAt(byte* from) => BinaryPrimitives.ReverseEndianness(Unsafe.ReadUnaligned<ushort>(from));
}
