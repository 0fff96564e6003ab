using System.Globalization;
using System.Text.Unicode;

namespace Uniconv.Conversion;

/// <summary>The ASCII that stands in for what cannot be converted. Each result is a part of the given scratch space.</summary>
internal static class Escapes
{
    public static ReadOnlySpan<byte> OfBytes(ReadOnlySpan<byte> bytes, Span<byte> scratch)
    {
        for (int i = 0; i < bytes.Length; i++)
        {
            Utf8.TryWrite(scratch[(4 * i)..], CultureInfo.InvariantCulture, $"\\x{bytes[i]:X2}", out _);
        }

        return scratch[..(4 * bytes.Length)];
    }

    public static ReadOnlySpan<byte> OfCharacter(int codePoint, bool asHtml, Span<byte> scratch)
    {
        int length;
        _ = asHtml ? Utf8.TryWrite(scratch, CultureInfo.InvariantCulture, $"&#{codePoint};", out length)
            : codePoint <= 0xFFFF ? Utf8.TryWrite(scratch, CultureInfo.InvariantCulture, $"\\u{codePoint:X4}", out length)
            : Utf8.TryWrite(scratch, CultureInfo.InvariantCulture, $"\\U{codePoint:X8}", out length);
        return scratch[..length];
    }
}
