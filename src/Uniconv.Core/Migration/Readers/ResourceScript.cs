using Uniconv.Detection;
using Uniconv.Detection.Declared;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>The line without which the Windows resource compiler takes UTF-8 for the ANSI code page.</summary>
internal static class ResourceScript
{
    public const string Pragma = "#pragma code_page(65001)";

    private const int ChunkLength = 64 * 1024;

    /// <summary>The line to put first, or null if the file needs none. The input is left at its start.</summary>
    public static string? FirstLineFor(PlanEntry entry, OpenFile input)
    {
        bool becomesUtf8 = PlanRules.TargetOf(entry.To)?.Encoding == TextEncoding.Utf8;
        if (!becomesUtf8 || !ReaderRule.HasExtension(entry.Path, ReaderRule.ResourceExtensions))
        {
            return null;
        }

        input.Rewind();
        byte[] chunk = input.Fill(new byte[ChunkLength]).ToArray();
        input.Rewind();

        // Without its NULs, UTF-16 shows its ASCII too.
        ReadOnlySpan<byte> start = Array.FindAll(chunk, value => value != 0);
        start = start.StartsWith("\uFEFF"u8) ? start["\uFEFF"u8.Length..] : start;
        int high = start.IndexOfAnyInRange((byte)0x80, (byte)0xFF);
        bool isAscii = high < 0 && chunk.Length < ChunkLength;
        if (isAscii || HasPragma(high < 0 ? start : start[..high]) || IsForOtherProgram(start))
        {
            return null;
        }

        bool hasCrLf = start.IndexOf((byte)'\n') is > 0 and int lineFeed && start[lineFeed - 1] == '\r';
        return Pragma + (hasCrLf ? "\r\n" : "\n");
    }

    private static bool HasPragma(ReadOnlySpan<byte> text) => default(DeclarationFinder).Read(text, isLast: false)
        .Exists(found => found.Format == DeclarationFormat.Resource && found.Encoding is not null);

    // Many Unix programs call their configuration .rc too. Its lines would be errors in a resource script.
    private static bool IsForOtherProgram(ReadOnlySpan<byte> text)
    {
        bool hasForeignLine = false;
        for (var lines = new Scanner(text); !lines.IsAtEnd;)
        {
            Scanner line = lines.TakeLine();
            line.SkipBlanks();
            if (line.Take("#include"u8) || line.Take("#pragma"u8) || line.Take("STRINGTABLE"u8) || line.Take("BEGIN"u8))
            {
                return false;
            }

            hasForeignLine |= line.Take("# "u8) || line.Take("#!"u8) || line.Take("##"u8) || line.Take("["u8)
                || line.Take("set "u8) || line.Take("<"u8);
        }

        return hasForeignLine;
    }
}
