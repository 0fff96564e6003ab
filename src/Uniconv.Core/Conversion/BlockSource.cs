using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;
using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>Cuts the input into blocks, and identifies it on the way: ASCII passes until a byte forces the decision.</summary>
internal sealed class BlockSource(InputReader reader, ConversionOptions options, ConversionReport report, DetectionResult? known) : IDisposable
{
    private readonly LookAhead _lookAhead = new(reader);

    // What has passed, for as long as all of it is ASCII.
    private Survey? _survey;
    private Plan? _plan;
    private CodecState _state;
    private long _textStart;

    /// <summary>Reads far enough to know how the input starts. The report has a refusal if it cannot go on.</summary>
    public void Open()
    {
        if ((known ?? _lookAhead.IdentifyByStart(options)) is { } result)
        {
            Adopt(result);
        }
        else
        {
            _survey = Detector.NewSurvey(options);
            _lookAhead.FillFirstBlock();
            Decide(followsAscii: false);
        }

        if (report.Input is { HasBom: true, Encoding: { } encoding } && (!options.IsLiteral || options.From is { HasOpenByteOrder: true }))
        {
            _lookAhead.SkipBoms(encoding, all: !options.IsLiteral, ref _state);
        }

        _textStart = reader.Offset;
    }

    /// <summary>Null when the input was refused. The caller says through <see cref="Advance"/> how much it used.</summary>
    public Block? Next(ByteBuffer buffer, int size)
    {
        while (report.Refusal is null && _plan is not null)
        {
            reader.Take(buffer, size);
            int other = _survey is null ? -1 : IndexOfDecisive(buffer.Span);
            if (other >= 0 && !KeepLinesBefore(other, buffer))
            {
                reader.PutBack(buffer.Span, needsMore: false);
                _lookAhead.FillAfter(other);
                Decide(followsAscii: true);
                if (_survey is null)
                {
                    continue;
                }

                // It was an escape of no meaning here.
                reader.Take(buffer, Math.Min(size, IndexOfHigh(_lookAhead.Judged)));
            }

            long offset = reader.Offset - buffer.Length;
            bool isLast = reader.HasEnded && reader.Pending.IsEmpty;
            return new Block(buffer.Memory, offset, _plan, _state) { IsFirst = offset == _textStart, IsLast = isLast, IsComplete = isLast, IsAscii = _survey is not null };
        }

        return null;
    }

    public void Advance(Block block, int consumed, CodecState state)
    {
        _state = state;
        reader.PutBack(block.Bytes.Span[consumed..], needsMore: true);
        _survey?.AddPassed(block.Bytes.Span[..consumed]);
    }

    public void Dispose() => _survey?.Dispose();

    private static int IndexOfHigh(ReadOnlySpan<byte> bytes) => bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int high ? high : bytes.Length;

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

    // On a live input, the ASCII lines before the byte go out before the wait for more.
    private bool KeepLinesBefore(int other, ByteBuffer buffer)
    {
        int lines = buffer.Span[..other].LastIndexOf((byte)'\n') + 1;
        if (lines == 0 || options.UpdateDeclaration || reader.HasEnded || reader.IsReady(0))
        {
            return false;
        }

        reader.PutBack(buffer.Span[lines..], needsMore: false);
        buffer.Length = lines;
        return true;
    }

    private void Decide(bool followsAscii)
    {
        ReadOnlySpan<byte> ahead = _lookAhead.Judged;
        using Survey survey = Detector.NewSurvey(options);
        survey.StartAfter(_survey!);
        survey.Add(ahead, isFinalBlock: reader.HasEnded && ahead.Length == reader.Pending.Length);
        DetectionResult result = Detector.ByContent(survey, options, followsAscii);

        Adopt(result);
        if (result.Encoding != TextEncoding.Ascii || options.Repair)
        {
            _survey?.Dispose();
            _survey = null;
        }
    }

    private void Adopt(DetectionResult result)
    {
        report.Input = result;
        if (result.Encoding is not { } encoding || !options.Accepts(result))
        {
            report.Refusal = result.Encoding is null ? RefusalReason.Binary : RefusalReason.Guess;
            return;
        }

        bool repairsBytes = options.Repair && (encoding == TextEncoding.Utf8 || (encoding == TextEncoding.Ascii && result.Evidence != Evidence.User));
        _plan = repairsBytes
            ? new Plan(result, TextEncoding.Utf8, new RepairingCodec(new LegacyPartFinder(options, report)), options)
            : new Plan(result, encoding, encoding.Codec, options);
    }
}
