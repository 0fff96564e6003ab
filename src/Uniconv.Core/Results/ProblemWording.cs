namespace Uniconv;

/// <summary>Words a problem for the library's caller, in terms of <see cref="ConversionOptions"/>.</summary>
internal static class ProblemWording
{
    public static string Of(Problem problem) => $"{Describe(problem, null, null)} {Suggestion(problem.Kind)}".TrimEnd();

    public static string Of(Place place) => $"line {place.Line}, column {place.Column} (offset {place.Offset})";

    /// <summary>Says where and what the problem is, and names the encodings if they are known.</summary>
    public static string Describe(Problem problem, TextEncoding? from, TextEncoding? to)
    {
        string what = problem.Kind switch
        {
            ProblemKind.Invalid => $"{BytesOf(problem)} not valid in {from?.Name ?? "the input's encoding"}",
            ProblemKind.Unmappable => $"U+{problem.CodePoint:X4} is not in {to?.Name ?? "the output's encoding"}",
            ProblemKind.C1Control => $"U+{problem.CodePoint:X4} is a C1 control, which text seldom has",
            ProblemKind.LineEnd => "a line end was rewritten",
            ProblemKind.NotNormalized => "a character was normalized",
            ProblemKind.Declaration => "the charset declaration was rewritten",
            ProblemKind.Mojibake => "text that had been misread and saved again was repaired",
            ProblemKind.LegacyText => "text in a legacy encoding was read among UTF-8",
            ProblemKind.AppendedUtf16 => "a line of UTF-16 was read among UTF-8",
            ProblemKind.SurrogatePair => "a CESU-8 pair was joined into one character",
            ProblemKind.JoinedBom => "the byte order mark of a joined file was dropped",
            ProblemKind.TooManyMarks => $"more than {Problem.MostMarks} combining marks stand in a row",
            ProblemKind.MixedPart => "a line was read in another encoding than the rest",
            ProblemKind.StrayByte => "a byte that had put UTF-16 out of step was dropped",
            ProblemKind.LostByte => "a misread character has lost a byte, and was left as it is",
            ProblemKind.LoneCr => "a CR without an LF was rewritten as a line end",
            ProblemKind.Stripped => "an unwanted character was removed",
            ProblemKind.Unescaped => "an escape was turned into its character",
            _ => problem.Kind.ToString(),
        };
        return $"At {Of(problem.Place)}, {what}.";
    }

    /// <summary>The suggested fix, or empty if the caller asked for this change.</summary>
    public static string Suggestion(ProblemKind kind) => kind switch
    {
        ProblemKind.Invalid => "Set From to the right encoding, or choose what becomes of such bytes with OnInvalid.",
        ProblemKind.Unmappable => "Set To to an encoding that has it, or choose a stand-in with OnUnmappable.",
        ProblemKind.C1Control => "The input may be in another code page; set From to that.",
        ProblemKind.TooManyMarks => "Convert the text without Normalization.",
        ProblemKind.LostByte => "Correct it by hand.",
        ProblemKind.LoneCr => "If it is content, leave Newline unset.",
        _ => "",
    };

    private static string BytesOf(Problem problem) =>
        problem.Bytes.Length == 1 ? $"byte {problem.Hex} is" : $"bytes {problem.Hex} are";
}
