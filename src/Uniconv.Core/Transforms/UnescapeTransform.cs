using System.Buffers;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>
/// Turns escapes into characters, in one pass. Malformed escapes are kept, and so are escapes of ASCII characters, so
/// that the file's syntax does not change.
/// </summary>
internal sealed class UnescapeTransform(EscapeKinds kinds) : TextTransform
{
    private const int LongestEscape = HtmlReferences.Longest;
    private const int PercentLength = 3;

    private readonly SearchValues<byte> _starts =
        SearchValues.Create(Array.FindAll(@"\&%"u8.ToArray(), first => kinds.HasFlag(KindStartedBy(first))));

    public override int SafeLength(ReadOnlySpan<byte> text, int limit)
    {
        int cut = limit;
        for (int start = limit - 1; start >= Math.Max(0, cut - LongestEscape); start--)
        {
            if (_starts.Contains(text[start]))
            {
                Unit escape = Read(text[start..], isFinalBlock: false);
                bool endsAfterCut = escape.Value >= 0 && start + escape.Length > cut;
                cut = endsAfterCut || escape.Value == Unit.IncompleteValue ? start : cut;
            }
        }

        bool splitsPair = kinds.HasFlag(EscapeKinds.Unicode) && UnicodeEscapes.EndsInOpenBackslash(text[..cut]);
        return splitsPair ? cut - 1 : cut;
    }

    public override void Apply(ReadOnlySpan<byte> text, ref TextEditor editor)
    {
        Span<byte> character = stackalloc byte[4];
        int at = 0;
        while (text[at..].IndexOfAny(_starts) is >= 0 and int plain)
        {
            at += plain;
            Unit escape = Read(text[at..], isFinalBlock: true);
            if (escape.Value < 0x80)
            {
                at += text[at..].StartsWith(@"\\"u8) ? 2 : 1;
                continue;
            }

            ReadOnlySpan<byte> replacement = escape.Value >= HtmlReferences.FirstName
                ? HtmlReferences.TextOf(escape.Value)
                : character[..Utf8Text.Write(escape.Value, character)];
            editor.Replace(at, escape.Length, replacement, ProblemKind.Unescaped);
            at += escape.Length;
        }
    }

    private static EscapeKinds KindStartedBy(byte first) => first switch
    {
        (byte)'&' => EscapeKinds.Html,
        (byte)'%' => EscapeKinds.Percent,
        _ => EscapeKinds.Unicode,
    };

    private static Unit Read(ReadOnlySpan<byte> text, bool isFinalBlock) => text[0] switch
    {
        (byte)'&' => HtmlReferences.Read(text, isFinalBlock),
        (byte)'%' => ReadPercent(text, isFinalBlock),
        _ => UnicodeEscapes.Read(text, isFinalBlock),
    };

    // Reads percent-encoded bytes until they form a UTF-8 character or turn out to be invalid.
    private static Unit ReadPercent(ReadOnlySpan<byte> text, bool isFinalBlock)
    {
        Span<byte> bytes = stackalloc byte[4];
        for (int count = 1; ; count++, text = text[PercentLength..])
        {
            if (text.Length < PercentLength)
            {
                bool isPartial = text is [] or [(byte)'%'] || (text[0] == '%' && UnicodeEscapes.DigitOf(text[1]) >= 0);
                return isPartial ? Unit.Truncated(1, isFinalBlock) : Unit.Invalid(1);
            }

            int value = (UnicodeEscapes.DigitOf(text[1]) << 4) | UnicodeEscapes.DigitOf(text[2]);
            if (text[0] != '%' || value < 0)
            {
                return Unit.Invalid(1);
            }

            bytes[count - 1] = (byte)value;
            Unit character = Utf8Codec.Read(bytes[..count], isFinalBlock: false);
            if (character.Value != Unit.IncompleteValue)
            {
                return character with { Length = count * PercentLength };
            }
        }
    }
}
