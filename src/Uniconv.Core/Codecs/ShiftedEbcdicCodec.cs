using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>IBM's CJK host code pages: single bytes, and double ones between SO and SI.</summary>
internal sealed class ShiftedEbcdicCodec(CodeTable narrow, CodeTable wide) : Codec
{
    private const byte ShiftOut = 0x0E;
    private const byte ShiftIn = 0x0F;

    protected override CodeTable SequenceTable => wide;

    public override Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        if (source[0] is ShiftOut or ShiftIn)
        {
            state.IsShifted = source[0] == ShiftOut;
            return Unit.Control(1);
        }

        if (state.IsShifted && (source.Length < 2 || source[0] < 0x40 || source[1] < 0x40))
        {
            return source.Length < 2 ? Unit.Truncated(1, isFinalBlock) : Unit.Invalid(1);
        }

        (int value, int length) = state.IsShifted ? (wide.ValueOf((uint)((source[0] << 8) | source[1])), 2) : (narrow.Root[source[0]], 1);
        return value == CodeTable.Missing ? Unit.Invalid(length) : new(value, length);
    }

    public override int Finish(Span<byte> destination, ref CodecState state) => Shift(false, destination, ref state);

    protected override int WriteUnit(int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state)
    {
        long code = wide.CodeOf(text, codePoint, ref length);
        if (length == Utf8Text.LengthOf(codePoint) && narrow.CodeOf(codePoint) is >= 0 and long single)
        {
            code = single;
        }

        if (code == CodeTable.Missing)
        {
            return Unmappable;
        }

        int size = Shift(code > 0xFF, destination, ref state);
        return size + WriteCode((uint)code, destination[size..]);
    }

    private static int Shift(bool toWide, Span<byte> destination, ref CodecState state)
    {
        int size = state.IsShifted == toWide ? 0 : Copy([toWide ? ShiftOut : ShiftIn], destination);
        state.IsShifted = toWide;
        return size;
    }
}
