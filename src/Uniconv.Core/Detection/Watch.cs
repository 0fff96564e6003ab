namespace Uniconv.Detection;

/// <summary>Follows a stream past the part on which it was judged, for what would have changed the judgement.</summary>
internal sealed class Watch : IDisposable
{
    private readonly ConversionOptions _options;
    private readonly HighLines _lines = new();
    private readonly WideMixture? _wide;
    private byte[] _sample = [];
    private KeptLine? _lastWeighed;

    public Watch(TextEncoding start, ConversionOptions options)
    {
        _options = options;
        _wide = WideLines.FormOf(start) is { } form ? new(form) : null;
    }

    /// <summary>
    /// Tells it on what a legacy reading rests. It may be called while earlier blocks are being added.
    /// </summary>
    public void Expect(Survey judged) => Volatile.Write(ref _sample, judged.Sample.ToArray());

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

        // Converting finds what is not ASCII or UTF-8 in those.
        if (reading.Evidence <= Evidence.Structure)
        {
            if (reading.Encoding == TextEncoding.Ascii)
            {
                _lines.Pass(bytes, lineOfText);
            }

            return null;
        }

        if (!_lines.WatchesForNewBytes)
        {
            _lines.WatchForNewBytes(Volatile.Read(ref _sample));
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

        return isFinalBlock && _lines.WithNewBytes.Count > 0 ? WeighLateLines(reading) : null;
    }

    public void Dispose()
    {
        _lines.Dispose();
        _wide?.Dispose();
    }

    private DetectionResult? WeighLateLines(DetectionResult reading)
    {
        using var survey = new Survey(_options);
        survey.StartAmongAscii();
        survey.Add([.. _lines.JoinThoseWithNewBytes(), .. MixedText.WithoutLastWord(_sample)], isFinalBlock: true);
        DetectionResult? likelier = new LegacyEvidence(survey, _options).Against(reading.Encoding!);
        return likelier is null ? null : reading.Against(likelier.StartingAt(_lines.WithNewBytes[0].At));
    }
}
