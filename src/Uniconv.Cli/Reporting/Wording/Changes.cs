namespace Uniconv.Cli.Reporting;

/// <summary>Words what a dry run would do to a file.</summary>
internal static class Changes
{
    /// <summary>What follows "would", such as <c>lose its BOM and get lf line ends</c>.</summary>
    public static string Describe(ConversionReport report)
    {
        ConversionOptions options = report.Decision!.Options;
        IEnumerable<string?> ofText = report.Kinds.Select(kind => OfText(kind, report.Count(kind), options));
        string[] changes = [.. ofText.Prepend(OfForm(report.Input, options)).OfType<string>().Distinct()];
        return changes.Length == 0 ? "be rewritten" : Messages.Listed(changes, "and");
    }

    private static string? OfForm(DetectionResult input, ConversionOptions options)
    {
        bool staysAscii = input.Encoding == TextEncoding.Ascii && options.WritesAsciiAsItIs;
        if (input.Encoding != options.To && !staysAscii)
        {
            return $"be converted from {input.Encoding} to {options.To}";
        }

        if (input.HasBom == options.WriteBom)
        {
            return null;
        }

        return options.WriteBom ? "get a BOM" : "lose its BOM";
    }

    private static string? OfText(ProblemKind kind, long count, ConversionOptions options) => kind switch
    {
        ProblemKind.Invalid => $"have {Messages.Counted(count, "invalid sequence")} {Messages.Done(options.OnInvalid)}",
        ProblemKind.Unmappable => $"have {Messages.Counted(count, "character")} {Messages.Done(options.OnUnmappable)}",
        ProblemKind.LineEnd or ProblemKind.LoneCr => $"get {Messages.Name(options.Newline)} line ends",
        ProblemKind.NotNormalized => "be normalized",
        ProblemKind.Declaration => "have its declaration updated",
        ProblemKind.Stripped => $"have {Messages.Counted(count, "character")} stripped",
        ProblemKind.Unescaped => $"have {Messages.Counted(count, "escape")} decoded",
        ProblemKind.C1Control or ProblemKind.LostByte => null,
        _ => "be repaired",
    };
}
