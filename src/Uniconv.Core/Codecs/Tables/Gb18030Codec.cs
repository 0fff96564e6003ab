using Uniconv.Codecs.Kernels;
using Uniconv.Data;
using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>GB18030: a table of one- and two-byte codes, and four-byte codes that number the rest of Unicode.</summary>
internal sealed class Gb18030Codec(string table) : TableCodec(CodeTable.Named(table))
{
    private const int BasicCodes = 39420;
    private const int FirstSupplementary = 189000;

    public override bool IsSingleByte => false;

    protected override bool HasOnlyPairs => false;

    protected override bool FitsFlatTables => false;

    protected override char[] FourByteCharacters => BasicCharacters;

    private static char[] BasicCharacters => field ??= ReadBasicCharacters();

    private static ushort[] BasicIndexes => field ??= InvertBasicCharacters();

    public override int MostBytesPerChar => 4;

    public override Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        if (source.Length < 2 || !IsLeadByte(source[0]) || !char.IsAsciiDigit((char)source[1]))
        {
            return base.ReadUnit(source, isFinalBlock, ref state);
        }

        if (source.Length < 4)
        {
            return source.Length == 2 || IsLeadByte(source[2]) ? Unit.Truncated(1, isFinalBlock) : Unit.Invalid(1);
        }

        if (!IsLeadByte(source[2]) || !char.IsAsciiDigit((char)source[3]))
        {
            return Unit.Invalid(1);
        }

        int index = FourByteCodes.IndexOf((source[0] << 8) | source[1], (source[2] << 8) | source[3]);
        if (index < BasicCodes)
        {
            return new(BasicCharacters[index], 4);
        }

        bool isSupplementary = index is >= FirstSupplementary and < FirstSupplementary + 0x100000;
        return isSupplementary ? new(index - FirstSupplementary + 0x10000, 4) : Unit.Invalid(4);
    }

    protected override int WriteUnit(
        int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state)
    {
        int size = base.WriteUnit(codePoint, text, ref length, destination, ref state);
        if (size != Unmappable)
        {
            return size;
        }

        int index = codePoint > 0xFFFF ? codePoint - 0x10000 + FirstSupplementary : BasicIndexes[codePoint] - 1;
        return index < 0 ? Unmappable : WriteIndex(index, destination);
    }

    private static bool IsLeadByte(byte value) => value is >= 0x81 and <= 0xFE;

    private static int WriteIndex(int index, Span<byte> destination)
    {
        destination[3] = (byte)('0' + (index % 10));
        destination[2] = (byte)(0x81 + (index / 10 % 126));
        destination[1] = (byte)('0' + (index / 1260 % 10));
        destination[0] = (byte)(0x81 + (index / 12600));
        return 4;
    }

    private static char[] ReadBasicCharacters()
    {
        char[] characters = new char[BasicCodes];
        PackedReader runs = EmbeddedData.Part("tables.bin", "gb18030-runs");
        int index = 0;
        for (int count = runs.Count(); count > 0; count--)
        {
            int character = runs.Count();
            for (int end = index + runs.Count(); index < end; index++)
            {
                characters[index] = (char)character++;
            }
        }

        return characters;
    }

    private static ushort[] InvertBasicCharacters()
    {
        ushort[] indexes = new ushort[0x10000];
        for (int index = 0; index < BasicCodes; index++)
        {
            indexes[BasicCharacters[index]] = (ushort)(index + 1);
        }

        return indexes;
    }
}
