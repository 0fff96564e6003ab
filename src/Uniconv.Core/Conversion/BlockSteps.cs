using System.Runtime.ExceptionServices;
using Uniconv.Codecs;

namespace Uniconv.Conversion;

/// <summary>
/// The steps that each block of a conversion takes: read, convert, commit. <see cref="Pipeline"/> runs them to the
/// end, and <see cref="PulledPipeline"/> one block at a time. One thread at a time may read, and one may commit.
/// </summary>
internal sealed class BlockSteps : IDisposable
{
    private readonly BlockSource _source;
    private readonly BlockSink _sink;
    private CodecState _encoderState;
    private bool _isSinkOpen;

    public BlockSteps(Stream input, Stream output, IDecider decider, Decision? decision, IConversionListener? listener)
    {
        Reader = new(input);
        _source = new(Reader, decider, decision);
        _sink = new(output, decider, Report, listener);
        Report.ProblemLog.LimitPlaces(decider.Options.Detail);
    }

    public InputReader Reader { get; }

    public ConversionReport Report { get; } = new();

    /// <summary>The exception that ended the conversion, unless that was a refusal.</summary>
    public ExceptionDispatchInfo? Failure { get; private set; }

    /// <inheritdoc cref="BlockSource.Next"/>
    public Block? Read(Job job, int size)
    {
        Block? block = _source.Next(job, size);
        if (!_isSinkOpen && block is { } first)
        {
            _isSinkOpen = true;
            _sink.Open(first.Setup.Options, ref _encoderState);
        }

        return block;
    }

    /// <summary>Whether such blocks can be converted in parallel, for which their first state must be known.</summary>
    public static bool BenefitsFromThreads(Block block)
    {
        bool isStateless = block.Setup.Decoder.IsStateless && block.Setup.Encoder.IsStateless;
        return (isStateless && !block.Setup.HasMemory) || SplitPoint.In(block with { IsFirst = false }).Length > 0;
    }

    /// <summary>Tries to shorten the block last read, so that the next can be read before it is converted.</summary>
    public bool TrySplit(ref Block block, out CodecState encoderState)
    {
        encoderState = _encoderState;
        if (block.IsLast || SplitPoint.In(block) is not { Length: > 0 } cut)
        {
            return false;
        }

        _source.Advance(block, cut.Length, cut.DecoderState);
        _encoderState = default;
        block = block with { Bytes = block.Bytes[..cut.Length], IsComplete = true };
        return true;
    }

    /// <summary>Converts the block that was last read, and says whether another is to be read.</summary>
    public bool ConvertInTurn(Block block, BlockConverter converter)
    {
        converter.Convert(block, ref _encoderState);
        _source.Advance(block, converter.Consumed, converter.DecoderState);
        return !block.IsLast && converter.ProblemLog.Fatal is null;
    }

    /// <summary>
    /// Returns false if the conversion ends with this job. Failures are handled in input order too, so that all earlier
    /// output is written and the first failure is the one reported.
    /// </summary>
    public bool Commit(Job job)
    {
        try
        {
            if (job.Block is { } block)
            {
                _sink.Commit(block, job.Converter);
            }
        }
        catch (Exception exception)
        {
            job.Failure = exception;
        }

        if (job.Failure is InputRefused refused)
        {
            refused.RecordIn(Report);
        }
        else if (job.Failure is not null)
        {
            Failure = ExceptionDispatchInfo.Capture(job.Failure);
        }
        else if (Report.ProblemLog.Fatal is not null)
        {
            Report.Refusal = Reason.Problem;
        }

        return job is { Failure: null, Block.IsLast: false } && Report.ProblemLog.Fatal is null;
    }

    /// <summary>Completes the report after the last commit, or throws what ended the conversion.</summary>
    public void Close()
    {
        Failure?.Throw();
        _sink.Close();
    }

    public void Dispose()
    {
        _sink.Dispose();
        _source.Dispose();
        Reader.Dispose();
    }
}
