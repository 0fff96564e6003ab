using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>Undoes UTF-8 that was misread and saved again, and drops the BOMs of joined files. Each line is judged alone.</summary>
internal sealed class MojibakeTransform(TextEncoding? misreadAs, string? language) : TextTransform
{
    // A longer line is judged in pieces, which are cut from its start so that they do not depend on the reads.
    private const int LongestPiece = 32 * 1024;
    private const int MostLayers = 3;

    public override bool HasMemory => misreadAs is not null || language is not null;

    private static ReadOnlySpan<byte> Bom => "\uFEFF"u8;

    public override int SafeLength(ReadOnlySpan<byte> text, int limit)
    {
        int cut = text[..limit].LastIndexOf((byte)'\n') + 1;
        while (text.Length - cut > LongestPiece && PieceLength(text[cut..]) is int length && cut + length <= limit)
        {
            cut += length;
        }

        return cut;
    }

    public override void Apply(ReadOnlySpan<byte> text, ref TextEditor editor)
    {
        char[] characters = new char[Math.Min(text.Length, LongestPiece)];
        for (int start = 0, length; start < text.Length; start += length)
        {
            length = PieceLength(text[start..]);
            ReadOnlySpan<byte> piece = text.Slice(start, length);
            if (Ascii.IsValid(piece))
            {
                continue;
            }

            // U+FEFF inside a line may be a zero-width space; at its start it is a file's BOM.
            int boms = 0;
            for (; (start == 0 || text[start - 1] is (byte)'\n' or (byte)'\r') && piece[boms..].StartsWith(Bom); boms += Bom.Length)
            {
                editor.Replace(start + boms, Bom.Length, [], ProblemKind.JoinedBom);
            }

            ReadOnlySpan<char> line = characters.AsSpan(0, Encoding.UTF8.GetChars(piece[boms..], characters));
            if (Mojibake.Undo(line) is { } repaired)
            {
                for (int layer = 1; layer < MostLayers && Mojibake.Undo(repaired) is { } deeper; layer++)
                {
                    repaired = deeper;
                }

                ReplaceDifference(piece[boms..], Encoding.UTF8.GetBytes(repaired.TrimStart('\uFEFF')), start + boms, ref editor);
            }
        }
    }

    private static int PieceLength(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> most = text[..Math.Min(text.Length, LongestPiece)];
        if (most.IndexOf((byte)'\n') is >= 0 and int lineFeed)
        {
            return lineFeed + 1;
        }

        if (text.Length <= LongestPiece)
        {
            return text.Length;
        }

        // Before an ASCII character is a place where every other stage can cut too.
        if (most[1..].LastIndexOfAnyInRange((byte)' ', (byte)'~') is >= 0 and int ascii)
        {
            return ascii + 1;
        }

        int cut = Utf8Text.StartBefore(text, LongestPiece + 1);
        for (int tries = 0; tries < 8 && !Mojibake.MayCutBefore(Utf8Text.RuneAt(text, cut)); tries++)
        {
            cut = Utf8Text.StartBefore(text, cut);
        }

        return cut;
    }

    // Only what differs is replaced, so that places before and after it stay exact.
    private static void ReplaceDifference(ReadOnlySpan<byte> before, ReadOnlySpan<byte> after, int start, ref TextEditor editor)
    {
        int same = Utf8Text.StartBefore(before, Math.Min(before.CommonPrefixLength(after) + 1, before.Length));
        int tail = 0;
        while (tail < Math.Min(before.Length, after.Length) - same && before[^(tail + 1)] == after[^(tail + 1)])
        {
            tail++;
        }

        tail = before.Length - Utf8Text.StartAtOrAfter(before, before.Length - tail);
        editor.Replace(start + same, before.Length - same - tail, after[same..^tail], ProblemKind.Mojibake);
    }
}
