using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Uniconv.Encodings;

namespace Uniconv.Codecs.Kernels;

/// <summary>An entry of a flat table is up to three output bytes with their count in the fourth; zero sends the character to the scalar code.</summary>
internal static unsafe class FlatEntries
{
    public static uint ForCharacter(int codePoint)
    {
        Span<byte> entry = [0, 0, 0, 0];
        if (codePoint <= 0xFFFF)
        {
            entry[3] = (byte)Utf8Text.Write(codePoint, entry);
        }

        return BinaryPrimitives.ReadUInt32LittleEndian(entry);
    }

    /// <summary>Writes four bytes, of which the entry's own count.</summary>
    [MethodImpl(Simd.Inline)]
    public static byte* Put(uint entry, byte* to)
    {
        Unsafe.WriteUnaligned(to, entry);
        return to + (entry >> 24);
    }

    /// <summary>Writes all four entries, or none if one is a miss.</summary>
    [MethodImpl(Simd.Inline)]
    public static bool PutFour(uint first, uint second, uint third, uint fourth, ref byte* to)
    {
        if (first == 0 || second == 0 || third == 0 || fourth == 0)
        {
            return false;
        }

        to = Put(fourth, Put(third, Put(second, Put(first, to))));
        return true;
    }

    /// <summary>The code of each UTF-16 code unit.</summary>
    public static uint[] ForWriting(CodeTable table)
    {
        uint[] entries = new uint[0x10000];
        table.ForEachValue((value, code) =>
        {
            int length = CodeTable.LengthOf(code);
            if (value <= 0xFFFF && length <= 3)
            {
                entries[value] = (BinaryPrimitives.ReverseEndianness(code) >> (32 - (8 * length))) | ((uint)length << 24);
            }
        });
        table.ForEachValue((value, _) =>
        {
            if (value >= CodeTable.FirstSequence && Utf8Text.RuneAt(table.Sequence(value), 0) is { IsBmp: true } first)
            {
                entries[first.Value] = 0;
            }
        });
        return entries;
    }
}
