using System.Text;

namespace Uniconv.Detection;

/// <summary>The name in a charset declaration, and where it stands.</summary>
internal readonly record struct Declaration(int Start, string Name, bool IsMarkup)
{
    public TextEncoding? Encoding => TextEncoding.TryGet(Name, out TextEncoding? encoding) ? encoding : null;
}

/// <summary>Finds the charset declarations of XML, HTML, Python and PO in the start of a text.</summary>
internal static class Declarations
{
    /// <summary>How far into the text a declaration is looked for.</summary>
    public const int Reach = Survey.HeadLength;

    /// <summary>In the order of their places.</summary>
    public static List<Declaration> Find(ReadOnlySpan<byte> head)
    {
        head = head[..Math.Min(head.Length, Reach)];
        List<Declaration> found = [];
        if (head.TrimStart(" \t\r\n"u8).StartsWith((byte)'<'))
        {
            FindInMarkup(head, found);
        }
        else
        {
            FindInPython(head, found);
            FindInPo(head, found);
        }

        return found;
    }

    private static void FindInMarkup(ReadOnlySpan<byte> head, List<Declaration> found)
    {
        int first = head.IndexOf((byte)'<');
        for (int at = first; at >= 0; at = IndexOf(head, at + 1, "<"u8))
        {
            ReadOnlySpan<byte> tag = head[at..];
            if (tag.StartsWith("<!--"u8) || tag.StartsWith("<![CDATA["u8))
            {
                at = IndexOf(head, at, tag[2] == '-' ? "-->"u8 : "]]>"u8);
            }
            else if (StartsWith(tag, "<body"u8))
            {
                return;
            }
            else if (IndexOf(head, at, ">"u8) is >= 0 and int end)
            {
                if (at == first && tag.StartsWith("<?xml"u8))
                {
                    AddValueOf("encoding"u8, "="u8, head[..(end + 1)], at, found, isMarkup: true);
                }
                else if (StartsWith(tag, "<meta"u8) && IndexOf(head[..end], at, "name="u8) < 0)
                {
                    AddValueOf("charset"u8, "="u8, head[..(end + 1)], at, found, isMarkup: true);
                }
            }

            if (at < 0)
            {
                return;
            }
        }
    }

    // PEP 263: a comment on one of the first two lines.
    private static void FindInPython(ReadOnlySpan<byte> head, List<Declaration> found)
    {
        for (int line = 0, start = 0; line < 2 && found.Count == 0 && start < head.Length; line++)
        {
            int end = IndexOf(head, start, "\n"u8) is >= 0 and int newline ? newline + 1 : head.Length;
            ReadOnlySpan<byte> text = head[start..end].TrimStart(" \t\f\r\n"u8);
            if (!text.IsEmpty && text[0] != '#')
            {
                return;
            }

            AddValueOf("coding"u8, ":="u8, head[..end], start, found, isMarkup: false);
            start = end;
        }
    }

    private static void FindInPo(ReadOnlySpan<byte> head, List<Declaration> found)
    {
        if (head.IndexOf("msgid \"\""u8) is >= 0 and int header && IndexOf(head, header, "\"Content-Type:"u8) is >= 0 and int field
            && IndexOf(head, field, "\n"u8) is >= 0 and int end && found.TrueForAll(other => other.Start < field))
        {
            AddValueOf("charset"u8, "="u8, head[..end], field, found, isMarkup: false);
        }
    }

    private static void AddValueOf(ReadOnlySpan<byte> key, ReadOnlySpan<byte> signs, ReadOnlySpan<byte> text, int from, List<Declaration> found, bool isMarkup)
    {
        for (int at = IndexOf(text, from, key); at >= 0; at = IndexOf(text, at + 1, key))
        {
            ReadOnlySpan<byte> rest = text[(at + key.Length)..].TrimStart(" \t"u8);
            if (rest.IsEmpty || !signs.Contains(rest[0]))
            {
                continue;
            }

            rest = rest[1..].TrimStart(" \t\"'"u8);
            int length = 0;
            while (length < rest.Length && (char.IsAsciiLetterOrDigit((char)rest[length]) || "-_.:"u8.Contains(rest[length])))
            {
                length++;
            }

            var declaration = new Declaration(text.Length - rest.Length, Encoding.ASCII.GetString(rest[..length]), isMarkup);
            if (declaration.Encoding is not null && found.TrueForAll(other => other.Start < declaration.Start))
            {
                found.Add(declaration);
                return;
            }
        }
    }

    private static bool StartsWith(ReadOnlySpan<byte> text, ReadOnlySpan<byte> word) =>
        text.Length >= word.Length && Ascii.EqualsIgnoreCase(text[..word.Length], word);

    private static int IndexOf(ReadOnlySpan<byte> text, int from, ReadOnlySpan<byte> word)
    {
        byte otherCase = (byte)(char.IsAsciiLetter((char)word[0]) ? word[0] ^ 0x20 : word[0]);
        while (from <= text.Length && text[from..].IndexOfAny(word[0], otherCase) is >= 0 and int next)
        {
            if (StartsWith(text[(from + next)..], word))
            {
                return from + next;
            }

            from += next + 1;
        }

        return -1;
    }
}
