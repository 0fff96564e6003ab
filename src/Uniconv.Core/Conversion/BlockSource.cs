using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;
using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>
/// Cuts the input into blocks, and has it judged on the way: ASCII passes until a byte forces the decision.
/// </summary>
/// <param name="reader">The input.</param>
/// <param name="options">How to read it.</param>
/// <param name="known">Its judgement, if that was made beforehand from all of it.</param>
internal sealed class BlockSource(InputReader reader, ConversionOptions options, DetectionResult? known) : IDisposable
{
    private readonly LookAhead _lookAhead = new(reader);

    // What has passed, for as long as all of it is ASCII.
    private PassedAscii? _passed;
    private Watch? _watch;
    private Plan? _plan;
    private InputRefused? _refusal;
    private CodecState _state;
    private DetectionResult? _start;
    private long? _textStart;

    /// <summary>
    /// The caller says through <see cref="Advance"/> how much of the block it used. Null if the reader has deferred a
    /// read, after which the call is to be made again.
    /// </summary>
    /// <exception cref="InputRefused">The judgement does not allow going on.</exception>
    public Block? Next(Job job, int size)
    {
        if (_textStart is null && !TryOpen())
        {
            return null;
        }

        while (_refusal is null && _plan is not null)
        {
            if (reader.Take(job, size) is not { } bytes)
            {
                return null;
            }

            int other = _passed is null ? -1 : IndexOfDecisive(bytes.Span);
            if (other >= 0 && !KeepLinesBefore(other, ref bytes))
            {
                reader.PutBack(bytes.Span, needsMore: false);
                if (!_lookAhead.TryFillAfter(other))
                {
                    return null;
                }

                Decide();
                if (_passed is null)
                {
                    continue;
                }

                // It was an escape of no meaning here. The look-ahead is pending, so this needs no read.
                bytes = reader.Take(job, Math.Min(size, IndexOfHigh(_lookAhead.Judged)))!.Value;
            }

            long offset = reader.Offset - bytes.Length;
            bool isLast = reader.HasEnded && reader.Pending.IsEmpty;
            return new Block(bytes, offset, _plan, _state)
            {
                IsFirst = offset == _textStart,
                IsLast = isLast,
                IsComplete = isLast,
                IsAscii = _passed is not null,
            };
        }

        throw _refusal!;
    }

    public void Advance(Block block, int consumed, CodecState state)
    {
        _state = state;
        reader.PutBack(block.Bytes.Span[consumed..], needsMore: true);
        _passed?.Add(block.Bytes.Span[..consumed]);
    }

    public void Dispose()
    {
        _passed?.Dispose();
        _watch?.Dispose();
    }

    private static int IndexOfHigh(ReadOnlySpan<byte> bytes) =>
        bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int high ? high : bytes.Length;

    private static int IndexOfDecisive(ReadOnlySpan<byte> bytes)
    {
        for (int at = 0; Utf8Kernel.IndexOfHighOrEscape(bytes[at..]) is >= 0 and int skipped; at++)
        {
            at += skipped;
            if (bytes[at] >= 0x80 || Iso2022Escapes.MayDesignate(bytes[(at + 1)..]))
            {
                return at;
            }
        }

        return -1;
    }

    // Reads far enough to know how the input starts.
    private bool TryOpen()
    {
        _start ??= JudgeStart();
        if (_start is null)
        {
            return false;
        }

        bool dropsBom = !options.IsLiteral || options.From is { HasOpenByteOrder: true };
        if (_start is { HasBom: true, Encoding: { } encoding } && dropsBom)
        {
            if (!_lookAhead.TrySkipBoms(encoding, all: !options.IsLiteral, ref _state))
            {
                return false;
            }

            _watch?.PassBom(reader.Offset);
        }

        _textStart = reader.Offset;
        return true;
    }

    // Null if a read was deferred.
    private DetectionResult? JudgeStart()
    {
        DetectionResult? input = known;
        if (input is null && !_lookAhead.TryIdentifyByStart(options, out input))
        {
            return null;
        }

        if (input is not null)
        {
            _watch = NeedsWatch(input) ? new(input.Encoding!, options) : null;
            Adopt(input);
            return input;
        }

        if (!_lookAhead.TryFillFirstBlock())
        {
            return null;
        }

        _passed = new();
        return Decide();
    }

    private bool NeedsWatch(DetectionResult input) =>
        known is null && input is { Encoding: not null, Evidence: not Evidence.User } && !options.Repair;

    // On a live input, the ASCII lines before the byte go out before the wait for more.
    private bool KeepLinesBefore(int other, ref ReadOnlyMemory<byte> bytes)
    {
        int lines = bytes.Span[..other].LastIndexOf((byte)'\n') + 1;
        if (lines == 0 || options.UpdateDeclaration || reader.HasEnded || reader.IsReady(0))
        {
            return false;
        }

        reader.PutBack(bytes.Span[lines..], needsMore: false);
        bytes = bytes[..lines];
        return true;
    }

    private DetectionResult Decide()
    {
        ReadOnlySpan<byte> ahead = _lookAhead.Judged;
        using var survey = new Survey(options);
        survey.StartAfter(_passed!);
        survey.Add(ahead, isFinalBlock: reader.HasEnded && ahead.Length == reader.Pending.Length);
        DetectionResult input = Judge.Of(survey, options);
        if (NeedsWatch(input) && !survey.IsComplete)
        {
            _watch ??= new(input.Encoding!, options);
            _watch.Expect(survey);
        }

        Adopt(input, isComplete: survey.IsComplete);
        if (input.Encoding != TextEncoding.Ascii || options.Repair || _refusal is not null)
        {
            _passed?.Dispose();
            _passed = null;
        }

        return input;
    }

    private void Adopt(DetectionResult input, bool isComplete = true)
    {
        if (options.ReasonToRefuse(input) is { } reason)
        {
            _refusal = new(reason, input);
            return;
        }

        if (options.Repair && RepairingCodec.IsNeededFor(input, isComplete))
        {
            var legacy = new LegacyPartFinder(input, options);
            _plan = new Plan(input, new RepairingCodec(input, legacy), options) { LegacyPart = legacy };
            return;
        }

        _plan = new Plan(input, ReaderOf(input, isComplete).Codec, options) { Watch = _watch };
    }

    private TextEncoding ReaderOf(DetectionResult input, bool isComplete)
    {
        if (options.EditsBytes)
        {
            return TextEncoding.Get("iso-8859-1");
        }

        // What a guess has not seen may need the larger encoding, which reads the rest alike.
        string name = input.Encoding!.Name;
        return (name, input.Evidence) switch
        {
            ("gbk", Evidence.Statistics) when !isComplete => TextEncoding.Get("gb18030"),
            ("iso-2022-jp" or "cp50221", Evidence.Structure) => TextEncoding.Get("cp50221"),
            _ => input.Encoding,
        };
    }
}
