namespace Uniconv.Conversion;

/// <summary>The pipeline for a caller that asks for one block at a time, and may await its input.</summary>
internal sealed class PulledPipeline : IDisposable
{
    // Small, since a server runs many at once. It must exceed the longest text that a stage needs to see at once.
    private const int BlockSize = 128 * 1024;

    private readonly BlockSteps _steps;
    private readonly Job _job;

    /// <summary>The output is written synchronously, so it must not block.</summary>
    public PulledPipeline(Stream input, Stream output, IDecider decider, Decision? decision = null)
    {
        _steps = new(input, output, decider, decision, listener: null);
        _job = new(_steps.Report.ProblemLog);
    }

    public ConversionReport Report => _steps.Report;

    /// <summary>Whether the last block is written, or the input was refused.</summary>
    public bool HasEnded { get; private set; }

    /// <summary>Takes one block from the input to the output.</summary>
    public void Step()
    {
        _steps.Reader.DefersReads = false;
        TryStep();
    }

    /// <inheritdoc cref="Step"/>
    public async ValueTask StepAsync(CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        _steps.Reader.DefersReads = true;
        while (!TryStep())
        {
            await _steps.Reader.ReadWantedAsync(BlockSize, cancellation).ConfigureAwait(false);
        }
    }

    public void Dispose()
    {
        _job.Dispose();
        _steps.Dispose();
    }

    // False if a read was deferred.
    private bool TryStep()
    {
        _steps.Failure?.Throw();
        try
        {
            _job.Block = _steps.Read(_job, BlockSize);
            if (_job.Block is not { } block)
            {
                return false;
            }

            _steps.ConvertInTurn(block, _job.Converter);
        }
        catch (Exception exception)
        {
            _job.Block = null;
            _job.Failure = exception;
        }

        if (!_steps.Commit(_job))
        {
            _steps.Close();
            HasEnded = true;
        }

        return true;
    }
}
