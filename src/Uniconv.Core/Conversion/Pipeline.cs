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
    // The threads' buffers together stay within a few megabytes, and within the cores' own caches.
    private const int MostThreads = 16;

    private readonly ConversionReport _report = new();
    private readonly Turnstile _reading = new();
    private readonly Turnstile _writing = new();
    private long _tickets;
    private CodecState _encoderState;
    private ExceptionDispatchInfo? _failure;
    private volatile bool _hasEnded;

    public CancellationToken Cancellation { get; init; }

    /// <summary>The input's encoding, if it was told beforehand from all of it.</summary>
    public DetectionResult? Known { get; init; }

    public IConversionListener? Listener { get; init; }

    /// <summary>At least what a stage may need to see at once.</summary>
    public int BlockSize { get; init; } = options.MaxThreads > 4 ? 128 * 1024 : 256 * 1024;

    /// <summary>How much is converted before threads start.</summary>
    public long BytesBeforeThreads { get; init; } = 1024 * 1024;

    public ConversionReport Run()
    {
        var reader = new InputReader(input);
        var source = new BlockSource(reader, options, _report, Known);
        using var sink = new BlockSink(output, options, _report, Listener);
        Cancellation.ThrowIfCancellationRequested();
        sink.Open(ref _encoderState);
        source.Open();
        Work(source, sink, until: options.MaxThreads > 1 ? () => reader.Offset >= BytesBeforeThreads : null);
        if (_hasEnded || WorkOnThreads(source, sink))
        {
            source.Dispose();
            reader.Dispose();
        }

        _failure?.Throw();
        sink.Close();
        return _report;
    }

    // False if a thread may be left waiting for input that nobody wants any more.
    private bool WorkOnThreads(BlockSource source, BlockSink sink)
    {
        var ended = new ManualResetEventSlim(initialState: false, spinCount: 0);
        var threads = new Thread[Math.Min(options.MaxThreads, MostThreads)];
        for (int i = 0; i < threads.Length; i++)
        {
            threads[i] = new Thread(() =>
            {
                Work(source, sink, until: null);
                ended.Set();
            })
            { IsBackground = true };
            threads[i].Start();
        }

        ended.Wait(CancellationToken.None);
        bool canJoin = input.CanSeek || (_failure is null && _report.Refusal is null);
        Array.ForEach(canJoin ? threads : [], thread => thread.Join());
        return canJoin;
    }

    private void Work(BlockSource source, BlockSink sink, Func<bool>? until)
    {
        using var buffer = new ByteBuffer();
        using var converter = new BlockConverter(_report.Findings);
        while (!_hasEnded && until?.Invoke() != true)
        {
            long ticket = Interlocked.Increment(ref _tickets) - 1;
            if (!_reading.WaitFor(ticket))
            {
                // The thread that has the last block ends the work.
                _writing.WaitFor(ticket);
                return;
            }

            Exception? failure = null;
            Block? block = null;
            try
            {
                block = ReadAndConvert(source, buffer, converter, sharesWork: until is null && options.MaxThreads > 1);
            }
            catch (Exception exception)
            {
                failure = exception;
                _reading.Close();
            }

            if (_writing.WaitFor(ticket))
            {
                Commit(block, failure, sink, converter);
            }
        }
    }

    private Block? ReadAndConvert(BlockSource source, ByteBuffer buffer, BlockConverter converter, bool sharesWork)
    {
        Cancellation.ThrowIfCancellationRequested();
        if (source.Next(buffer, BlockSize) is not { } block)
        {
            _reading.Close();
            return null;
        }

        if (sharesWork && !block.IsLast && block.Plan.IndependentLength(block) is > 0 and int length)
        {
            source.Advance(block, length, default);
            _reading.LetNextThrough();
            CodecState none = default;
            converter.Convert(block = block with { Bytes = block.Bytes[..length], IsComplete = true }, ref none);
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
    private void Commit(Block? block, Exception? failure, BlockSink sink, BlockConverter converter)
    {
        try
        {
            if (block is { } converted)
            {
                sink.Commit(converted, converter);
            }
        }
        catch (Exception exception)
        {
            failure = exception;
        }

        if (failure is ConversionRefusedException refused)
        {
            _report.Refusal = refused.Reason;
        }
        else if (failure is not null)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
        }
        else if (_report.Findings.Fatal is not null)
        {
            _report.Refusal = RefusalReason.Problem;
        }
        else if (block is { IsLast: false })
        {
            _writing.LetNextThrough();
            return;
        }

        _hasEnded = true;
        _reading.Close();
        _writing.Close();
    }
}
