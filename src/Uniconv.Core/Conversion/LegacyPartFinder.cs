using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>Finds the encoding of the legacy lines that repair meets, by the same rules as for a whole input.</summary>
internal sealed class LegacyPartFinder(DetectionResult input, ConversionOptions options, IDecider decider)
    : ILegacySource
{
    // Every reading that a line has been given. The first is the usual one.
    private readonly List<DetectionResult> _readings = input switch
    {
        { Mixture.Parts: var (first, second) } => [first, second],
        { Encoding: { IsUnicode: false, Name: not "ascii" } } => [input],
        _ => [],
    };

    private bool _hasLooked;

    /// <summary>The reading of the first of those lines, once it has been read.</summary>
    public DetectionResult? Used { get; private set; }

    // A named legacy encoding applies only to these lines if the rest of the file is read as UTF-8.
    private ConversionOptions Options =>
        options.From is { IsUnicode: false } named ? options with { Fallbacks = [named] } : options;

    public bool NeedsLookAhead(ReadOnlySpan<byte> line, TextEncoding? last) =>
        _readings.Count == 0 ? !_hasLooked : MayStartStretch(line, ReadingOf(last));

    public TextEncoding? Find(ReadOnlySpan<byte> line, ReadOnlySpan<byte> ahead, TextEncoding? last, bool mayBeUtf8)
    {
        if (_readings.Count == 0 && !_hasLooked)
        {
            _hasLooked = true;
            ahead = ahead.Length < RepairingCodec.LookAhead ? ahead : MixedText.WithoutLastWord(ahead);
            DetectionResult? first = Judge.OfLegacyPart(ahead, Options);
            if (first?.Encoding?.Codec is { SplitsAtAscii: true })
            {
                _readings.Add(first);
            }
        }

        if (_readings.Count == 0)
        {
            return null;
        }

        DetectionResult reading = mayBeUtf8 ? ReadingOf(last) : Choose(line, ahead, ReadingOf(last));
        Reason? refusal = decider.ReasonToRefuse(reading);
        if (mayBeUtf8 && (refusal is not null || !reading.IsSure))
        {
            return null;
        }

        if (refusal is { } reason)
        {
            throw new InputRefused(reason, reading);
        }

        Used ??= reading;
        return reading.Encoding;
    }

    private DetectionResult ReadingOf(TextEncoding? encoding) =>
        _readings.Find(reading => reading.Encoding == encoding) ?? _readings[0];

    // A stream was judged by its start, so another encoding may begin at any line.
    private bool MayStartStretch(ReadOnlySpan<byte> line, DetectionResult current) =>
        input.Mixture?.Parts is null && current.Evidence != Evidence.User
        && TwoEncodings.ReadsBadly(line, current.Encoding!);

    private DetectionResult Choose(ReadOnlySpan<byte> line, ReadOnlySpan<byte> ahead, DetectionResult current)
    {
        DetectionResult? other = null;
        if (input.Mixture?.Parts is var (first, second))
        {
            other = current == first ? second : first;
        }
        else if (MayStartStretch(line, current))
        {
            other = TwoEncodings.StretchAt(ahead, current.Encoding!, Options);
        }

        if (other is null || !TwoEncodings.ReadsBetter(line, other.Encoding!, current.Encoding!))
        {
            return current;
        }

        if (!_readings.Exists(reading => reading.Encoding == other.Encoding))
        {
            _readings.Add(other);
        }

        return other;
    }
}
