using System.Buffers;
using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Encodings;

/// <summary>A codec as an <see cref="Encoder"/>. A call that counts or throws leaves the state as it was.</summary>
internal sealed class CodecEncoder(Codec codec) : Encoder
{
    /// <summary>More bytes of UTF-8, and so more characters, than one code stands for or depends on.</summary>
    public const int MostHeld = 2 * Codec.LongestUnit;

    // In characters. The text and the codes of a chunk stay in the nearest caches.
    private const int Chunk = 8 * 1024;

    private Carry _carry = Carry.None;

    public override void Reset() => _carry = Carry.None;

    public override int GetByteCount(char[] chars, int index, int count, bool flush) =>
        GetByteCount(ArrayPart.Of(chars, index, count), flush);

    public override int GetByteCount(ReadOnlySpan<char> chars, bool flush)
    {
        var outlet = new Outlet<byte>([]) { Counts = true };
        Run(chars, flush, ref outlet, out _);
        return outlet.Written;
    }

    public override int GetBytes(char[] chars, int charIndex, int charCount, byte[] bytes, int byteIndex, bool flush) =>
        GetBytes(ArrayPart.Of(chars, charIndex, charCount), ArrayPart.From(bytes, byteIndex), flush);

    public override int GetBytes(ReadOnlySpan<char> chars, Span<byte> bytes, bool flush)
    {
        var outlet = new Outlet<byte>(bytes);
        Carry after = Run(chars, flush, ref outlet, out _);
        outlet.ThrowIfTooSmall(mayStop: false, nameof(bytes));
        _carry = after;
        return outlet.Written;
    }

    public override void Convert(
        char[] chars,
        int charIndex,
        int charCount,
        byte[] bytes,
        int byteIndex,
        int byteCount,
        bool flush,
        out int charsUsed,
        out int bytesUsed,
        out bool completed)
    {
        Span<char> source = ArrayPart.Of(chars, charIndex, charCount);
        Convert(source, ArrayPart.Of(bytes, byteIndex, byteCount), flush, out charsUsed, out bytesUsed, out completed);
    }

    public override void Convert(
        ReadOnlySpan<char> chars,
        Span<byte> bytes,
        bool flush,
        out int charsUsed,
        out int bytesUsed,
        out bool completed)
    {
        var outlet = new Outlet<byte>(bytes);
        Carry after = Run(chars, flush, ref outlet, out charsUsed);
        outlet.ThrowIfTooSmall(mayStop: true, nameof(bytes));
        _carry = after;
        bytesUsed = outlet.Written;
        completed = !outlet.IsFull;
    }

    private Carry Run(ReadOnlySpan<char> chars, bool flush, ref Outlet<byte> outlet, out int used)
    {
        CodecState state = _carry.State;
        char[] held = _carry.Held;
        outlet.TryPut(_carry.Owed);
        used = 0;
        if (held.Length > 0)
        {
            int taken = Math.Min(chars.Length, 2 * MostHeld);
            char[] joined = [.. held, .. chars[..taken]];
            int read = Encode(joined, flush && taken == chars.Length, -held.Length, ref state, ref outlet);
            if (read < held.Length)
            {
                used = outlet.IsFull ? 0 : taken;
                return new(state, joined[read..(held.Length + used)], outlet.Owed);
            }

            used = read - held.Length;
        }

        used += Encode(chars[used..], flush, used, ref state, ref outlet);
        if (outlet.IsFull)
        {
            return new(state, [], outlet.Owed);
        }

        if (!flush)
        {
            char[] unfinished = chars[used..].ToArray();
            used = chars.Length;
            return new(state, unfinished, []);
        }

        CodecState finished = state;
        Span<byte> ending = stackalloc byte[Codec.LongestUnit];
        bool isFinished = outlet.TryPut(ending[..codec.Finish(ending, ref finished)]);
        return new(isFinished ? default : state, [], outlet.Owed);
    }

