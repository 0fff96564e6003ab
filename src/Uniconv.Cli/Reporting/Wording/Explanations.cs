namespace Uniconv.Cli.Reporting;

/// <summary>The cause of a problem, and the option that is suggested for it, if there is one.</summary>
internal sealed record Explanation(string Cause, string? Fix = null)
{
    public override string ToString() => Fix is null ? Cause : $"{Cause}, try {Fix}";
}

/// <summary>Words what the library found against a reading, or as the cause of a problem.</summary>
internal static class Explanations
{
    private const int PreviewWidth = 56;

    public static Explanation MixedWithUtf8 => new("it seems to mix UTF-8 with another encoding", "--repair");

    /// <summary>Words a suggestion of the library. The option is the one that names an encoding in this mode.</summary>
    public static Explanation Of(Reason cause, TextEncoding? encoding, bool isSure, string option) => cause switch
    {
        Reason.OtherEncoding when isSure => new($"it looks like {encoding}", $"{option}={encoding}"),
        Reason.OtherEncoding => new($"it may be {encoding}", $"{option}={encoding}"),
        Reason.Binary => new("it looks like binary data"),
        Reason.Mixed => MixedWithUtf8,
        Reason.UnknownLegacyPart => new("name the encoding of these bytes with --fallback-enc"),
        Reason.JoinedBom => new("that is the BOM of a joined file", "--repair"),
        Reason.Misread => new("it looks like text that was misread", "--repair"),
        _ => new($"{encoding} has it in composed form", "--normalize=nfc"),
    };

    /// <summary>The candidates of an unsure guess, each with a line as it would read it.</summary>
    public static string Readings(DetectionResult guess)
    {
        int width = guess.Candidates.Max(candidate => candidate.Encoding.Name.Length);
        return string.Concat(guess.Candidates.Select(candidate =>
        {
            string preview = Messages.Printable(guess.PreviewIn(candidate.Encoding, PreviewWidth));
            return $"\n  {candidate.Encoding.Name.PadRight(width)}  {preview}";
        }));
    }

    /// <summary>What a contradiction says the input is, such as <c>it looks like windows-1251</c>.</summary>
    public static string Instead(DetectionResult likelier, TextEncoding? named) => likelier switch
    {
        { Encoding: null } => "it is binary data",
        { Evidence: Evidence.Bom } => $"it starts with a {likelier.Encoding} BOM",
        { Evidence: Evidence.Structure } => $"it is {likelier.Encoding}",
        { Evidence: Evidence.Declared } => $"it declares {likelier.Encoding}",
        { IsSure: true } => $"it looks like {likelier.Encoding}",
        _ => $"it reads better as {Messages.Alternatives(Rivals(likelier, named))}",
    };

    private static IEnumerable<EncodingCandidate> Rivals(DetectionResult likelier, TextEncoding? named) =>
        likelier.Candidates.Where((candidate, rank) => rank == 0 || candidate.Encoding != named).Take(2);
}
