using System.Runtime.InteropServices;
using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Encodings;

/// <summary>A codec as a <see cref="Decoder"/>. A call that counts or throws leaves the state as it was.</summary>
internal sealed class CodecDecoder(Codec codec) : Decoder
{
    /// <summary>More bytes than any unfinished character has.</summary>
    public const int MostHeld = 2 * Codec.LongestUnit;

    // The text of a chunk stays in the nearest cache.
    private const int Chunk = 16 * 1024;

    private Carry _carry = Carry.None;

    public override void Reset() => _carry = Carry.None;

    public override int GetCharCount(byte[] bytes, int index, int count) =>
        GetCharCount(bytes, index, count, flush: false);

    public override int GetCharCount(byte[] bytes, int index, int count, bool flush) =>
        GetCharCount(ArrayPart.Of(bytes, index, count), flush);

    public override int GetCharCount(ReadOnlySpan<byte> bytes, bool flush)
    {
        var outlet = new Outlet<char>([]) { Counts = true };
        Run(bytes, flush, ref outlet, out _);
        return outlet.Written;
    }

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex) =>
        GetChars(bytes, byteIndex, byteCount, chars, charIndex, flush: false);

    public override int GetChars(byte[] bytes, int byteIndex, int byteCount, char[] chars, int charIndex, bool flush) =>
        GetChars(ArrayPart.Of(bytes, byteIndex, byteCount), ArrayPart.From(chars, charIndex), flush);

    public override int GetChars(ReadOnlySpan<byte> bytes, Span<char> chars, bool flush)
    {
        var outlet = new Outlet<char>(chars);
        Carry after = Run(bytes, flush, ref outlet, out _);
        outlet.ThrowIfTooSmall(mayStop: false, nameof(chars));
        _carry = after;
        return outlet.Written;
    }

    public override void Convert(
        byte[] bytes,
        int byteIndex,
        int byteCount,
        char[] chars,
        int charIndex,
        int charCount,
        bool flush,
        out int bytesUsed,
        out int charsUsed,
        out bool completed)
    {
        Span<byte> source = ArrayPart.Of(bytes, byteIndex, byteCount);
        Convert(source, ArrayPart.Of(chars, charIndex, charCount), flush, out bytesUsed, out charsUsed, out completed);
    }

    public override void Convert(
        ReadOnlySpan<byte> bytes,
        Span<char> chars,
        bool flush,
        out int bytesUsed,
        out int charsUsed,
        out bool completed)
    {
        var outlet = new Outlet<char>(chars);
        Carry after = Run(bytes, flush, ref outlet, out bytesUsed);
        outlet.ThrowIfTooSmall(mayStop: true, nameof(chars));
        _carry = after;
        charsUsed = outlet.Written;
        completed = !outlet.IsFull;
    }

    private Carry Run(ReadOnlySpan<byte> bytes, bool flush, ref Outlet<char> outlet, out int used)
    {
        CodecState state = _carry.State;
        byte[] held = _carry.Held;
        outlet.TryPut(_carry.Owed);
        used = 0;
        if (held.Length > 0)
        {
            int taken = Math.Min(bytes.Length, MostHeld);
            byte[] joined = [.. held, .. bytes[..taken]];
            int read = Decode(joined, flush && taken == bytes.Length, -held.Length, ref state, ref outlet);
            if (read < held.Length)
            {
                used = outlet.IsFull ? 0 : taken;
                return new(state, joined[read..(held.Length + used)], outlet.Owed);
            }

            used = read - held.Length;
        }

        used += Decode(bytes[used..], flush, used, ref state, ref outlet);
        if (outlet.IsFull)
        {
            bool hasEnded = flush && used == bytes.Length;
            return new(hasEnded ? default : state, [], outlet.Owed);
        }

        byte[] unfinished = bytes[used..].ToArray();
        used = bytes.Length;
        return flush ? Carry.None : new(state, unfinished, []);
    }

    // Returns how much was read. The index is that of the source's start, for the fallback.
    private int Decode(
        ReadOnlySpan<byte> source, bool isFinal, int index, ref CodecState state, ref Outlet<char> outlet)
    {
        using var scratch = new ByteBuffer();
        Span<byte> text = scratch.Room(Chunk);
        int read = outlet.IsFull ? 0 : DecodeDirectly(source, MemoryMarshal.Cast<byte, char>(text), ref outlet);
        while (read < source.Length && !outlet.IsFull)
        {
            // A byte of UTF-8 never gives more than one character.
            CodecResult result = codec.Decode(source[read..], text[..Math.Min(Chunk, outlet.Room)], isFinal, ref state);
            ReadOnlySpan<byte> decoded = text[..result.Written];
            outlet.Advance(outlet.Counts ? Utf16Text.LengthOf(decoded) : Utf16Text.FromUtf8(decoded, outlet.Rest));
            read += result.Read;
            if (result.Status == CodecStatus.NeedMoreData)
            {
                break;
            }

            if (result.Status == CodecStatus.DestinationFull && decoded.IsEmpty)
            {
                read += DecodeOne(source[read..], isFinal, text, ref state, ref outlet);
            }
            else if (result.Status == CodecStatus.Bad
                && outlet.TryPut(Substitute(source.Slice(read, result.BadLength), index + read)))
            {
                codec.PassBad(source[read..], isFinal, ref state);
                read += result.BadLength;
            }
        }

        return read;
    }

    // Returns how much the codec took without UTF-8 in between.
    private int DecodeDirectly(ReadOnlySpan<byte> source, Span<char> scratch, ref Outlet<char> outlet)
    {
        int read = 0;
        while (true)
        {
            (int size, int count) = codec.DecodeChars(source[read..], scratch[..Math.Min(scratch.Length, outlet.Room)]);
            if (count == 0)
            {
                return read;
            }

            outlet.TryPut(scratch[..count]);
            read += size;
        }
    }

    // Near the end of the destination, a character may fit although its UTF-8 would not.
    private int DecodeOne(
        ReadOnlySpan<byte> source, bool isFinal, Span<byte> text, ref CodecState state, ref Outlet<char> outlet)
    {
        CodecState after = state;
        CodecResult result = default;
        for (int size = 1; result.Written == 0; size++)
        {
            after = state;
            result = codec.Decode(source, text[..size], isFinal, ref after, useKernels: false);
        }

        Span<char> chars = stackalloc char[result.Written];
        if (!outlet.TryPut(chars[..Encoding.UTF8.GetChars(text[..result.Written], chars)]))
        {
            return 0;
        }

        state = after;
        return result.Read;
    }

    private string Substitute(ReadOnlySpan<byte> invalid, int index)
    {
        DecoderFallbackBuffer fallback = FallbackBuffer;
        var substitute = new StringBuilder();
        fallback.Fallback(invalid.ToArray(), index);
        while (fallback.Remaining > 0)
        {
            substitute.Append(fallback.GetNextChar());
        }

        fallback.Reset();
        return substitute.ToString();
    }

    /// <summary>What one call leaves to the next.</summary>
    private readonly record struct Carry(CodecState State, byte[] Held, char[] Owed)
    {
        public static Carry None => new(default, [], []);
    }
}
