using System.Buffers;
using Uniconv.Detection;

namespace Uniconv.Conversion;

/// <summary>Reads an input to its end, and has it judged on all of its bytes.</summary>
/// <param name="options">What is known of the input.</param>
/// <param name="withLineEnds">Whether to find out which line ends it has.</param>
/// <param name="again">The input, if it can be read again. It must then stay open until this is disposed.</param>
internal sealed class WholeInput(ConversionOptions options, bool withLineEnds, IRereadable? again = null) : IDisposable
{
    // A first read of this size is enough to recognize most binary files.
    private const int FirstRead = 16 * 1024;
    private const int BlockLength = 128 * 1024;
    private const int BlocksBeforeThreads = 4;

    private readonly Survey _survey = new(options, again);
    private byte[] _buffer = ArrayPool<byte>.Shared.Rent(BlockLength);
    private LineEndTally? _lineEnds;
    private int _length;
    private int _blocks;
    private bool _hasBegun;

    /// <summary>Whether the rest of the input, if there is any, cannot change the judgement.</summary>
    public bool IsSettled { get; private set; }

    /// <summary>Where the next read goes.</summary>
    public Memory<byte> Room => _buffer.AsMemory(_length..(_hasBegun ? BlockLength : FirstRead));

    private bool BenefitsFromThreads =>
        _blocks >= BlocksBeforeThreads && _survey.LooksLegacy && !IsSettled
        && again is not null && options.MaxThreads > 1;

    public static DetectionResult Judge(
        Stream input, ConversionOptions options, bool withLineEnds = false, CancellationToken cancellation = default)
    {
        using WholeInput whole = Read(input, options, withLineEnds, cancellation);
        return whole.Judge(options).Detected;
    }

    /// <summary>Reads as much as it takes. The result can be judged under any of the options' fallbacks.</summary>
    public static WholeInput Read(
        Stream input, ConversionOptions options, bool withLineEnds, CancellationToken cancellation)
    {
        // After an exception its buffers are left to the garbage collector.
        var whole = new WholeInput(options, withLineEnds, SecondReader.For(input, cancellation));
        while (!whole.IsSettled)
        {
            cancellation.ThrowIfCancellationRequested();
            whole.Advance(input.Read(whole.Room.Span));
            if (whole.BenefitsFromThreads)
            {
                whole.ReadOnTwoThreads(input, cancellation);
            }
        }

        return whole;
    }

    public static DetectionResult Judge(ReadOnlySpan<byte> input, ConversionOptions options)
    {
        using var whole = new WholeInput(options, withLineEnds: false);
        while (!whole.IsSettled)
        {
            int count = Math.Min(input.Length, whole.Room.Length);
            input[..count].CopyTo(whole.Room.Span);
            input = input[count..];
            whole.Advance(count);
        }

        return whole.Judge(options).Detected;
    }

    public static async Task<DetectionResult> JudgeAsync(
        Stream input, ConversionOptions options, CancellationToken cancellation)
    {
        using var whole = new WholeInput(options, withLineEnds: false);
        while (!whole.IsSettled)
        {
            cancellation.ThrowIfCancellationRequested();
            whole.Advance(await input.ReadAsync(whole.Room, cancellation).ConfigureAwait(false));
        }

        return whole.Judge(options).Detected;
    }

    /// <summary>Adds the bytes that were read into <see cref="Room"/>; a count of 0 ends the input.</summary>
    public void Advance(int count)
    {
        bool isLast = count == 0;
        _length += count;

        // Text that fits one block takes less work, since nothing has to be kept for a next one.
        bool mayBeData = !_hasBegun && _length == FirstRead && ControlTally.HasControls(_buffer.AsSpan(0, _length));
        _hasBegun |= _length == FirstRead;
        if (!isLast && !mayBeData && _length < BlockLength)
        {
            return;
        }

        int taken = AddToStructure(isLast);
        _survey.AddToLegacy(_buffer.AsSpan(0, taken), isLast, _survey.LastLine);
        MoveRest(taken, _buffer);
    }

