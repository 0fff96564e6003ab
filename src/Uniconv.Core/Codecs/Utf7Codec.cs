namespace Uniconv.Codecs;

/// <summary>UTF-7 (RFC 2152), and its variant for IMAP mailbox names (RFC 3501).</summary>
internal sealed class Utf7Codec(bool isImap) : Codec
{
    private readonly byte _shift = (byte)(isImap ? '&' : '+');

    private ReadOnlySpan<byte> Digits => isImap
        ? "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+,"u8
        : "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"u8;

    public override Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        byte first = source[0];
        if (state.IsShifted)
        {
            if (Digits.Contains(first))
            {
                return ReadShifted(source, isFinalBlock, ref state);
            }

            state = default;
            return first == '-' ? Unit.Control(1) : isImap && first >= 0x80 ? Unit.Invalid(1) : Unit.Control(0);
        }

        if (first != _shift)
        {
            return first < 0x80 ? new(first, 1) : Unit.Invalid(1);
        }

        if (source.Length < 2)
        {
            return Unit.Truncated(1, isFinalBlock);
        }

        state.IsShifted = Digits.Contains(source[1]);
        return state.IsShifted ? Unit.Control(1) : source[1] == '-' ? new(_shift, 2) : Unit.Invalid(1);
    }

    public override int Finish(Span<byte> destination, ref CodecState state) => Unshift(destination, withDash: true, ref state);

    protected override int WriteUnit(int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state)
    {
        int size = 0;
        if (IsDirect(codePoint) || (codePoint == _shift && !state.IsShifted))
        {
            size = Unshift(destination, withDash: isImap || codePoint == '-' || Digits.Contains((byte)codePoint), ref state);
            destination[size++] = (byte)codePoint;
            return codePoint == _shift ? size + Copy("-"u8, destination[size..]) : size;
        }

        if (!state.IsShifted)
        {
            destination[size++] = _shift;
            state.IsShifted = true;
        }

        (ulong bits, int count) = codePoint <= 0xFFFF
            ? ((uint)codePoint, 16)
            : ((uint)((Surrogates.HighOf(codePoint) << 16) | Surrogates.LowOf(codePoint)), 32);
        bits |= (ulong)state.Pending << count;
        for (count += state.PendingLength; count >= 6; count -= 6)
        {
            destination[size++] = Digits[(int)(bits >> (count - 6)) & 0x3F];
        }

        (state.Pending, state.PendingLength) = ((uint)bits & ((1u << count) - 1), count);
        return size;
    }

    // The same choice as glibc: the characters that RFC 2152 makes optional are encoded.
    private bool IsDirect(int codePoint) => isImap
        ? codePoint is >= 0x20 and < 0x7F
        : codePoint < 0x80 && (char.IsAsciiLetterOrDigit((char)codePoint) || "'(),-./:? \t\r\n"u8.Contains((byte)codePoint));

    private int Unshift(Span<byte> destination, bool withDash, ref CodecState state)
    {
        int size = 0;
        if (state.PendingLength > 0)
        {
            destination[size++] = Digits[(int)(state.Pending << (6 - state.PendingLength))];
        }

        if (state.IsShifted && withDash)
        {
            destination[size++] = (byte)'-';
        }

        state = default;
        return size;
    }

    // Digits are taken only when they complete a character, so that a cut-off one is reported with its bytes.
    private Unit ReadShifted(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        (uint bits, int count, int length) = (state.Pending, state.PendingLength, 0);
        int value = TakeSixteen(source, ref length, ref bits, ref count);
        if (Surrogates.IsHigh(value))
        {
            (uint, int, int) afterHigh = (bits, count, length);
            int low = TakeSixteen(source, ref length, ref bits, ref count);
            if (low >= 0 && !Surrogates.IsLow(low))
            {
                (bits, count, length) = afterHigh;
            }
            else
            {
                value = low < 0 ? low : Surrogates.Join(value, low);
            }
        }

        bool needsMore = value < 0 || bits != 0;
        if (needsMore && length == source.Length && !isFinalBlock)
        {
            return Unit.Truncated(length, isFinalBlock);
        }

        (state.Pending, state.PendingLength) = (bits, count);
        bool isCutOff = needsMore && (length == source.Length || !Digits.Contains(source[length]));
        return isCutOff || Surrogates.IsAny(value) ? Unit.Invalid(length) : new(value, length);
    }

    private int TakeSixteen(ReadOnlySpan<byte> source, ref int length, ref uint bits, ref int count)
    {
        for (; count < 16; count += 6, length++)
        {
            if (length == source.Length || Digits.IndexOf(source[length]) is not (>= 0 and int digit))
            {
                return -1;
            }

            bits = (bits << 6) | (uint)digit;
        }

        count -= 16;
        int unit = (int)(bits >> count);
        bits &= (1u << count) - 1;
        return unit;
    }
}
