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

        if (!state.IsShifted)
        {
            return Unit.OfCode(narrow.Root[source[0]], 1);
        }

        if (source.Length < 2)
        {
            return Unit.Truncated(1, isFinalBlock);
        }

        bool hasControl = source[0] < 0x40 || source[1] < 0x40;
        return hasControl ? Unit.Invalid(1) : Unit.OfCode(wide.ValueOf((uint)((source[0] << 8) | source[1])), 2);
    }

    public override int Finish(Span<byte> destination, ref CodecState state) =>
        Shift(false, [ShiftIn], destination, ref state);

    protected override int WriteUnit(
        int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state)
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

        bool isWide = code > 0xFF;
        int size = Shift(isWide, [isWide ? ShiftOut : ShiftIn], destination, ref state);
        return size + WriteCode((uint)code, destination[size..]);
    }
}