    public Judgement Judge(ConversionOptions hints)
    {
        Judgement judgement = Judgements.Of(_survey, hints);
        DetectionResult found = judgement.Detected;
        found.LineEnds = found.Encoding is null ? LineEnds.None : _lineEnds?.Found ?? LineEnds.None;
        found.HasCrAmongControls = found.LineEnds.HasFlag(LineEnds.Cr) && _survey.HasControls;
        return judgement;
    }

    /// <summary>What statistics see of an input that agrees with ASCII. It is valid until this is disposed.</summary>
    public Detection.Statistics.Sample Sample => _survey.SampleFor(mayBeEbcdic: false);

    /// <summary>Whether it is valid UTF-8, but of so few characters that a named encoding can outweigh that.</summary>
    public bool MayBeUtf8ByChance => _survey.Utf8 is { Invalid: 0, MayBeChance: true };

    public bool StartsWithBomOf(TextEncoding encoding) => ByteOrderMarks.IsAtStart(_survey.Head, encoding);

    public void Dispose()
    {
        _survey.Dispose();
        ArrayPool<byte>.Shared.Return(_buffer);
        _lineEnds?.Dispose();
    }

    // Returns how much of the buffer was taken.
    private int AddToStructure(bool isLast)
    {
        int taken = _survey.AddToStructure(_buffer.AsSpan(0, _length), isLast);
        if (withLineEnds && !_survey.IsPlainlyData)
        {
            _lineEnds ??= new LineEndTally(EncodingOfLineEnds());
            _lineEnds.Add(_buffer.AsSpan(0, taken));
        }

        _blocks++;
        IsSettled = isLast || _survey.IsSurelyBinary;
        return taken;
    }

    private void MoveRest(int taken, byte[] next)
    {
        _buffer.AsSpan(taken.._length).CopyTo(next);
        _buffer = next;
        _length -= taken;
    }

    // The threads take blocks in turn. Each does both halves of the survey on its own block, which so stays in its
    // core's cache, and starts the second when the other thread starts the first.
    private void ReadOnTwoThreads(Stream input, CancellationToken cancellation)
    {
        Turnstile firstHalf = new();
        Turnstile secondHalf = new();
        byte[] own = _buffer;
        byte[] other = ArrayPool<byte>.Shared.Rent(BlockLength);
        long tickets = 0;
        int taken = 0;
        TwoThreads.Run(() => Work(own), () => Work(other));
        _buffer = own;
        ArrayPool<byte>.Shared.Return(other);

        void Work(byte[] buffer)
        {
            try
            {
                while (Interlocked.Increment(ref tickets) - 1 is var ticket && firstHalf.WaitFor(ticket) && !IsSettled)
                {
                    cancellation.ThrowIfCancellationRequested();
                    MoveRest(taken, buffer);
                    _length += input.ReadAtLeast(Room.Span, Room.Length, throwOnEndOfStream: false);
                    bool isLast = _length < BlockLength;
                    int length = taken = AddToStructure(isLast);
                    long? lastLine = _survey.LastLine;
                    firstHalf.LetNextThrough();
                    if (secondHalf.WaitFor(ticket))
                    {
                        _survey.AddToLegacy(buffer.AsSpan(0, length), isLast, lastLine);
                        secondHalf.LetNextThrough();
                    }
                }

                firstHalf.Close();
            }
            catch
            {
                firstHalf.Close();
                secondHalf.Close();
                throw;
            }
        }
    }

    // The encodings whose line ends are not the bytes 0D and 0A can all be recognized from the start.
    private TextEncoding? EncodingOfLineEnds() =>
        Detection.Judge.Named(_survey.Head, options)?.Encoding ?? _survey.Wide ?? _survey.Marked ?? _survey.Ebcdic;
}
