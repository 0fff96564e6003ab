using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Text;
using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>
/// Converts between one encoding and UTF-8: span in, span out, and bad input as a result. A family defines one
/// character in each direction, which is the truth; its vector kernels only hurry over clean stretches.
/// </summary>
internal abstract partial class Codec
{
    /// <summary>Room for the longest output of one step, escapes included.</summary>
    public const int LongestUnit = 16;

    protected const int Unmappable = -1;

    /// <summary>Going this far without vectors after each stop keeps input that is full of errors cheap.</summary>
    protected const int ScalarStretch = 32;

    /// <summary>Below this size, filling the kernels' flat tables takes longer than they save.</summary>
    protected const int WorthKernel = 8192;

    /// <summary>Whether bytes below 80 are always ASCII when they start a character.</summary>
    public bool IsAsciiCompatible { get; protected init; }

    /// <summary>Whether blocks can be converted without knowing what came before.</summary>
    public bool IsStateless { get; protected init; }

    /// <summary>Whether the bytes 0D and 0A are CR and LF wherever they stand.</summary>
    public virtual bool HasLiteralLineEnds => IsAsciiCompatible;

    /// <summary>Whether writing a line feed always leaves the encoder in its initial state.</summary>
    public virtual bool ResetsAtLineFeed => false;

    /// <summary>
    /// Whether the kernels begin with a <see cref="ScalarStretch"/> of their own, quicker than the one here.
    /// </summary>
    protected bool KernelsStartScalar { get; init; }

    /// <summary>The tables in which one code stands for several characters.</summary>
    protected virtual CodeTable? SequenceTable => null;

    /// <summary>
    /// Whether the code of a character can depend on the next ones, so that cuts need <see cref="SafeLength"/>.
    /// </summary>
    public virtual bool HasSequences => SequenceTable is { HasSequences: true };

    /// <summary>
    /// Writes whole characters for as long as they fit, so a short destination finds the offset of a character.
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
        int kernelAt = FirstKernelPlace(useKernels);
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
                kernelAt = read + (KernelsStartScalar ? 1 : ScalarStretch);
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

    /// <summary>Moves the state past the bad bytes that <paramref name="source"/> starts with.</summary>
    public void PassBad(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        if (!IsStateless)
        {
            ReadUnit(source, isFinalBlock, ref state);
        }
    }

    /// <summary>Encodes valid UTF-8 that was cut where <see cref="SafeLength"/> allows.</summary>
    public CodecResult Encode(
        ReadOnlySpan<byte> text, Span<byte> destination, ref CodecState state, bool useKernels = true)
    {
        int read = 0;
        int written = 0;
        int kernelAt = FirstKernelPlace(useKernels);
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
                kernelAt = read + (KernelsStartScalar ? 1 : ScalarStretch);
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
    /// A kernel of a stateless codec for .NET's characters, which saves going through UTF-8. It converts any number
    /// of leading characters, but no bad one, and may scribble on the rest of the destination.
    /// </summary>
    public virtual (int Read, int Written) EncodeChars(ReadOnlySpan<char> chars, Span<byte> destination) => default;

    /// <inheritdoc cref="EncodeChars"/>
    public virtual (int Read, int Written) DecodeChars(ReadOnlySpan<byte> source, Span<char> chars) => default;

    /// <summary>Writes what returns the output to its initial state, at most <see cref="LongestUnit"/> bytes.</summary>
    public virtual int Finish(Span<byte> destination, ref CodecState state) => 0;

    /// <summary>
    /// The length of a start of <paramref name="source"/> that decodes the same whatever follows; 0 if none is known.
    /// </summary>
    public virtual int IndependentLength(ReadOnlySpan<byte> source) => 0;

    /// <summary>
    /// <see cref="IndependentLength"/> for a codec with state, which is moved to that place without decoding.
    /// </summary>
    public virtual int SkipToKnownState(ReadOnlySpan<byte> source, ref CodecState state) => 0;

    /// <summary>
    /// The last place up to <paramref name="limit"/> where cutting the text splits no sequence that has a code.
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
    /// The text of a sample, or null if it is invalid. A character cut off at its end is left out unless it is final.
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

    /// <summary>The text of a value that <see cref="ReadUnit"/> took from a table's sequences.</summary>
    public virtual ReadOnlySpan<byte> SequenceOf(int value, CodecState state) => SequenceTable!.Sequence(value);

    protected static int Copy(ReadOnlySpan<byte> bytes, Span<byte> destination)
    {
        bytes.CopyTo(destination);
        return bytes.Length;
    }

    /// <summary>Enters or leaves the shifted state, by the given command, unless the output is there already.</summary>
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
    /// Writes the character that <paramref name="text"/> starts with, and returns the size, or <see cref="Unmappable"/>
    /// with the state unchanged. A codec that takes following characters along raises <paramref name="length"/>.
    /// </summary>
    protected abstract int WriteUnit(
        int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state);

    /// <summary>
    /// Converts any number of leading characters, but no bad one. It may scribble on the rest of the destination.
    /// </summary>
    protected virtual (int Read, int Written) DecodeKernel(
        ReadOnlySpan<byte> source, Span<byte> destination, ref CodecState state) => default;

    /// <inheritdoc cref="DecodeKernel"/>
    protected virtual (int Read, int Written) EncodeKernel(
        ReadOnlySpan<byte> text, Span<byte> destination, ref CodecState state) => default;

    // The few ASCII bytes before the next other one, which among many errors is all that a kernel would find.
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

    private int FirstKernelPlace(bool useKernels)
    {
        if (!useKernels)
        {
            return int.MaxValue;
        }

        return KernelsStartScalar ? 0 : ScalarStretch;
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
