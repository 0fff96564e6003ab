using System.Runtime.ExceptionServices;
using Uniconv.Codecs;

namespace Uniconv.Conversion;

/// <summary>
/// The one loop of every conversion: read a block, convert it, write it. On a large input several threads run that
/// same loop. They take turns to read and to write, and convert side by side wherever a block can be cut off from
/// the next; where it cannot, the reading turn is held until the block is converted.
/// </summary>
internal sealed class Pipeline(Stream input, Stream output, ConversionOptions options)
{
    // One thread at a time reads, and that keeps no more than these busy.
    private const int MostThreads = 8;

    private readonly ConversionReport _report = new();
    private readonly Turnstile _reading = new();
    private long _tickets;
    private CodecState _encoderState;
    private ExceptionDispatchInfo? _failure;
    private volatile bool _hasEnded;

    public CancellationToken Cancellation { get; init; }

    /// <summary>The input's encoding, if it was told beforehand from all of it.</summary>
    public DetectionResult? Known { get; init; }

    public IConversionListener? Listener { get; init; }

    /// <summary>
    /// Small enough for a core's own cache, and smaller where many threads or long escapes multiply the memory.
    /// With transforms it must exceed what a stage may need to see at once.
    /// </summary>
    public int BlockSize { get; init; } = options.MaxThreads > 2 || WritesEscapes(options) ? 128 * 1024 : 256 * 1024;

    /// <summary>How much is converted before threads start.</summary>
    public long BytesBeforeThreads { get; init; } = 512 * 1024;

    public ConversionReport Run()
    {
        var reader = new InputReader(input);
        var source = new BlockSource(reader, options, Known);
        using var sink = new BlockSink(output, options, _report, Listener);
        var queue = new CommitQueue(job => Commit(job, sink));
        Cancellation.ThrowIfCancellationRequested();
        sink.Open(ref _encoderState);
        source.Open();
        bool IsWorthThreads() => options.MaxThreads > 1 && reader.Offset >= BytesBeforeThreads;
        Work(source, queue, sharesWork: false, until: IsWorthThreads);
        if (_hasEnded || WorkOnThreads(source, queue))
        {
            source.Dispose();
            reader.Dispose();
        }

        _failure?.Throw();
        sink.Close();
        return _report;
    }

    private static bool WritesEscapes(ConversionOptions options) =>
        options.OnInvalid == InvalidPolicy.Escape
        || options.OnUnmappable is UnmappablePolicy.Escape or UnmappablePolicy.Html;

    // False if a thread may be left waiting for input that nobody wants any more. For that reason this thread
    // joins in only on an input that never makes it wait.
    private bool WorkOnThreads(BlockSource source, CommitQueue queue)
    {
        bool joinsIn = input.CanSeek;
        var threads = new Thread[Math.Min(options.MaxThreads, MostThreads) - (joinsIn ? 1 : 0)];
        for (int i = 0; i < threads.Length; i++)
        {
            threads[i] = new Thread(() => Work(source, queue, sharesWork: true, until: () => false));
            threads[i].IsBackground = true;
            threads[i].Start();
        }

        Work(source, queue, sharesWork: true, until: () => !joinsIn);
        queue.WaitForEnd();
        bool canJoin = joinsIn || (_failure is null && _report.Refusal is null);
        Array.ForEach(canJoin ? threads : [], thread => thread.Join());
        return canJoin;
    }

    private void Work(BlockSource source, CommitQueue queue, bool sharesWork, Func<bool> until)
    {
        using Job first = new(_report.Findings), second = new(_report.Findings);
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
                job.Block = ReadAndConvert(source, job, sharesWork);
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
        return _reading.WaitFor(job.Ticket);
    }

    private Block ReadAndConvert(BlockSource source, Job job, bool sharesWork)
    {
        Cancellation.ThrowIfCancellationRequested();
        Block block = source.Next(job.Input, BlockSize);
        BlockConverter converter = job.Converter;
        if (sharesWork && !block.IsLast && block.Plan.IndependentLength(block) is > 0 and int length)
        {
            source.Advance(block, length, default);
            _reading.LetNextThrough();
            CodecState none = default;
            block = block with { Bytes = block.Bytes[..length], IsComplete = true };
            converter.Convert(block, ref none);
            return block;
        }

        converter.Convert(block, ref _encoderState);
        source.Advance(block, converter.Consumed, converter.DecoderState);
        if (block.IsLast || converter.Findings.Fatal is not null)
        {
            _reading.Close();
        }

        _reading.LetNextThrough();
        return block;
    }

    // Failures wait for their turn too, so that all before them is written and the first one wins.
    private bool Commit(Job job, BlockSink sink)
    {
        try
        {
            if (job.Block is { } block)
            {
                sink.Commit(block, job.Converter);
            }
        }
        catch (Exception exception)
        {
            job.Failure = exception;
        }

        if (job.Failure is InputRefused refused)
        {
            refused.NoteIn(_report);
        }
        else if (job.Failure is not null)
        {
            _failure = ExceptionDispatchInfo.Capture(job.Failure);
        }
        else if (_report.Findings.Fatal is not null)
        {
            _report.Refusal = RefusalReason.Problem;
        }
        else if (job.Block is { IsLast: false })
        {
            return true;
        }

        _hasEnded = true;
        _reading.Close();
        return false;
    }
}
