using Uniconv.Detection.Model;
using Uniconv.Detection.Statistics;

namespace Uniconv.Detection;

/// <summary>Follows a stream past the part on which it was judged, for what would have changed the judgement.</summary>
internal sealed class Watch : IDisposable
{
    private readonly ConversionOptions _options;
    private readonly LineSampler _lines = new();
    private readonly DeclaredEvidence _declared = new();
    private readonly WideMixture? _wide;
    private long _judgedUpTo;
    private KeptLine? _lastWeighed;

    public Watch(TextEncoding start, ConversionOptions options)
    {
        _options = options;
        _wide = WideLines.FormOf(start) is { } form ? new(form) : null;
    }

    /// <summary>
    /// Tells it how far the input was seen when it was judged. It may be called while earlier blocks are being added.
    /// </summary>
    public void Expect(Survey judged) => Volatile.Write(ref _judgedUpTo, judged.Legacy.Lines.End);

    public void PassBom(long length) => _wide?.StartAt(Place.Start with { Offset = length });

    /// <summary>Takes the next bytes, and returns the judgement with a doubt added if they raise one.</summary>
    /// <param name="bytes">The bytes.</param>
    /// <param name="isFinalBlock">Whether nothing follows them.</param>
    /// <param name="reading">The judgement so far.</param>
    /// <param name="lineOfText">The line that their text ends in.</param>
    public DetectionResult? Add(ReadOnlySpan<byte> bytes, bool isFinalBlock, DetectionResult reading, long lineOfText)
    {
        long? lastLine = reading.Encoding!.Codec.IsAsciiCompatible ? lineOfText : null;
        _wide?.Add(bytes, isFinalBlock, lastLine);
        if (_wide?.Found is { } wide)
        {
            return reading.With(wide);
        }

        if (reading.Encoding is { SharesAscii: true, IsUnicode: false } || reading.IsReadInParts)
        {
            _declared.Add(bytes, isFinalBlock, lineOfText, isNeeded: false);
            DetectionResult? doubted = isFinalBlock ? WithLatePart(reading) : null;
            if (doubted is not null || reading.IsReadInParts)
            {
                return doubted;
            }
        }

        // Converting finds what is not ASCII or UTF-8 in those.
        if (reading.Evidence is Evidence.User or Evidence.Bom or Evidence.Structure)
        {
            if (reading.Encoding == TextEncoding.Ascii)
            {
                _lines.Pass(bytes, lineOfText);
            }

            return null;
        }

        _lines.Add(bytes, isFinalBlock, lastLine);
        if (_lines.MaybeUtf8 is [.., KeptLine last] && !ReferenceEquals(last, _lastWeighed))
        {
            _lastWeighed = last;
            if (MixedText.FindUtf8(_lines, reading.Encoding!) is { } mixture)
            {
                return reading.With(mixture);
            }
        }

        return isFinalBlock && _judgedUpTo > 0 ? WeighLateLines(reading) : null;
    }

    public void Dispose()
    {
        _lines.Dispose();
        _declared.Dispose();
        _wide?.Dispose();
    }

    private DetectionResult? WithLatePart(DetectionResult reading) =>
        _declared.FirstMisreadPart(reading, _options) is { } mixture ? reading.With(mixture) : null;

    private DetectionResult? WeighLateLines(DetectionResult reading)
    {
        List<KeptLine> lines = _lines.Lines;
        List<KeptLine> late = lines.FindAll(line => line.At.Offset >= _judgedUpTo);
        if (late.Count == 0 || !reading.Encoding!.SharesAscii)
        {
            return null;
        }

        var ranking = new Ranking(Sample.Of(lines), _options.Language, TextModel.Fitted);
        if (TwoEncodings.Find(ranking, _options) is { } mixture)
        {
            return reading.With(mixture);
        }

        KeptLine? telling = late.Find(line => line.HasNewByte);
        return telling is not null && ranking.Contradicts(reading.Encoding)
            ? reading.Against(Guess.Likeliest(ranking).StartingAt(telling.At))
            : null;
    }
}
