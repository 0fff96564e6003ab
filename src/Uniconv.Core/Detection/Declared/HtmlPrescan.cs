using System.Text;

namespace Uniconv.Detection.Declared;

/// <summary>Finds <c>&lt;meta&gt;</c> declarations by the steps of the HTML standard's prescan.</summary>
internal static class HtmlPrescan
{
    // Browsers always scan this many bytes. After that, they act on a declaration only as they parse the page's head.
    private const int PrescanLength = 1024;

    private static readonly string[] TagsOfHead =
        ["meta", "link", "script", "style", "title", "base", "head", "html", "noscript"];

    public static void Find(Scanner text, Findings found)
    {
        // The search goes on to the first offset after <body>, and to the second after another tag that no head has.
        int prescanEnd = 0;
        int headEnd = 0;
        bool isXml = false;
        if (found.Stage == Stage.Start)
        {
            Scanner head = text.Within(..Math.Min(text.Rest.Length, DeclarationFinder.HeadLength));
            isXml = XmlDeclaration.IsAtStart(head);
            SkipFrontMatter(ref head);
            found.Stage = (isXml ? HasHtmlRoot(head) : StartsMarkup(head)) ? Stage.Header : Stage.Done;
            text.At = head.At;
            prescanEnd = head.At + PrescanLength;
            headEnd = DeclarationFinder.HeadLength;
        }

        int limit = int.MaxValue;
        while (found.Stage != Stage.Done && SkipOpenElement(ref text, found) && text.SkipPast("<"u8) && text.At < limit)
        {
            int start = text.At - 1;
            if (char.IsAsciiLetter(text.Next) || IsEndTag(text))
            {
                ReadOnlySpan<byte> tag = TakeTag(ref text, found);
                if (found.Stage != Stage.Header && text.At < prescanEnd)
                {
                    PrescanContent(text, prescanEnd, found);
                }

                if (!Scanner.IsOneOf(tag, TagsOfHead))
                {
                    limit = Math.Min(limit, Ascii.EqualsIgnoreCase(tag, "body"u8) ? prescanEnd : headEnd);
                }
            }
            else if (text.Rest.StartsWith("!--"u8))
            {
                // The dashes may be shared, as in <!-->.
                found.Stage = Stage.InComment;
            }
            else if (text.Next is '!' or '/' or '?' or '\0')
            {
                bool isData = isXml && text.Take("![CDATA["u8);
                if (!text.SkipPast(isData ? "]]>"u8 : ">"u8))
                {
                    found.NoteOpen(start);
                    break;
                }
            }
        }

        bool hasLeftHead = limit < int.MaxValue;
        if (hasLeftHead)
        {
            found.Stage = Stage.Done;
        }
    }

    /// <summary>Only text that starts with a tag or template syntax is a page. A quoted tag is content.</summary>
    public static bool StartsMarkup(Scanner scanner)
    {
        scanner.SkipSpaces();
        if (scanner.Take("@"u8))
        {
            return scanner.TakeOneOf("{*"u8) || scanner.Take("page"u8) || scanner.Take("model "u8)
                || scanner.Take("using "u8) || scanner.Take("inherits "u8) || scanner.Take("extends("u8);
        }

        return scanner.Take("<"u8) || scanner.Take("[%"u8) || (scanner.Take("{"u8) && scanner.TakeOneOf("%{#*"u8));
    }

    // Returns false if the comment, script or style sheet goes on past this piece.
    private static bool SkipOpenElement(ref Scanner text, Findings found)
    {
        bool isClosed = found.Stage switch
        {
            Stage.InComment => text.SkipPast("-->"u8),
            Stage.InScript => text.SkipPastAnyCase("</script"u8),
            Stage.InStyle => text.SkipPastAnyCase("</style"u8),
            _ => true,
        };
        found.Stage = isClosed ? Stage.Header : found.Stage;
        return isClosed;
    }

    // Unlike a parser, the prescan does not know that a script has no tags.
    private static void PrescanContent(Scanner text, int prescanEnd, Findings found)
    {
        Scanner end = text;
        int limit = end.SkipPastAnyCase("</s"u8) ? Math.Min(end.At, prescanEnd) : prescanEnd;
        while (text.SkipPastAnyCase("<meta "u8) && text.At < limit)
        {
            found.Add(TakeAttributes(ref text, isMeta: true, found));
        }
    }

