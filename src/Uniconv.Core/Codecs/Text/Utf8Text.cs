using System.Runtime.CompilerServices;
using System.Text;

namespace Uniconv.Codecs;

/// <summary>Reads and writes UTF-8 that is known to be valid, as it is between the pipeline's stages.</summary>
internal static class Utf8Text
{
    public const int ByteOrderMark = 0xFEFF;

    public static bool IsContinuation(byte value) => (value & 0xC0) == 0x80;

    public static int LengthOf(int codePoint) => codePoint switch
    {
        < 0x80 => 1,
        < 0x800 => 2,
        < 0x10000 => 3,
        _ => 4,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Read(ReadOnlySpan<byte> text, int at, out int length)
    {
        int lead = text[at];
        if (lead < 0x80)
        {
            length = 1;
            return lead;
        }

        int two = ((lead & 0x1F) << 6) | (text[at + 1] & 0x3F);
        if (lead < 0xE0)
        {
            length = 2;
            return two;
        }

        int three = (two << 6) | (text[at + 2] & 0x3F);
        length = lead < 0xF0 ? 3 : 4;
        return lead < 0xF0 ? three : ((three & 0x7FFF) << 6) | (text[at + 3] & 0x3F);
    }

    public static Rune RuneAt(ReadOnlySpan<byte> text, int at) => new(Read(text, at, out _));

    /// <summary>The character after an offset, or NUL at the end.</summary>
    public static Rune After(ReadOnlySpan<byte> text, int at) => at == text.Length ? default : RuneAt(text, at);

    /// <summary>The character before an offset, or NUL at the start.</summary>
    public static Rune Before(ReadOnlySpan<byte> text, int at) =>
        at == 0 ? default : RuneAt(text, StartBefore(text, at));

    /// <summary>The start of the character that ends at <paramref name="end"/>.</summary>
    public static int StartBefore(ReadOnlySpan<byte> text, int end)
    {
        do
        {
            end--;
        }
        while (end > 0 && IsContinuation(text[end]));
        return end;
    }

    public static int StartAtOrAfter(ReadOnlySpan<byte> text, int at)
    {
        while (at < text.Length && IsContinuation(text[at]))
        {
            at++;
        }

        return at;
    }

    /// <summary>Also accepts surrogates, which CESU-8 needs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Write(int codePoint, Span<byte> destination)
    {
        if (codePoint < 0x80)
        {
            destination[0] = (byte)codePoint;
            return 1;
        }

        if (codePoint < 0x800)
        {
            destination[1] = Continuation(codePoint);
            destination[0] = (byte)(0xC0 | (codePoint >> 6));
            return 2;
        }

        if (codePoint < 0x10000)
        {
            destination[2] = Continuation(codePoint);
            destination[1] = Continuation(codePoint >> 6);
            destination[0] = (byte)(0xE0 | (codePoint >> 12));
            return 3;
        }

        destination[3] = Continuation(codePoint);
        destination[2] = Continuation(codePoint >> 6);
        destination[1] = Continuation(codePoint >> 12);
        destination[0] = (byte)(0xF0 | (codePoint >> 18));
        return 4;
    }

    private static byte Continuation(int bits) => (byte)(0x80 | (bits & 0x3F));
}
