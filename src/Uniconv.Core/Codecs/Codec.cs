using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>
/// Converts between one encoding and UTF-8, from span to span. Bad input is reported in the result, not thrown. A
/// subclass defines how one character is read and written, which determines the result, and may add vector kernels as
/// fast paths for valid text.
/// </summary>
internal abstract partial class Codec
{
    /// <summary>The most bytes that one character can produce, including escape sequences.</summary>
    public const int LongestUnit = 16;

    protected const int Unmappable = -1;

    /// <summary>
    /// After a kernel stops, this many bytes are converted by scalar code, so that input with many errors does not pay
    /// for a kernel call at each one.
    /// </summary>
    protected const int ScalarLength = 32;

    /// <summary>For less input than this, building a kernel's tables costs more time than it saves.</summary>
    protected const int KernelThreshold = 8192;

    /// <summary>Whether a byte below 0x80 at the start of a character is always ASCII.</summary>
    public bool IsAsciiCompatible { get; protected init; }

    /// <summary>Whether blocks can be converted without knowing what came before.</summary>
    public bool IsStateless { get; protected init; }

    /// <summary>Whether its input can be cut at an ASCII line feed or space, and each piece read alone.</summary>
    public bool SplitsAtAscii => IsAsciiCompatible && IsStateless;

    /// <summary>Whether the bytes 0x0D and 0x0A always mean CR and LF, in any state and position.</summary>
    public virtual bool HasLiteralLineEnds => IsAsciiCompatible;

    /// <summary>Whether writing a line feed always leaves the encoder in its initial state.</summary>
    public virtual bool ResetsAtLineFeed => false;

    /// <summary>The most bytes for one UTF-16 code unit, with its escape sequences but not a one-time header.</summary>
    public virtual int MostBytesPerChar => LongestUnit;

    /// <summary>Whether the kernels start with a faster scalar loop of their own.</summary>
    protected bool KernelsStartScalar { get; init; }

    /// <summary>The table, if any, that may map one code to a sequence of several characters.</summary>
    protected virtual CodeTable? SequenceTable => null;

    /// <summary>
    /// Whether a character's code can depend on the characters after it, so that text must be split at
    /// <see cref="SafeLength"/>.
    /// </summary>
    public virtual bool HasSequences => SequenceTable is { HasSequences: true };

    /// <summary>
    /// Decodes to UTF-8. It writes as many whole characters as fit, so a caller can find a character's input offset by
    /// passing a short destination.
    /// </summary>
    public CodecResult Decode(
        ReadOnlySpan<byte> source,
        Span<byte> destination,
        bool isFinalBlock,
        ref CodecState state,
        bool useKernels = true)
    {
        int read = 0;
        int written = 0;
        int kernelAt = FirstKernelOffset(useKernels);
        while (read < source.Length)
        {
            if (read >= kernelAt)
            {
                int ascii = IsAsciiCompatible ? CopyShortAscii(source[read..], destination[written..]) : 0;
                if (ascii > 0)
                {
                    read += ascii;
                    written += ascii;
                    kernelAt = read + 1;
                    continue;
                }

                (int kernelRead, int kernelWritten) = DecodeKernel(source[read..], destination[written..], ref state);
                read += kernelRead;
                written += kernelWritten;
                kernelAt = read + (KernelsStartScalar ? 1 : ScalarLength);
                continue;
            }

            if (source[read] < 0x80 && IsAsciiCompatible && written < destination.Length)
            {
                destination[written++] = source[read++];
                continue;
            }

            CodecState before = state;
            (int value, int length) = ReadUnit(source[read..], isFinalBlock, ref state);
            if (value >= 0)
            {
                int size = WriteValue(value, destination[written..], state);
                if (size == 0)
                {
                    state = before;
                    return new(CodecStatus.DestinationFull, read, written);
                }

                written += size;
            }
            else if (value == Unit.RepairingValue)
            {
                return new(CodecStatus.Repairing, read, written, length);
            }
            else if (value != Unit.ControlValue)
            {
                state = before;
                CodecStatus status = value == Unit.InvalidValue ? CodecStatus.Bad : CodecStatus.NeedMoreData;
                return new(status, read, written, length);
            }

            read += length;
        }

        return new(CodecStatus.Done, read, written);
    }

