using System.Globalization;
using System.Text;
using Uniconv.Files;

namespace Uniconv.Cli.Reporting;

/// <summary>The words and phrases that messages are made of.</summary>
internal static class Messages
{
    public static string Of(FileException failure) => $"{Printable(failure.Path)}: {failure.Message}";

    public static string Quoted(string text) => $"'{Printable(text)}'";

    public static string Alternatives(string[] words) => Listed(words, "or");

    public static string Listed(string[] words, string conjunction) =>
        words.Length == 1 ? words[0] : $"{string.Join(", ", words[..^1])} {conjunction} {words[^1]}";

    public static string Counted(long count, string thing) => count == 1 ? $"1 {thing}" : $"{count} {thing}s";

    /// <summary>The word for a member of an enum in options and in JSON.</summary>
    public static string Name(Enum? member) => $"{member}".ToLowerInvariant();

    /// <summary>Escapes control characters, which a terminal would interpret instead of display.</summary>
    /// <param name="text">A file name, an argument or a piece of the input.</param>
    /// <param name="keepsRawBytes">Whether bytes of a name that are not UTF-8 stay, for a script to use.</param>
    public static string Printable(string text, bool keepsRawBytes = false)
    {
        if (!text.AsSpan().ContainsAnyExceptInRange(' ', '~'))
        {
            return text;
        }

        var shown = new StringBuilder();
        for (int i = 0; i < text.Length; i++)
        {
            int character = text[i];
            shown.Append(character switch
            {
                '\n' => "\\n",
                '\r' => "\\r",
                '\t' => "\\t",
                < 0x20 or 0x7F => $"\\x{character:X2}",
                (>= 0x80 and < 0xA0) or (>= 0x2028 and <= 0x202E) or (>= 0x2066 and <= 0x2069) => $"\\u{character:X4}",
                _ when RawText.IsRawByte(text, i) && !keepsRawBytes => $"\\x{character & 0xFF:X2}",
                _ => text[i].ToString(),
            });
        }

        return shown.ToString();
    }

    /// <summary>What is wrong at a place, without what was done about it.</summary>
    public static string Describe(Problem problem, TextEncoding? source, TextEncoding target) => problem.Kind switch
    {
        ProblemKind.Invalid when problem.Bytes.Length == 1 =>
            $"byte {problem.Hex} at offset {problem.Offset} is not valid {source}",
        ProblemKind.Invalid => $"bytes {problem.Hex} at offset {problem.Offset} are not valid {source}",
        ProblemKind.Unmappable => $"{Character(new Rune(problem.CodePoint))} is not in {target}",
        ProblemKind.C1Control => $"byte {problem.CodePoint:X2} at offset {problem.Offset} is a C1 control in {source}",
        ProblemKind.LineEnd => "wrong line end",
        ProblemKind.NotNormalized => "not normalized",
        ProblemKind.Declaration => $"the charset declaration does not say {target}",
        ProblemKind.Mojibake => "text that was misread and saved again",
        ProblemKind.LegacyText => "legacy text among UTF-8",
        ProblemKind.AppendedUtf16 => "UTF-16 among UTF-8",
        ProblemKind.SurrogatePair => "a CESU-8 surrogate pair",
        ProblemKind.JoinedBom => "the BOM of a joined file",
        ProblemKind.MixedPart => "a line in another encoding than the rest",
        ProblemKind.LostByte => "a misread character that has lost a byte",
        ProblemKind.StrayByte => "a byte that puts UTF-16 out of step",
        ProblemKind.LoneCr => "a CR that no LF follows",
        ProblemKind.Stripped => $"unwanted character {Character(new Rune(problem.CodePoint))}",
        ProblemKind.Unescaped => "an escaped character",
        _ => $"more than {Problem.MostMarks} combining marks in a row",
    };

    public static string Done(InvalidPolicy policy) => policy switch
    {
        InvalidPolicy.Replace => "replaced",
        InvalidPolicy.Skip => "skipped",
        _ => "escaped",
    };

    public static string Done(UnmappablePolicy policy) => policy switch
    {
        UnmappablePolicy.Replace => "replaced",
        UnmappablePolicy.Skip => "skipped",
        UnmappablePolicy.Transliterate => "transliterated",
        _ => "escaped",
    };

    /// <summary>What repair did about all the places of one kind; null if the kind is no repair.</summary>
    public static string? Repaired(ProblemKind kind, long count, TextEncoding? legacy) => kind switch
    {
        ProblemKind.Mojibake => $"repaired {Counted(count, "line")} of text that had been misread and saved again",
        ProblemKind.LegacyText =>
            $"read {Counted(count, "place")} that {(count == 1 ? "is" : "are")} not UTF-8 as {legacy}",
        ProblemKind.AppendedUtf16 => $"read {Counted(count, "line")} of appended UTF-16",
        ProblemKind.SurrogatePair => $"joined {Counted(count, "CESU-8 pair")}",
        ProblemKind.MixedPart => $"read {Counted(count, "line")} in another encoding than the rest",
        ProblemKind.StrayByte => $"dropped {Counted(count, "byte")} that had put UTF-16 out of step",
        ProblemKind.JoinedBom => $"dropped {Counted(count, "BOM")} of joined files",
        _ => null,
    };

    public static string Basis(DetectionResult input) => input.Evidence switch
    {
        Evidence.User => "named by the user",
        Evidence.Bom => "by its BOM",
        Evidence.Structure => "by its structure",
        Evidence.Fallback => "the fallback",
        Evidence.Declared => "as declared",
        Evidence.Locale => "the locale's",
        Evidence.Tree => "by the tree around it",
        _ => input.IsSure ? "a sure guess from statistics" : "an unsure guess from statistics",
    };

    public static string? RunnersUp(DetectionResult input) =>
        input.Candidates.Count < 2 ? null : Alternatives(input.Candidates.Skip(1));

    public static string Alternatives(IEnumerable<EncodingCandidate> candidates) =>
        Alternatives([.. candidates.Select(candidate => candidate.Encoding.Name)]);

    private static string Character(Rune character)
    {
        bool hasNoShape = Rune.GetUnicodeCategory(character)
            is UnicodeCategory.Control or UnicodeCategory.Format or UnicodeCategory.NonSpacingMark
            or UnicodeCategory.LineSeparator or UnicodeCategory.ParagraphSeparator;
        return hasNoShape ? $"U+{character.Value:X4}" : $"U+{character.Value:X4} '{character}'";
    }
}
