using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>HZ (RFC 1843): GB 2312 in seven bits, between <c>~{</c> and <c>~}</c>.</summary>
internal sealed class HzCodec : Codec
{
    private readonly Iso2022Set _chinese = new("", "gb2312-1980", 2);

    public override Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        byte first = source[0];
        if (first >= 0x80 || (first != '~' && (!state.IsShifted || first <= 0x20)))
        {
            return first >= 0x80 ? Unit.Invalid(1) : new(first, 1);
        }

        if (source.Length < 2)
        {
            return Unit.Truncated(1, isFinalBlock);
        }

        byte second = source[1];
        if (first != '~')
        {
            return second is <= 0x20 or >= 0x7F ? Unit.Invalid(1)
                : _chinese.ValueOf((uint)((first << 8) | second)) is not CodeTable.Missing and int value ? new(value, 2)
                : Unit.Invalid(2);
        }

        if (second == (state.IsShifted ? '}' : '{'))
        {
            state.IsShifted = !state.IsShifted;
            return Unit.Control(2);
        }

        return state.IsShifted ? Unit.Invalid(1) : second == '~' ? new('~', 2) : second == '\n' ? Unit.Control(2) : Unit.Invalid(1);
    }

    public override int Finish(Span<byte> destination, ref CodecState state) => Shift(false, destination, ref state);

    protected override int WriteUnit(int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state)
    {
        long code = codePoint == '~' ? 0x7E7E : codePoint < 0x80 ? codePoint : _chinese.CodeOf(text, codePoint, ref length);
        if (code == CodeTable.Missing)
        {
            return Unmappable;
        }

        int size = Shift(codePoint >= 0x80, destination, ref state);
        return size + WriteCode((uint)code, destination[size..]);
    }

    private static int Shift(bool toChinese, Span<byte> destination, ref CodecState state)
    {
        int size = state.IsShifted == toChinese ? 0 : Copy(toChinese ? "~{"u8 : "~}"u8, destination);
        state.IsShifted = toChinese;
        return size;
    }
}