    /// <summary>Updates the state for skipping the invalid bytes at the start of <paramref name="source"/>.</summary>
    public void PassBad(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        if (!IsStateless)
        {
            ReadUnit(source, isFinalBlock, ref state);
        }
    }

    /// <summary>Encodes valid UTF-8, which must end at a position that <see cref="SafeLength"/> allows.</summary>
    public CodecResult Encode(
        ReadOnlySpan<byte> text, Span<byte> destination, ref CodecState state, bool useKernels = true)
    {
        int read = 0;
        int written = 0;
        int kernelAt = FirstKernelOffset(useKernels);
        bool copiesAscii = IsAsciiCompatible && IsStateless;
        while (read < text.Length)
        {
            if (destination.Length - written < LongestUnit)
            {
                return new(CodecStatus.DestinationFull, read, written);
            }

            if (read >= kernelAt)
            {
                int ascii = copiesAscii ? CopyShortAscii(text[read..], destination[written..]) : 0;
                if (ascii > 0)
                {
                    read += ascii;
                    written += ascii;
                    kernelAt = read + 1;
                    continue;
                }

                (int kernelRead, int kernelWritten) = EncodeKernel(text[read..], destination[written..], ref state);
                read += kernelRead;
                written += kernelWritten;
                kernelAt = read + (KernelsStartScalar ? 1 : ScalarLength);
                continue;
            }

            if (text[read] < 0x80 && copiesAscii)
            {
                destination[written++] = text[read++];
                continue;
            }

            int codePoint = Utf8Text.Read(text, read, out int length);
            int size = WriteUnit(codePoint, text[read..], ref length, destination[written..], ref state);
            if (size == Unmappable)
            {
                return new(CodecStatus.Bad, read, written, Utf8Text.LengthOf(codePoint));
            }

            read += length;
            written += size;
        }

        return new(CodecStatus.Done, read, written);
    }

    /// <summary>
    /// A fast path for stateless codecs that converts UTF-16 directly, without going through UTF-8. It converts a valid
    /// prefix, possibly empty, and may overwrite the rest of the destination.
    /// </summary>
    public virtual (int Read, int Written) EncodeChars(ReadOnlySpan<char> chars, Span<byte> destination) => default;

    /// <inheritdoc cref="EncodeChars"/>
    public virtual (int Read, int Written) DecodeChars(ReadOnlySpan<byte> source, Span<char> chars) => default;

    /// <summary>A fast path for stateless codecs: the length of a valid prefix, not always the longest.</summary>
    public virtual int ValidPrefixLength(ReadOnlySpan<byte> source) => 0;

    /// <summary>Writes what returns the output to its initial state: at most <see cref="LongestUnit"/> bytes.</summary>
    public virtual int Finish(Span<byte> destination, ref CodecState state) => 0;

    /// <summary>The length of a prefix that decodes the same whatever follows it, or 0 if none is known.</summary>
    public virtual int IndependentLength(ReadOnlySpan<byte> source) => 0;

    /// <summary>
    /// Like <see cref="IndependentLength"/>, for a stateful codec. Also advances the state to the end of that prefix,
    /// without decoding it.
    /// </summary>
    public virtual int SkipToKnownState(ReadOnlySpan<byte> source, ref CodecState state) => 0;

    /// <summary>
    /// The last offset up to <paramref name="limit"/> at which the text can be split without breaking a sequence of
    /// characters that has a code of its own.
    /// </summary>
    public virtual int SafeLength(ReadOnlySpan<byte> text, int limit)
    {
        while (limit > 0 && SequenceTable is { } table)
        {
            int last = Utf8Text.StartBefore(text, limit);
            if (!table.IsInsideSequence(Utf8Text.RuneAt(text, last)))
            {
                break;
            }

            limit = last;
        }

        return limit;
    }

    public bool CanEncode(ReadOnlySpan<byte> text)
    {
        Span<byte> scratch = stackalloc byte[8 * LongestUnit];
        CodecState state = default;
        CodecResult result;
        do
        {
            result = Encode(text, scratch, ref state, useKernels: false);
            text = text[result.Read..];
        }
        while (result.Status == CodecStatus.DestinationFull);
        return result.Status == CodecStatus.Done;
    }

