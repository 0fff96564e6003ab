using Uniconv.Codecs;

namespace Uniconv.Conversion;

/// <summary>Writes converted blocks in input order, after the BOM, and adds their problems to the report.</summary>
internal sealed class BlockSink(
    Stream output, IDecider decider, ConversionReport report, IConversionListener? listener) : IDisposable
{
    private readonly OutputReview _review = new(report);
    private readonly Action<Problem>? _tell = listener is null ? null : listener.Found;
    private byte[] _bom = [];
    private Setup? _setup;
    private LateBinary? _lateBinary;
    private Extent _position;

    /// <summary>Prepares the BOM, which in UTF-7 shares its bits with the text after it.</summary>
    public void Open(ConversionOptions options, ref CodecState encoderState)
    {
        if (options.WriteBom)
        {
            Span<byte> bom = stackalloc byte[Codec.LongestUnit];
            _bom = bom[..options.To.Codec.Encode("\uFEFF"u8, bom, ref encoderState).Written].ToArray();
        }
    }

    public void Commit(Block block, BlockConverter converted)
    {
        if (block.Setup != _setup)
        {
            _setup = block.Setup;
            report.Decision = block.Setup.Decision;
            listener?.Decided(block.Setup.Decision);
        }

        report.LegacyPart = block.Setup.LegacyPart?.Used;
        report.ProblemLog.Append(converted.ProblemLog, _position, _tell);
        _position = _position.Then(converted.Extent);
        _review.Add(block, converted.Text.Span, _position.Lines + 1);

        Write(block, converted);
        if (converted.ProblemLog.Fatal is null)
        {
            WatchForDoubt(block, converted.Consumed);
        }
    }

    public void Close()
    {
        if (_setup is not null && report.Refusal is null)
        {
            report.Warnings.HasLineFeeds = _position.Lines > 0;
            _review.Finish();
        }
    }

    public void Dispose()
    {
        _review.Dispose();
        _lateBinary?.Dispose();
    }

    private void WatchForDoubt(Block block, int length)
    {
        bool isDoubted = report.Input.HasUnreadPart || report.Input.Contradiction is not null;
        if (isDoubted || block.Setup.Watch is not { } watch)
        {
            return;
        }

        // A byte order mark settles that the input is text.
        if (decider.RefusesDoubt && !report.Input.HasBom)
        {
            _lateBinary ??= new(decider.Options);
        }

        ReadOnlySpan<byte> bytes = block.Bytes.Span[..length];
        DetectionResult? doubted =
            _lateBinary?.Add(bytes, block.IsLast) ?? watch.Add(bytes, block.IsLast, report.Input, _position.Lines + 1);
        if (doubted is null)
        {
            return;
        }

        Decision decision = decider.Decide(new(doubted) { IsPartial = true });
        if (decision.Refusal is not null)
        {
            throw new InputRefused(decision);
        }

        report.Decision = decision;
        listener?.Doubted(decision);
    }

    private void Write(Block block, BlockConverter converted)
    {
        // Empty input gives empty output, but a file that is only a BOM is not empty.
        bool hasInput = decider.Options.IsIconv ? !converted.Text.IsEmpty : block.Offset + converted.Consumed > 0;
        if (!hasInput && !report.HasOutput)
        {
            return;
        }

        if (!report.HasOutput && _bom.Length > 0)
        {
            output.Write(_bom);
        }

        report.HasOutput = true;
        if (!converted.Output.IsEmpty)
        {
            output.Write(converted.Output.Span);
        }
    }
}
