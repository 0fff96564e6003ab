using Uniconv.Codecs;

namespace Uniconv.Conversion;

/// <summary>
/// The loop of every conversion: read a block, convert it, write it. On a large input several threads run this loop.
/// They take turns to read and to write, and convert in parallel wherever a block can be split from the next; where it
/// cannot, the thread keeps its turn to read until the block is converted.
/// </summary>
internal sealed class Pipeline(Stream input, Stream output, IDecider decider)
{
    // Only one thread writes at a time, so more than this many would be idle.
    private const int MostThreads = 8;

    private readonly Turnstile _reading = new();
    private ParallelReads? _parallelReads;
    private long _tickets;
    private bool _benefitsFromThreads;
    private volatile bool _hasEnded;

    public CancellationToken Cancellation { get; init; }

    /// <summary>The decision, if it was made beforehand on all of the input.</summary>
    public Decision? Decision { get; init; }

    public IConversionListener? Listener { get; init; }

    /// <summary>With transforms, it must exceed the longest text that a stage needs to see at once.</summary>
    public int BlockSize { get; init; } = BlockSizeFor(decider.Options);

    /// <summary>How much is converted before threads start.</summary>
    public long BytesBeforeThreads { get; init; } = 512 * 1024;

    public ConversionReport Run()
    {
        var steps = new BlockSteps(input, output, decider, Decision, Listener);
        var queue = new CommitQueue(job => Commit(steps, job));
        bool IsWorthThreads() => _benefitsFromThreads && steps.Reader.Offset >= BytesBeforeThreads;
        Work(steps, queue, sharesWork: false, until: IsWorthThreads);
        bool haveAllStopped = _hasEnded || WorkOnThreads(steps, queue);
        try
        {
            steps.Close();
            return steps.Report;
        }
        finally
        {
            if (haveAllStopped)
            {
                steps.Dispose();
            }
        }
    }

    // Small enough for a core's own cache, and smaller where threads, escapes or places multiply the memory.
    private static int BlockSizeFor(ConversionOptions options)
    {
        const int ManyPlaces = 10_000;
        bool hasTransforms = options.ChangesText || options.OnUnmappable == UnmappablePolicy.Transliterate;
        bool hasManyPlaces = options.Detail.MaxPlaces > ManyPlaces;
        if (hasManyPlaces && !hasTransforms)
        {
            return 16 * 1024;
        }

        bool writesEscapes = options.OnInvalid == InvalidPolicy.Escape || options.EscapesCharacters;
        return options.MaxThreads > 2 || hasManyPlaces || writesEscapes ? 128 * 1024 : 256 * 1024;
    }

    // Returns false if a thread may still be blocked on a read after the conversion has ended. For that reason the
    // calling thread takes part only if the input never blocks.
    private bool WorkOnThreads(BlockSteps steps, CommitQueue queue)
    {
        bool takesPart = input.CanSeek;
        _parallelReads = steps.Reader.ReadInParallel(BlockSize);
        var threads = new Thread[Math.Min(decider.Options.MaxThreads, MostThreads) - (takesPart ? 1 : 0)];
        for (int i = 0; i < threads.Length; i++)
        {
            threads[i] = new Thread(() => Work(steps, queue, sharesWork: true, until: () => false));
            threads[i].IsBackground = true;
            threads[i].Start();
        }

        Work(steps, queue, sharesWork: true, until: () => !takesPart);
        queue.WaitForEnd();
        bool canJoin = takesPart || (steps.Failure is null && steps.Report.Refusal is null);
        if (canJoin)
        {
            Array.ForEach(threads, thread => thread.Join());
        }

        return canJoin;
    }

    private void Work(BlockSteps steps, CommitQueue queue, bool sharesWork, Func<bool> until)
    {
        using Job first = new(steps.Report.ProblemLog);
        using Job second = new(steps.Report.ProblemLog);
        for (Job job = first; !_hasEnded && !until();)
        {
            Job other = job == first ? second : first;
            job = queue.IsDone(job) ? job : other;
            if (!queue.WaitUntilDone(job) || !WaitToRead(job))
            {
                // The other job may still have to be written.
                queue.WaitForEnd();
                return;
            }

            try
            {
                job.Block = ReadAndConvert(steps, job, sharesWork);
            }
            catch (Exception exception)
            {
                job.Block = null;
                job.Failure = exception;
                _reading.Close();
            }

            queue.Add(job);
        }
    }

    private bool WaitToRead(Job job)
    {
        job.Ticket = Interlocked.Increment(ref _tickets) - 1;
        _parallelReads?.ReadEarly(job);
        return _reading.WaitFor(job.Ticket);
    }

    private Block ReadAndConvert(BlockSteps steps, Job job, bool sharesWork)
    {
        Cancellation.ThrowIfCancellationRequested();
        Block block = steps.Read(job, BlockSize)!.Value;
        if (sharesWork && steps.TrySplit(ref block, out CodecState encoderState))
        {
            _reading.AreTurnsLong = false;
            _reading.LetNextThrough();
            job.Converter.Convert(block, ref encoderState);
            return block;
        }

        _reading.AreTurnsLong = true;
        if (!sharesWork)
        {
            _benefitsFromThreads = decider.Options.MaxThreads > 1 && BlockSteps.BenefitsFromThreads(block);
        }

        if (!steps.ConvertInTurn(block, job.Converter))
        {
            _reading.Close();
        }

        _reading.LetNextThrough();
        return block;
    }

    private bool Commit(BlockSteps steps, Job job)
    {
        if (steps.Commit(job))
        {
            return true;
        }

        _hasEnded = true;
        _reading.Close();
        return false;
    }
}