    /// <summary>
    /// Decodes a sample, or returns null if it is invalid. An incomplete last character is ignored unless this is the
    /// final block.
    /// </summary>
    public string? DecodeOrNull(ReadOnlySpan<byte> sample, bool isFinalBlock = true)
    {
        using var text = new ByteBuffer();
        CodecState state = default;
        CodecResult result;
        do
        {
            Span<byte> room = text.Room((3 * sample.Length) + LongestUnit);
            result = Decode(sample, room, isFinalBlock, ref state, useKernels: false);
            text.Length += result.Written;
            sample = sample[result.Read..];
        }
        while (result.Status == CodecStatus.DestinationFull);
        return result.Status == CodecStatus.Bad ? null : Encoding.UTF8.GetString(text.Span);
    }

    /// <summary>Reads the character, escape or invalid bytes that <paramref name="source"/> starts with.</summary>
    public abstract Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state);

    /// <summary>The UTF-8 text of a multi-character value that <see cref="ReadUnit"/> returned.</summary>
    public virtual ReadOnlySpan<byte> SequenceOf(int value, CodecState state) => SequenceTable!.Sequence(value);

    protected static int Copy(ReadOnlySpan<byte> bytes, Span<byte> destination)
    {
        bytes.CopyTo(destination);
        return bytes.Length;
    }

    /// <summary>A kernel that copies the leading ASCII, except for its last few characters.</summary>
    protected static (int Read, int Written) CopyAscii(ReadOnlySpan<byte> source, Span<byte> destination, int heldBack)
    {
        source = source[..Math.Min(source.Length, destination.Length)];
        int other = source.IndexOfAnyInRange((byte)0x80, (byte)0xFF);
        int length = Math.Max(0, (other < 0 ? source.Length : other) - heldBack);
        return (length, Copy(source[..length], destination));
    }

    /// <summary>Writes the command that enters or leaves the shifted state, unless already in that state.</summary>
    protected static int Shift(bool isShifted, ReadOnlySpan<byte> command, Span<byte> destination, ref CodecState state)
    {
        if (state.IsShifted == isShifted)
        {
            return 0;
        }

        state.IsShifted = isShifted;
        return Copy(command, destination);
    }

    protected static int WriteCode(uint code, Span<byte> destination)
    {
        int length = CodeTable.LengthOf(code);
        for (int i = length - 1; i >= 0; i--, code >>= 8)
        {
            destination[i] = (byte)code;
        }

        return length;
    }

    /// <summary>
    /// Encodes the first character of <paramref name="text"/> and returns the number of bytes written, or
    /// <see cref="Unmappable"/> with the state unchanged. A codec that also consumes following characters increases
    /// <paramref name="length"/>.
    /// </summary>
    protected abstract int WriteUnit(
        int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state);

    /// <summary>A fast path that converts a valid prefix, if any. It may overwrite the whole destination.</summary>
    protected virtual (int Read, int Written) DecodeKernel(
        ReadOnlySpan<byte> source, Span<byte> destination, ref CodecState state) => default;

    /// <inheritdoc cref="DecodeKernel"/>
    protected virtual (int Read, int Written) EncodeKernel(
        ReadOnlySpan<byte> text, Span<byte> destination, ref CodecState state) => default;

    // Copies leading ASCII if a non-ASCII byte follows within one vector; otherwise returns 0. In input with many
    // errors this avoids calling a kernel for only a few bytes.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int CopyShortAscii(ReadOnlySpan<byte> source, Span<byte> destination)
    {
        if (source.Length < Vector128<byte>.Count || destination.Length < Vector128<byte>.Count)
        {
            return 0;
        }

        var bytes = Vector128.Create(source);
        bytes.CopyTo(destination);
        return BitOperations.TrailingZeroCount(bytes.ExtractMostSignificantBits()) % 32;
    }

    private int FirstKernelOffset(bool useKernels)
    {
        if (!useKernels)
        {
            return int.MaxValue;
        }

        return KernelsStartScalar ? 0 : ScalarLength;
    }

    // Returns 0 if the text does not fit.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int WriteValue(int value, Span<byte> destination, CodecState state)
    {
        if (value < CodeTable.FirstSequence)
        {
            return Utf8Text.LengthOf(value) <= destination.Length ? Utf8Text.Write(value, destination) : 0;
        }

        ReadOnlySpan<byte> sequence = SequenceOf(value, state);
        return sequence.TryCopyTo(destination) ? sequence.Length : 0;
    }
}
