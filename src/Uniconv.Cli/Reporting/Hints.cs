using Uniconv.Conversion;

namespace Uniconv.Cli.Reporting;

/// <summary>A cause, and the way out if there is one.</summary>
internal readonly record struct Hint(string Cause, string? WayOut = null)
{
    public override string ToString() => WayOut is null ? Cause : $"{Cause}, try {WayOut}";
}

/// <summary>Words what the library found against a reading, or as the cause of a problem.</summary>
internal static class Hints
{
    private const int PreviewWidth = 56;

    /// <param name="remedy">What the library found.</param>
    /// <param name="target">The output's encoding.</param>
    /// <param name="option">The option by which to name an encoding.</param>
    public static Hint? For(Remedy? remedy, TextEncoding target, string option) => remedy?.Kind switch
    {
        null => null,
        RemedyKind.OtherEncoding => new(
            $"it {(remedy.IsSure ? "looks like" : "may be")} {remedy.Encoding}", $"{option}={remedy.Encoding}"),
        RemedyKind.BinaryData => new("it looks like binary data"),
        RemedyKind.RepairMixture => new("it seems to mix UTF-8 with another encoding", "--repair"),
        RemedyKind.NameLegacyPart => new("name the encoding of these bytes with --fallback-enc"),
        RemedyKind.RepairJoinedBom => new("that is the BOM of a joined file", "--repair"),
        RemedyKind.RepairMisreading => new("it looks like text that was misread", "--repair"),
        _ => new($"{target} has it in composed form", "--normalize=nfc"),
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

    public static string Describe(Mixture mixture) => mixture.Kind switch
    {
        MixtureKind.LegacyAmongUtf8 => "bytes of another encoding among UTF-8",
        MixtureKind.Utf8AmongLegacy => "UTF-8 among bytes of another encoding",
        MixtureKind.Utf16AmongBytes => "UTF-16 after 8-bit text",
        MixtureKind.BytesAmongUtf16 => "8-bit text among UTF-16",
        _ => "UTF-16 that has lost its alignment",
    };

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
