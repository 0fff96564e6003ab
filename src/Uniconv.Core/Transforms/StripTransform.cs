using System.Buffers;
using System.Text;

namespace Uniconv.Transforms;

/// <summary>Removes unwanted characters. NEL is kept where it is a line end, as in text from EBCDIC.</summary>
internal sealed class StripTransform(StripKinds kinds, bool keepsNel = false) : TextTransform
{
    private const int Nel = 0x85;

    private readonly SearchValues<byte> _firstBytes = FirstBytesOf(kinds);

    public static StripKinds KindOf(int codePoint) => codePoint switch
    {
        '\t' or '\n' or '\f' or '\r' or '\e' => StripKinds.None,
        < 0x20 or (>= 0x7F and <= 0x9F) => StripKinds.Controls,
        (>= 0x202A and <= 0x202E) or (>= 0x2066 and <= 0x2069) => StripKinds.Bidi,
        0xAD or 0x200B or 0x2060 or 0xFEFF => StripKinds.Invisible,
        0xFFFD => StripKinds.Replacement,
        _ => StripKinds.None,
    };

    // Removing a character can join its neighbours, such as CR and LF, so later stages must get them in one block.
    public override int SafeLength(ReadOnlySpan<byte> text, int limit)
    {
        while (limit > 0 && text[limit - 1] != '\n')
        {
            Rune.DecodeLastFromUtf8(text[..limit], out Rune before, out int length);
            ReadOnlySpan<byte> after = text[limit..];
            if (before.Value == '\r' && after.StartsWith((byte)'\r'))
            {
                after = after[1..];
            }

            if (!IsStripped(before) && LengthStripped(after) == 0)
            {
                break;
            }

            limit -= length;
        }

        return limit;
    }

    public override void Apply(ReadOnlySpan<byte> text, ref TextEditor editor)
    {
        int at = 0;
        while (text[at..].IndexOfAny(_firstBytes) is >= 0 and int skipped)
        {
            at += skipped;
            int length = LengthStripped(text[at..]);
            if (length > 0)
            {
                editor.Replace(at, length, [], ProblemKind.Stripped);
            }

            at += Math.Max(1, length);
        }
    }

    private static SearchValues<byte> FirstBytesOf(StripKinds kinds)
    {
        // Every non-ASCII character that can be stripped starts with one of these bytes in UTF-8.
        List<byte> bytes = [0xC2, 0xE2, 0xEF];
        for (byte ascii = 0; ascii < 0x80; ascii++)
        {
            if ((KindOf(ascii) & kinds) != 0)
            {
                bytes.Add(ascii);
            }
        }

        return SearchValues.Create([.. bytes]);
    }

    private bool IsStripped(Rune character) =>
        (KindOf(character.Value) & kinds) != 0 && !(keepsNel && character.Value == Nel);

    private int LengthStripped(ReadOnlySpan<byte> text)
    {
        Rune.DecodeFromUtf8(text, out Rune first, out int length);
        return IsStripped(first) ? length : 0;
    }
}
