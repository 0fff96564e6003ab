namespace Uniconv.Transforms;

/// <summary>Rewrites CR, LF and CRLF, and NEL for text that comes from EBCDIC.</summary>
internal sealed class NewlineTransform(Newline newline, bool withNel) : TextTransform
{
    private ReadOnlySpan<byte> Wanted => newline switch
    {
        Newline.Lf => "\n"u8,
        Newline.CrLf => "\r\n"u8,
        _ => "\r"u8,
    };

    public override int SafeLength(ReadOnlySpan<byte> text, int limit) =>
        limit > 0 && text[limit - 1] == '\r' && (limit == text.Length || text[limit] == '\n') ? limit - 1 : limit;

    public override void Apply(ReadOnlySpan<byte> text, ref TextEditor editor)
    {
        ReadOnlySpan<byte> wanted = Wanted;
        byte lineFeed = (byte)(newline == Newline.Lf ? '\r' : '\n');
        byte nelLead = withNel ? (byte)0xC2 : lineFeed;
        for (int at = 0; text[at..].IndexOfAny((byte)'\r', lineFeed, nelLead) is >= 0 and int skipped;)
        {
            at += skipped;
            int length = text[at] == 0xC2 || text[at..].StartsWith("\r\n"u8) ? 2 : 1;
            if ((text[at] != 0xC2 || text[at + 1] == 0x85) && (length != wanted.Length || text[at] != wanted[0]))
            {
                editor.Replace(at, length, wanted, ProblemKind.LineEnd);
            }

            at += length;
        }
    }
}
