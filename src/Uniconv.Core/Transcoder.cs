using System.Diagnostics.CodeAnalysis;
using Uniconv.Conversion;
using Uniconv.Decisions;
using Uniconv.Detection.Model;

namespace Uniconv;

/// <summary>Reads, converts and identifies text. Streams use constant memory, and are left open by default.</summary>
public static partial class Transcoder
{
    /// <summary>Reads <paramref name="input"/> to its end and writes it to <paramref name="output"/>.</summary>
    /// <param name="input">
    /// Without <see cref="ConversionOptions.From"/>, up to 64 KiB past its first byte that is not ASCII are read
    /// before any is written.
    /// </param>
    /// <param name="output">Receives the converted text, and is flushed.</param>
    /// <param name="options">How to read, change and write; null for the defaults.</param>
    /// <param name="cancellationToken">Checked between blocks.</param>
    /// <returns>What was read, lost and changed.</returns>
    /// <exception cref="ConversionRefusedException">
    /// The input is binary, its encoding is too uncertain, or a policy of <c>Fail</c> applied.
    /// </exception>
    public static ConversionReport Convert(
        Stream input, Stream output, ConversionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        var applier = new Applier(Request.Of(Checked(options)), listener: null, cancellationToken);
        ConversionReport report = applier.Convert(input, output);
        output.Flush();
        RefusalWording.ThrowIfRefused(report);
        return report;
    }

    /// <summary>Like <see cref="Convert"/>, with only asynchronous calls on the streams.</summary>
    /// <param name="input">The bytes to convert.</param>
    /// <param name="output">Receives the converted text, and is flushed.</param>
    /// <param name="options">As for <see cref="Convert"/>, but one block is converted at a time.</param>
    /// <param name="cancellationToken">Passed to each read and write, and checked between blocks.</param>
    /// <inheritdoc cref="Convert"/>
    public static Task<ConversionReport> ConvertAsync(
        Stream input, Stream output, ConversionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(output);
        return PumpAsync(input, output, Checked(options), cancellationToken);
    }

    /// <summary>Identifies the encoding of a stream. Text is read to its end.</summary>
    /// <param name="input">The bytes to judge.</param>
    /// <param name="options">
    /// Only the fallbacks, the language and the input encoding are used. A contradicted fallback is passed over. An
    /// encoding in <see cref="ConversionOptions.From"/> is always the result, but is tested on the bytes: see
    /// <see cref="DetectionResult.Contradiction"/>.
    /// </param>
    /// <param name="cancellationToken">Checked between blocks.</param>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "No argument fits both a stream and a span.")]
    public static DetectionResult Detect(
        Stream input, ConversionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        return WholeInput.Judge(input, ForDetection(options), withLineEnds: false, cancellationToken);
    }

    /// <summary>Identifies the encoding of bytes that are a complete input.</summary>
    /// <inheritdoc cref="Detect(Stream, ConversionOptions, CancellationToken)"/>
    [SuppressMessage("ApiDesign", "RS0026", Justification = "No argument fits both a stream and a span.")]
    public static DetectionResult Detect(ReadOnlySpan<byte> input, ConversionOptions? options = null) =>
        WholeInput.Judge(input, ForDetection(options));

    /// <summary>Identifies the encoding of a stream, with asynchronous reads that get the cancellation token.</summary>
    /// <inheritdoc cref="Detect(Stream, ConversionOptions, CancellationToken)"/>
    public static Task<DetectionResult> DetectAsync(
        Stream input, ConversionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(input);
        return WholeInput.JudgeAsync(input, ForDetection(options), cancellationToken);
    }

    private static async Task<ConversionReport> PumpAsync(
        Stream input, Stream output, ConversionOptions options, CancellationToken cancellation)
    {
        using var held = new BufferedOutput(widens: false);
        using var pipeline = new PulledPipeline(input, held, new Decider(Request.Of(options)));
        while (!pipeline.HasEnded)
        {
            await pipeline.StepAsync(cancellation).ConfigureAwait(false);
            if (!held.Bytes.IsEmpty)
            {
                await output.WriteAsync(held.Bytes, cancellation).ConfigureAwait(false);
                held.Clear();
            }
        }

        await output.FlushAsync(cancellation).ConfigureAwait(false);
        RefusalWording.ThrowIfRefused(pipeline.Report);
        return pipeline.Report;
    }

    private static ConversionOptions ForDetection(ConversionOptions? options) =>
        Checked(options) with { Rules = new() { PassesOverContradicted = true } };

    // Replace is the default, so it does not show that the caller accepts loss. The other policies do.
    private static ConversionOptions Strict(ConversionOptions options) => options with
    {
        OnInvalid = options.OnInvalid == InvalidPolicy.Replace ? InvalidPolicy.Fail : options.OnInvalid,
        OnUnmappable = options.OnUnmappable == UnmappablePolicy.Replace ? UnmappablePolicy.Fail : options.OnUnmappable,
    };

    private static ConversionOptions Checked(ConversionOptions? options)
    {
        string? fault = options switch
        {
            { WriteBom: true, To.IsUnicode: false } => $"{options.To} has no byte order mark.",
            { Language: { } tag } when Languages.Meant(tag).Length == 0 => $"Unknown language '{tag}'.",
            { MaxThreads: < 1 } => "MaxThreads must be at least 1.",
            _ => null,
        };
        if (fault is not null)
        {
            throw new ArgumentException(fault, nameof(options));
        }

        return options ?? new();
    }
}