    // Returns how much was read. The index is that of the source's start, for the fallback.
    private int Encode(
        ReadOnlySpan<char> source, bool isFinal, int index, ref CodecState state, ref Outlet<byte> outlet)
    {
        using var scratch = new ByteBuffer();
        int read = 0;
        while (read < source.Length && !outlet.IsFull)
        {
            read += EncodeDirectly(source[read..], scratch, ref outlet);
            int worthReading = Math.Clamp(outlet.Room, 2 * MostHeld, Chunk);
            ReadOnlySpan<char> chunk = source.Slice(read, Math.Min(source.Length - read, worthReading));
            bool isLast = isFinal && read + chunk.Length == source.Length;
            Span<byte> text = scratch.Room(3 * chunk.Length);
            bool endsAtLoneSurrogate =
                Utf16Text.ToUtf8(chunk, text, isLast, out int length) == OperationStatus.InvalidData;
            int count;
            if (endsAtLoneSurrogate && length == 0)
            {
                count = TrySubstitute(chunk[0], index + read, ref state, ref outlet) ? 1 : 0;
            }
            else
            {
                count = EncodeText(text[..length], isLast || endsAtLoneSurrogate, index + read, ref state, ref outlet);
            }

            if (count == 0)
            {
                break;
            }

            read += count;
        }

        return read;
    }

    // Returns how much the codec took without UTF-8 in between.
    private int EncodeDirectly(ReadOnlySpan<char> source, ByteBuffer scratch, ref Outlet<byte> outlet)
    {
        int read = 0;
        while (true)
        {
            Span<byte> codes = scratch.Room(3 * Chunk)[..Math.Min(3 * Chunk, outlet.Room)];
            (int count, int size) = codec.EncodeChars(source[read..], codes);
            if (count == 0)
            {
                return read;
            }

            outlet.TryPut(codes[..size]);
            read += count;
        }
    }

    // Returns the number of characters read.
    private int EncodeText(
        ReadOnlySpan<byte> text, bool isComplete, int index, ref CodecState state, ref Outlet<byte> outlet)
    {
        using var scratch = new ByteBuffer();
        Span<byte> codes = scratch.Room(text.Length + (2 * Codec.LongestUnit));
        int safe = isComplete ? text.Length : codec.SafeLength(text, text.Length);
        int at = 0;
        int count = 0;
        while (!outlet.IsFull && (at < safe || text.Length - at > MostHeld))
        {
            // With just this much room a codec takes one step, which may look at all the text.
            bool takesOneStep = at >= safe || outlet.Room <= Codec.LongestUnit;
            CodecState after = state;
            CodecResult result = takesOneStep
                ? codec.Encode(text[at..], codes[..Codec.LongestUnit], ref after, useKernels: false)
                : codec.Encode(text[at..safe], codes[..Math.Min(codes.Length, outlet.Room)], ref after);
            if (!outlet.TryPut(codes[..result.Written]))
            {
                break;
            }

            state = after;
            count += Utf16Text.LengthOf(text.Slice(at, result.Read));
            at += result.Read;
            if (result.Status == CodecStatus.Bad && !outlet.IsFull)
            {
                Rune unmappable = Utf8Text.RuneAt(text, at);
                if (TrySubstitute(unmappable.Value, index + count, ref state, ref outlet))
                {
                    count += unmappable.Utf16SequenceLength;
                    at += unmappable.Utf8SequenceLength;
                }
            }
        }

        return count;
    }

    private bool TrySubstitute(int codePoint, int index, ref CodecState state, ref Outlet<byte> outlet)
    {
        byte[] text = Encoding.UTF8.GetBytes(Substitute(codePoint, index));
        using var scratch = new ByteBuffer();
        Span<byte> codes = scratch.Room((text.Length + 1) * Codec.LongestUnit);
        CodecState after = state;
        CodecResult result = codec.Encode(text, codes, ref after, useKernels: false);
        if (result.Status != CodecStatus.Done)
        {
            throw new ArgumentException($"The encoding lacks U+{codePoint:X4}, and the fallback's text for it too.");
        }

        if (!outlet.TryPut(codes[..result.Written]))
        {
            return false;
        }

        state = after;
        return true;
    }

    private string Substitute(int codePoint, int index)
    {
        EncoderFallbackBuffer fallback = FallbackBuffer;
        if (codePoint > char.MaxValue)
        {
            fallback.Fallback((char)Surrogates.HighOf(codePoint), (char)Surrogates.LowOf(codePoint), index);
        }
        else
        {
            fallback.Fallback((char)codePoint, index);
        }

        var substitute = new StringBuilder();
        while (fallback.Remaining > 0)
        {
            substitute.Append(fallback.GetNextChar());
        }

        fallback.Reset();
        return substitute.ToString();
    }

    /// <summary>What one call leaves to the next.</summary>
    private readonly record struct Carry(CodecState State, char[] Held, byte[] Owed)
    {
        public static Carry None => new(default, [], []);
    }
}
