using System.Numerics;
using System.Runtime.CompilerServices;
using static Uniconv.Codecs.Kernels.Simd;

namespace Uniconv.Codecs.Kernels;

/// <summary>
/// A set of bytes from 0x80 up that can be searched for by vectors while it shrinks. It is a bitmap in which the low
/// nibble selects a byte, and the high one a bit.
/// </summary>
[InlineArray(16)]
internal unsafe struct ByteSet
{
    private byte _first;

    public static ByteSet High
    {
        get
        {
            ByteSet all = default;
            ((Span<byte>)all).Fill(byte.MaxValue);
            return all;
        }
    }

    /// <summary>The set as <see cref="Outside"/> takes it. Only for where vectors are supported.</summary>
    public readonly Vector<byte> Row
    {
        [MethodImpl(Inline)]
        get
        {
            fixed (byte* row = &_first)
            {
                return LoadRow(row);
            }
        }
    }

    private static ReadOnlySpan<byte> BitOfHighNibble => [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128];

    /// <summary>All ones for each high byte that is not in the set. The result for ASCII means nothing.</summary>
    [MethodImpl(Inline)]
    public static Vector<byte> Outside(Vector<byte> row, Vector<byte> values)
    {
        Vector<byte> highNibbles = Vector.AsVectorByte(Vector.AsVectorUInt16(values) >>> 4) & new Vector<byte>(0x0F);
        Vector<byte> bits = Vector.AsVectorByte(new Vector<ulong>(0x8040_2010_0804_0201));
        Vector<byte> members = Lookup(row, values & new Vector<byte>(0x0F)) & Lookup(bits, highNibbles);
        return Vector.Equals(members, Vector<byte>.Zero);
    }

    public readonly bool Has(byte value) => (this[value & 0x0F] & BitOfHighNibble[value >> 4]) != 0;

    public void Remove(byte value) => this[value & 0x0F] &= (byte)~BitOfHighNibble[value >> 4];

    /// <summary>The index of the first byte that is in the set, or -1.</summary>
    public readonly int IndexIn(ReadOnlySpan<byte> bytes)
    {
        if (!IsSupported || bytes.Length < Bytes)
        {
            int index = 0;
            while (index < bytes.Length && !Has(bytes[index]))
            {
                index++;
            }

            return index < bytes.Length ? index : -1;
        }

        Vector<byte> row = Row;
        fixed (byte* start = bytes)
        {
            // The last vector overlaps the one before it.
            int last = bytes.Length - Bytes;
            for (int at = 0; ; at += Bytes)
            {
                int from = Math.Min(at, last);
                Vector<byte> values = Vector.Load(start + from);
                uint found = Mask(Vector.AndNot(values, Outside(row, values)));
                if (found != 0 || at >= last)
                {
                    return found == 0 ? -1 : from + BitOperations.TrailingZeroCount(found);
                }
            }
        }
    }
}
