using Uniconv.Conversion;
using Uniconv.Detection.Statistics;

namespace Uniconv;

/// <summary>Converts and identifies text on streams, in constant memory. The streams are left open.</summary>
public static class Transcoder
{
    /// <summary>Reads <paramref name="input"/> to its end and writes it to <paramref name="output"/>.</summary>
    /// <param name="input">Without <see cref="ConversionOptions.From"/>, up to 64 KiB past its first byte that is not ASCII are read before any is written.</param>
    /// <param name="output">Receives the converted text, and is flushed.</param>
    /// <param name="options">How to read, change and write; null for the defaults.</param>
    /// <param name="cancellationToken">Checked between blocks.</param>
    /// <returns>What was read, lost and changed.</returns>
    /// <exception cref="ConversionRefusedException">The input is binary, its encoding is too uncertain, or a policy of <c>Fail</c> applied.</exception>
    public static ConversionReport Convert(Stream input, Stream output, ConversionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        ConversionReport report = new Pipeline(input, output, Checked(options)) { Cancellation = cancellationToken }.Run();
        output.Flush();
        return report.Refusal is { } reason ? throw new ConversionRefusedException(reason, report) : report;
    }

    /// <summary>Reads <paramref name="input"/> to its end and says which encoding it is in.</summary>
    /// <param name="input">The bytes to judge.</param>
    /// <param name="options">Of these, the fallbacks and the language count.</param>
    /// <param name="cancellationToken">Checked between blocks.</param>
    public static DetectionResult Detect(Stream input, ConversionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        return WholeInput.Judge(input, Checked(options) with { PassesOverContradicted = true }, cancellationToken);
    }

    private static ConversionOptions Checked(ConversionOptions? options) => options switch
    {
        null => new(),
        { WriteBom: true, To.IsUnicode: false } => throw new ArgumentException($"{options.To} has no byte order mark.", nameof(options)),
        { Language: { } tag } when Languages.Meant(tag).Length == 0 => throw new ArgumentException($"Unknown language '{tag}'.", nameof(options)),
        { MaxThreads: < 1 } => throw new ArgumentException("MaxThreads must be at least 1.", nameof(options)),
        _ => options,
    };
}
