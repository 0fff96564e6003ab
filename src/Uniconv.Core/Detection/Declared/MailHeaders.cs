using System.Text;

namespace Uniconv.Detection.Declared;

/// <summary>The charset in the <c>Content-Type</c> of a mail message, and of each part or later message.</summary>
internal static class MailHeaders
{
    private static readonly string[] FieldsOnlyInMail =
        ["from", "to", "subject", "received", "message-id", "mime-version", "content-transfer-encoding"];

    public static void Find(Scanner text, Findings found)
    {
        if (found.Stage == Stage.Start)
        {
            bool isMailbox = text.Rest.StartsWith("From "u8);
            if (isMailbox)
            {
                text.TakeLine();
            }

            bool isHeader = TakeHeader(ref text, 0, found, out bool isMultipart);
            found.Stage = isHeader && (isMailbox || isMultipart) ? Stage.Body : Stage.Done;
        }

        while (found.Stage == Stage.Body && !text.IsAtEnd)
        {
            Scanner line = text.TakeLine();
            bool isBoundary = line.Rest is [(byte)'-', (byte)'-', > (byte)' ', ..] && !line.Rest.Contains((byte)' ');
            if (isBoundary || line.Rest.StartsWith("From "u8))
            {
                TakeHeader(ref text, line.At, found, out _);
            }
        }
    }

    // Returns false if the lines are not fields up to an empty line.
    private static bool TakeHeader(ref Scanner text, int start, Findings found, out bool isMultipart)
    {
        Scanner type = default;
        Scanner transfer = default;
        int fields = 0;
        bool isMail = start > 0;
        for (; TakeField(ref text, out ReadOnlySpan<byte> name, out Scanner value); fields++)
        {
            type = Ascii.EqualsIgnoreCase(name, "content-type"u8) ? value : type;
            transfer = Ascii.EqualsIgnoreCase(name, "content-transfer-encoding"u8) ? value : transfer;
            isMail = isMail || Scanner.IsOneOf(name, FieldsOnlyInMail);
        }

        found.NoteIfOpen(start, text);
        isMultipart = type.TakeAnyCase("multipart/"u8);

        // A configuration file may have a Content-Type among its keys too.
        if (fields == 0 || (fields > 1 && !isMail) || text.Next is not ('\r' or '\n'))
        {
            return false;
        }

        // Such a part is stored as ASCII, so its charset says nothing about the file's bytes.
        bool isEncoded = transfer.TakeAnyCase("base64"u8) || transfer.TakeAnyCase("quoted-printable"u8)
            || (start > 0 && transfer.TakeAnyCase("7bit"u8));
        if (!isMultipart && type.TakeCharsetParameter(found.Format) is { } charset)
        {
            found.Add(isEncoded ? charset with { Encoding = null } : charset);
        }
        else if (start > 0)
        {
            found.Add(new(start, "", found.Format));
        }

        return true;
    }

    private static bool TakeField(scoped ref Scanner text, out ReadOnlySpan<byte> name, out Scanner value)
    {
        Scanner ahead = text;
        name = ahead.TakeUntil(": \t\r\n<\"{"u8);
        value = default;
        if (name.IsEmpty || !ahead.Take(":"u8))
        {
            return false;
        }

        int start = ahead.At;
        do
        {
            ahead.TakeLine();
        }
        while (ahead.Next is ' ' or '\t');

        value = ahead.Within(start..ahead.At);
        value.SkipSpaces();
        text.At = ahead.At;
        return true;
    }
}
