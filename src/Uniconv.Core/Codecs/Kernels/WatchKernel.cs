using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using static Uniconv.Codecs.Kernels.Simd;

namespace Uniconv.Codecs.Kernels;

/// <summary>Searches a long input for the few bytes that could contradict its detected encoding.</summary>
internal static unsafe class WatchKernel
{
    /// <summary>
    /// The index of the first byte that is in the set, or that starts a non-ASCII run which looks like UTF-8; otherwise
    /// -1.
    /// </summary>
    public static int IndexOfNotable(ReadOnlySpan<byte> bytes, in ByteSet set)
    {
        if (!IsSupported || bytes.Length < Bytes + 4)
        {
            return IndexOfNotable(bytes, 0, set);
        }

        if (IsNotable(bytes, 0, set))
        {
            return 0;
        }

        Vector<byte> row = set.Row;
        fixed (byte* start = bytes)
        {
            // Each byte is tested with one before it and three after it. The last vector overlaps the one before it.
            byte* last = start + bytes.Length - Bytes - 3;
            byte* at = start + 1;
            uint found = 0;
            for (int step = 1; at < last && (found = Notables(at, row)) == 0; step++)
            {
                // The cheaper test is tried only now and then, since it is wasted on other scripts.
                at += Bytes;
                while (step % 16 == 0 && at + (4 * Bytes) < last && AreUsual(at, row))
                {
                    at += 4 * Bytes;
                }
            }

            if (found == 0)
            {
                at = last;
                found = Notables(at, row);
            }

            return found == 0
                ? IndexOfNotable(bytes, bytes.Length - 3, set)
                : (int)(at - start) + BitOperations.TrailingZeroCount(found);
        }
    }

    /// <summary>
    /// The length in bytes and the number of complete UTF-16 lines before the first 0x0A byte that is not part of a
    /// line feed.
    /// </summary>
    public static (int Length, int Lines) PlainWideLines(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        ReadOnlySpan<ushort> units = MemoryMarshal.Cast<byte, ushort>(bytes);
        ushort lineFeed = (ushort)(isBigEndian == BitConverter.IsLittleEndian ? 0x0A00 : 0x0A);
        int lines = 0;
        int at = 0;
        fixed (ushort* start = units)
        {
            for (; IsSupported && at <= units.Length - Units; at += Units)
            {
                Vector<ushort> values = Vector.Load(start + at);
                uint ends = Mask(Vector.AsVectorByte(Vector.Equals(values, All(lineFeed))));
                if ((Mask(Vector.Equals(Vector.AsVectorByte(values), new Vector<byte>(0x0A))) & ~ends) != 0)
                {
                    break;
                }

                lines += BitOperations.PopCount(ends) / 2;
            }
        }

        for (; at < units.Length && (units[at] == lineFeed || !bytes.Slice(2 * at, 2).Contains((byte)0x0A)); at++)
        {
            lines += units[at] == lineFeed ? 1 : 0;
        }

        return (2 * (units[..at].LastIndexOf(lineFeed) + 1), lines);
    }

    /// <summary>A bit for each of up to 32 bytes that is NUL.</summary>
    [MethodImpl(Inline)]
    public static uint NulsIn(ReadOnlySpan<byte> bytes)
    {
        if (bytes.Length == Vector256<byte>.Count)
        {
            return Vector256.IsZero(Vector256.Create(bytes)).ExtractMostSignificantBits();
        }

        uint nuls = 0;
        for (int at = 0; at < bytes.Length; at++)
        {
            nuls |= (bytes[at] == 0 ? 1u : 0) << at;
        }

        return nuls;
    }

    /// <summary>Counts UTF-16 surrogates that lack their other half. It may miss those near either end.</summary>
    public static int CountLoneSurrogates(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        int lone = 0;
        fixed (byte* start = bytes)
        {
            for (int at = 0; IsSupported && at <= bytes.Length - Bytes - 4; at += Bytes)
            {
                // Each pair of neighbours in which only one is its half of a pair has a lone surrogate.
                Vector<ushort> first = Swapped(Vector.Load((ushort*)(start + at)), isBigEndian) & All(0xFC00);
                Vector<ushort> second = Swapped(Vector.Load((ushort*)(start + at + 2)), isBigEndian) & All(0xFC00);
                Vector<ushort> isLone = Vector.Equals(first, All(0xD800)) ^ Vector.Equals(second, All(0xDC00));
                lone += BitOperations.PopCount(Mask(Vector.AsVectorByte(isLone))) / 2;
            }
        }

        return lone;
    }

    private static int IndexOfNotable(ReadOnlySpan<byte> bytes, int at, in ByteSet set)
    {
        while (at < bytes.Length && (bytes[at] < 0x80 || !IsNotable(bytes, at, set)))
        {
            at++;
        }

        return at < bytes.Length ? at : -1;
    }

    private static bool IsNotable(ReadOnlySpan<byte> bytes, int at, in ByteSet set)
    {
        bool startsRun = at == 0 || bytes[at - 1] < 0x80;
        return set.Has(bytes[at]) || (startsRun && bytes[at..]
            is [>= 0xE0, >= 0x80 and < 0xC0, >= 0x80 and < 0xC0, ..]
            or [>= 0xC2 and < 0xE0, >= 0x80 and < 0xC0]
            or [>= 0xC2 and < 0xE0, >= 0x80 and < 0xC0, < 0x80, ..]
            or [>= 0xC2 and < 0xE0, >= 0x80 and < 0xC0, _, >= 0x80 and < 0xC0, ..]);
    }

    [MethodImpl(Inline)]
    private static uint Notables(byte* at, Vector<byte> set)
    {
        Vector<byte> values = Vector.Load(at);
        return Mask(Vector.AndNot(values, ByteSet.Outside(set, values)) | StartLikeUtf8(at));
    }

    // A cheaper test of four vectors, which Western text passes: it has few continuation bytes after a high byte.
    [MethodImpl(Inline)]
    private static bool AreUsual(byte* at, Vector<byte> set) =>
        IsAscii(UnusualIn(at, set) | UnusualIn(at + Bytes, set)
            | UnusualIn(at + (2 * Bytes), set) | UnusualIn(at + (3 * Bytes), set));

    [MethodImpl(Inline)]
    private static Vector<byte> UnusualIn(byte* at, Vector<byte> set)
    {
        Vector<byte> values = Vector.Load(at);
        return values & (~ByteSet.Outside(set, values) | IsContinuation(Vector.Load(at + 1)));
    }

    // The result is in the top bit of each byte.
    [MethodImpl(Inline)]
    private static Vector<byte> StartLikeUtf8(byte* at)
    {
        Vector<byte> first = Vector.Load(at);
        Vector<byte> third = Vector.Load(at + 2);
        Vector<byte> isLong = Vector.GreaterThanOrEqual(first, new Vector<byte>(0xE0));
        Vector<byte> continues = Select(isLong, IsContinuation(third), ~third | IsContinuation(Vector.Load(at + 3)));
        Vector<byte> isLead = Vector.GreaterThanOrEqual(first, new Vector<byte>(0xC2));
        return ~Vector.Load(at - 1) & isLead & IsContinuation(Vector.Load(at + 1)) & continues;
    }

    [MethodImpl(Inline)]
    private static Vector<byte> IsContinuation(Vector<byte> bytes) => bytes & ~(bytes + bytes);
}
