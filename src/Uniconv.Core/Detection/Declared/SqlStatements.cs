using System.Text;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection.Declared;

/// <summary>
/// Finds the statements that set the client's encoding in an SQL script. A dump is mostly data, so it is not parsed:
/// a keyword counts if the text just before it ends a statement.
/// </summary>
internal static class SqlStatements
{
    // No more of a line than this is looked at, so that the time stays linear.
    private const int LongestLine = 1024;

    private static readonly string[] Openings =
    [
        "set", "begin", "start", "use", "create", "drop", "insert", "alter", "select", "lock", "delete", "update",
        "replace", "truncate", "grant", "delimiter",
    ];

    private static KeywordKernel Keywords => field ??= new("names", "character", "charset", "client_encoding");

    public static void Find(Scanner text, Findings found)
    {
        if (found.Stage is Stage.Start or Stage.InComment && !TakeOpening(ref text, found))
        {
            return;
        }

        int first = text.At;
        while (text.SkipTo(Keywords))
        {
            ReadOnlySpan<byte> before = text.Passed[first..];
            int start = text.At;
            if (TrimSet(ref before) && EndsStatement(before, found))
            {
                found.Add(TakeAssignment(ref text));
                found.NoteIfOpen(first + before.Length, text);
            }

            text.At = Math.Max(text.At, start + 1);
        }

        text.At += text.Rest.Length;
        ReadOnlySpan<byte> all = text.Passed[first..];
        found.Stage = EndsStatement(all, found) ? Stage.Body : Stage.InStatement;
        if (TrimSet(ref all))
        {
            found.NoteOpen(first + all.Length);
        }
    }

    // Skips the first comments, and returns whether a statement follows them.
    private static bool TakeOpening(ref Scanner text, Findings found)
    {
        while (found.Stage == Stage.Start || text.SkipPast("*/"u8))
        {
            found.Stage = Stage.Start;
            text.SkipSpaces();
            if (text.IsAtEnd)
            {
                return false;
            }

            if (text.Take("--"u8) || text.Take("#"u8))
            {
                text.TakeLine();
            }
            else if (!IsVersionedComment(text.Rest) && text.Take("/*"u8))
            {
                found.Stage = Stage.InComment;
            }
            else
            {
                found.Stage = StartsStatement(text) ? Stage.Body : Stage.Done;
                return found.Stage == Stage.Body;
            }
        }

        return false;
    }

    // MySQL executes what follows the version number in such a comment.
    private static bool IsVersionedComment(ReadOnlySpan<byte> text) =>
        text is [(byte)'/', (byte)'*', (byte)'!', >= (byte)'0' and <= (byte)'9', ..];

    private static bool StartsStatement(Scanner text)
    {
        bool isForPsql = text.Take("\\c"u8) || text.Take("\\restrict"u8) || text.Take("\\set"u8);
        return isForPsql || IsVersionedComment(text.Rest) || Scanner.IsOneOf(text.TakeLetters(), Openings);
    }

    // Removes a SET from the end, with the scope that may follow it and the versioned comment that it may be in.
    private static bool TrimSet(ref ReadOnlySpan<byte> text)
    {
        TrimWord(ref text, "."u8);
        _ = TrimWord(ref text, "session"u8) || TrimWord(ref text, "local"u8);
        TrimWord(ref text, "@@"u8);
        if (!TrimWord(ref text, "set"u8))
        {
            return false;
        }

        ReadOnlySpan<byte> beforeVersion = text.TrimEnd(" 0123456789"u8);
        text = beforeVersion.EndsWith("/*!"u8) ? beforeVersion[..^"/*!"u8.Length] : text;
        return true;
    }

    private static bool TrimWord(ref ReadOnlySpan<byte> text, ReadOnlySpan<byte> word)
    {
        text = text.TrimEnd(Scanner.Spaces);
        bool isLast = text.Length >= word.Length && Ascii.EqualsIgnoreCase(text[^word.Length..], word);
        text = isLast ? text[..^word.Length] : text;
        return isLast;
    }

