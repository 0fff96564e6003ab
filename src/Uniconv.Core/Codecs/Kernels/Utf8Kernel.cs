using System.Numerics;
using System.Runtime.CompilerServices;
using static Uniconv.Codecs.Kernels.Simd;

namespace Uniconv.Codecs.Kernels;

/// <summary>Checks and counts UTF-8.</summary>
internal static unsafe class Utf8Kernel
{
    /// <summary>The length of a start of <paramref name="source"/> that is whole, valid characters. It may stop a little early.</summary>
    public static int Validate(ReadOnlySpan<byte> source)
    {
        if (!IsSupported || source.Length < 2 * Bytes)
        {
            return 0;
        }

        fixed (byte* start = source)
        {
            // Each byte is judged with the three before it, so the first vector is checked in a padded copy.
            byte* padded = stackalloc byte[2 * Bytes];
            Vector<byte>.Zero.Store(padded);
            Vector.Load(start).Store(padded + Bytes);
            if (Errors(padded + Bytes) != Vector<byte>.Zero)
            {
                return 0;
            }

            byte* at = start + Bytes;
            for (byte* last = start + source.Length - (2 * Bytes); at <= last; at += 2 * Bytes)
            {
                if (!IsAscii(Vector.Load(at - 3) | Vector.Load(at) | Vector.Load(at + Bytes)) && (Errors(at) | Errors(at + Bytes)) != Vector<byte>.Zero)
                {
                    break;
                }
            }

            return Utf8Text.StartBefore(source, (int)(at - start));
        }
    }

    public static int CountCharacters(ReadOnlySpan<byte> text) => text.Length - CountInRange(text, 0x80, 0xBF);

    public static int CountInRange(ReadOnlySpan<byte> bytes, byte first, byte last)
    {
        int count = 0;
        int at = 0;
        for (; IsSupported && at <= bytes.Length - Bytes; at += Bytes)
        {
            Vector<byte> offsets = new Vector<byte>(bytes[at..]) - new Vector<byte>(first);
            count += BitOperations.PopCount(Mask(Vector.LessThanOrEqual(offsets, new Vector<byte>((byte)(last - first)))));
        }

        foreach (byte value in bytes[at..])
        {
            count += value >= first && value <= last ? 1 : 0;
        }

        return count;
    }

    /// <summary>Where the first byte that is not ASCII, or is ESC, stands; -1 if there is none.</summary>
    public static int IndexOfHighOrEscape(ReadOnlySpan<byte> source)
    {
        int at = 0;
        fixed (byte* start = source)
        {
            for (var escape = new Vector<byte>(0x1B); IsSupported && at <= source.Length - (2 * Bytes); at += 2 * Bytes)
            {
                (Vector<byte> first, Vector<byte> second) = (Vector.Load(start + at), Vector.Load(start + at + Bytes));
                if (!IsAscii(first | second | Vector.Equals(first, escape) | Vector.Equals(second, escape)))
                {
                    break;
                }
            }
        }

        while (at < source.Length && source[at] is < 0x80 and not 0x1B)
        {
            at++;
        }

        return at < source.Length ? at : -1;
    }

    [MethodImpl(Inline)]
    private static Vector<byte> Errors(byte* at)
    {
        Vector<byte> current = Vector.Load(at);
        Vector<byte> previous = Vector.Load(at - 1);
        Vector<byte> owed = Over(previous, 0xBF) | Over(Vector.Load(at - 2), 0xDF) | Over(Vector.Load(at - 3), 0xEF);
        Vector<byte> misplaced = Vector.Equals(owed, Vector<byte>.Zero) ^ Starts(current);
        Vector<byte> neverUsed = Over(current, 0xF4) | Is(current & new Vector<byte>(0xFE), 0xC0);

        // After E0 and F0 a low second byte is overlong; after ED and F4 a high one is a surrogate or too large.
        Vector<byte> belowA0 = Below(current, 0xA0);
        Vector<byte> below90 = Below(current, 0x90);
        Vector<byte> outOfRange = Vector.Equals(previous, (belowA0 & new Vector<byte>(0x0D)) ^ new Vector<byte>(0xED))
            | Vector.Equals(previous, (below90 & new Vector<byte>(0x04)) ^ new Vector<byte>(0xF4));
        return misplaced | neverUsed | outOfRange;
    }

    private static Vector<byte> Over(Vector<byte> bytes, byte limit) => Vector.SubtractSaturate(bytes, new Vector<byte>(limit));

    private static Vector<byte> Is(Vector<byte> bytes, byte value) => Vector.Equals(bytes, new Vector<byte>(value));

    // Signed, and so true only for continuation bytes.
    private static Vector<byte> Below(Vector<byte> bytes, byte limit) =>
        Vector.AsVectorByte(Vector.LessThan(Vector.AsVectorSByte(bytes), new Vector<sbyte>((sbyte)limit)));
}
