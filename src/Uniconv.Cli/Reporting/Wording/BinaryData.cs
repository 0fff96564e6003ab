namespace Uniconv.Cli.Reporting;

/// <summary>Words the verdict that an input is binary.</summary>
internal static class BinaryData
{
    /// <summary>The program that prints the content of a compressed input; null for other data.</summary>
    public static string? UnpackerOf(DetectionResult data) => data.BinarySigns?.Format switch
    {
        "gzip" => "zcat",
        "bzip2" => "bzcat",
        "xz" => "xzcat",
        "zstd" => "zstdcat",
        _ => null,
    };

    /// <summary>The advice is added unless the data is compressed.</summary>
    public static string Refusal(DetectionResult data, string advice = "") => UnpackerOf(data) is { } program
        ? $"binary data, not text; {Why(data)}, and {program} would unpack it"
        : $"binary data, not text{advice}";

    public static string Why(DetectionResult data) => data.BinarySigns switch
    {
        { Format: { } format } when UnpackerOf(data) is not null => $"it is compressed with {format}",
        { Format: { } format } => $"it has the signature of the {format} format, which a conversion would break",
        { Nuls: > 0 } or { Controls: > 0 } => Controls(data),
        _ => "its bytes read as text in no encoding",
    };

    private static string Controls(DetectionResult data)
    {
        (_, long length, long nuls, long controls) = data.BinarySigns!;
        string counts = $"{Messages.Counted(nuls, "NUL")} and {Messages.Counted(controls, "other control byte")}";
        return $"it has {counts} in the first {Messages.Counted(length, "byte")}";
    }
}