    // Returns the tag's name.
    private static ReadOnlySpan<byte> TakeTag(scoped ref Scanner text, Findings found)
    {
        int start = text.At - 1;
        bool isStartTag = !text.Take("/"u8);
        ReadOnlySpan<byte> tag = text.TakeUntil(" \t\n\f\r/>"u8);
        Declaration? declared = TakeAttributes(ref text, isStartTag && Ascii.EqualsIgnoreCase(tag, "meta"u8), found);
        bool hasContent = isStartTag && !text.Passed.EndsWith((byte)'/');
        if (!text.Take(">"u8))
        {
            found.NoteOpen(start);
        }
        else if (hasContent && Ascii.EqualsIgnoreCase(tag, "script"u8))
        {
            found.Stage = Stage.InScript;
        }
        else if (hasContent && Ascii.EqualsIgnoreCase(tag, "style"u8))
        {
            found.Stage = Stage.InStyle;
        }
        else
        {
            found.Add(declared);
        }

        return tag;
    }

    // Static site generators remove YAML or TOML front matter before a browser sees the page.
    private static void SkipFrontMatter(ref Scanner scanner)
    {
        Scanner ahead = scanner;
        if (ahead.Next is not ('-' or '+'))
        {
            return;
        }

        ReadOnlySpan<byte> fence = ahead.TakeLine().Rest.TrimEnd(Scanner.Spaces);
        bool isFence = fence.SequenceEqual("---"u8) || fence.SequenceEqual("+++"u8);
        while (isFence && !ahead.IsAtEnd)
        {
            if (ahead.TakeLine().Rest.TrimEnd(Scanner.Spaces).SequenceEqual(fence))
            {
                scanner.At = ahead.At;
                return;
            }
        }
    }

    private static bool HasHtmlRoot(Scanner scanner)
    {
        while (scanner.SkipPast("<"u8))
        {
            if (scanner.Take("!--"u8))
            {
                scanner.SkipPast("-->"u8);
            }
            else if (char.IsAsciiLetter(scanner.Next))
            {
                return Ascii.EqualsIgnoreCase(scanner.TakeUntil(" \t\n\f\r/>"u8), "html"u8);
            }
        }

        return false;
    }

    private static bool IsEndTag(Scanner scanner) => scanner.Take("/"u8) && char.IsAsciiLetter(scanner.Next);

    // Consumes a tag's attributes, and returns what they declare. If one is repeated, the first counts.
    private static Declaration? TakeAttributes(ref Scanner scanner, bool isMeta, Findings found)
    {
        Range? charset = null;
        Range? content = null;
        Range? equivalent = null;
        while (TakeAttribute(ref scanner, out ReadOnlySpan<byte> name, out Range value))
        {
            if (Ascii.EqualsIgnoreCase(name, "charset"u8))
            {
                charset ??= value;
            }
            else if (Ascii.EqualsIgnoreCase(name, "content"u8))
            {
                content ??= value;
            }
            else if (Ascii.EqualsIgnoreCase(name, "http-equiv"u8))
            {
                equivalent ??= value;
            }
        }

        if (!isMeta)
        {
            return null;
        }

        if (charset is { } label)
        {
            return scanner.Within(label).TakeLabel(found.Format);
        }

        bool isContentType = equivalent is { } key && Ascii.EqualsIgnoreCase(scanner.Passed[key], "content-type"u8);
        return isContentType && content is { } type ? scanner.Within(type).TakeCharsetParameter(found.Format) : null;
    }

    private static bool TakeAttribute(ref Scanner scanner, out ReadOnlySpan<byte> name, out Range value)
    {
        name = [];
        value = default;
        scanner.Skip(" \t\n\f\r/"u8);
        if (scanner.IsAtEnd || scanner.Next == '>')
        {
            return false;
        }

        scanner.Take("="u8);
        name = scanner.TakeUntil(" \t\n\f\r/>="u8);
        scanner.SkipSpaces();
        if (!scanner.Take("="u8))
        {
            return true;
        }

        scanner.SkipSpaces();
        ReadOnlySpan<byte> quote = scanner.Next == '\'' ? "'"u8 : "\""u8;
        bool isQuoted = scanner.Take(quote);
        int start = scanner.At;
        scanner.TakeUntil(isQuoted ? quote : " \t\n\f\r>"u8);
        value = start..scanner.At;
        scanner.Take(quote);
        return true;
    }
}