    private static bool EndsStatement(ReadOnlySpan<byte> text, Findings found)
    {
        for (bool isSameLine = true; !text.IsEmpty; isSameLine = false)
        {
            int earliest = Math.Max(0, text.Length - LongestLine);
            int lineStart = earliest + text[earliest..].LastIndexOfAny("\r\n"u8) + 1;
            bool isCut = lineStart == earliest && earliest > 0;
            ReadOnlySpan<byte> line = text[lineStart..].Trim(Scanner.Spaces);
            bool isComment = line.StartsWith("--"u8) || line.StartsWith("#"u8);
            if (!line.IsEmpty && (isSameLine || !isComment))
            {
                return isSameLine ? !isComment && !isCut && EndsOutsideString(line) : IsLastOfStatement(line, isCut);
            }

            text = text[..Math.Max(0, lineStart - 1)];
        }

        return found.Stage == Stage.Body;
    }

    private static bool IsLastOfStatement(ReadOnlySpan<byte> line, bool isCut)
    {
        // The end of a row may also be the end of a string that began on an earlier line.
        bool endsRow = line.EndsWith(");"u8) || line.EndsWith("';"u8) || (isCut && line.EndsWith(";"u8));
        bool isForClient = line.StartsWith("\\"u8) || new Scanner(line).TakeAnyCase("delimiter "u8);
        if (endsRow || isForClient || EndsOutsideString(line))
        {
            return true;
        }

        return line.IndexOf("-- "u8) is > 0 and int comment && EndsOutsideString(line[..comment].TrimEnd(" \t"u8));
    }

    private static bool EndsOutsideString(ReadOnlySpan<byte> line) =>
        (line.EndsWith(";"u8) || line.EndsWith("*/"u8)) && (line.Count((byte)'\'') - line.Count("\\'"u8)) % 2 == 0;

    private static Declaration? TakeAssignment(ref Scanner text)
    {
        bool isPostgres = TakeWord(ref text, "client_encoding"u8);
        if (isPostgres || TakeWord(ref text, "character_set_client"u8))
        {
            bool isAssigned = TakeWord(ref text, "="u8) || TakeWord(ref text, "to"u8);
            DeclarationFormat format = isPostgres ? DeclarationFormat.PostgreSql : DeclarationFormat.MySql;
            return isAssigned ? TakeValue(ref text, format) : null;
        }

        bool isCharset = TakeWord(ref text, "charset"u8)
            || (TakeWord(ref text, "character"u8) && TakeWord(ref text, "set"u8));
        if (!isCharset && !TakeWord(ref text, "names"u8))
        {
            return null;
        }

        // Both servers have SET NAMES.
        Scanner again = text;
        Declaration? names = TakeValue(ref text, DeclarationFormat.MySql);
        return names is { Encoding: null } ? TakeValue(ref again, DeclarationFormat.PostgreSql) : names;
    }

    private static Declaration? TakeValue(ref Scanner text, DeclarationFormat format)
    {
        int start = text.At;
        if (text.Take("@"u8))
        {
            return new(start, "@", format);
        }

        text.TakeOneOf("'\"`"u8);
        if (text.TakeName(format) is not { } declaration)
        {
            return null;
        }

        // A collation is valid only for its own character set, so it is replaced together with the name.
        text.TakeOneOf("'\"`"u8);
        text.SkipSpaces();
        if (!TakeWord(ref text, "collate"u8))
        {
            return declaration;
        }

        text.TakeUntil(" \t\r\n;*,"u8);
        return declaration with { Start = start, Length = text.At - start };
    }

    private static bool TakeWord(ref Scanner text, ReadOnlySpan<byte> word)
    {
        bool isNext = text.TakeAnyCase(word);
        text.SkipSpaces();
        return isNext;
    }
}
