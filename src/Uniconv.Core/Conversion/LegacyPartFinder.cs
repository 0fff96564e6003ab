using Uniconv.Codecs;
using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>Identifies the legacy lines that repair meets, by the same rules and with the same care for guesses as a whole input.</summary>
internal sealed class LegacyPartFinder(ConversionOptions options, ConversionReport report) : ILegacySource
{
    // A legacy From gets here when a file that is partly UTF-8 was spared from being read as all legacy.
    private DetectionResult? _found = options.From is { IsUnicode: false } named ? new(named, Evidence.User)
        : options.Fallbacks is [{ } only] ? new(only, Evidence.Fallback)
        : null;

    public bool NeedsLookAhead => _found is null;

    public Codec? Find(ReadOnlySpan<byte> ahead, bool forStrays)
    {
        _found ??= Identify(MixedText.LegacyPart(ahead));
        if (_found.Encoding?.Codec is not { IsAsciiCompatible: true, IsStateless: true } codec || (forStrays && !(_found.IsSure && options.Accepts(_found))))
        {
            return null;
        }

        report.LegacyPart = _found;
        return options.Accepts(_found) ? codec : throw new ConversionRefusedException(RefusalReason.Guess, report);
    }

    private DetectionResult Identify(byte[] legacy)
    {
        using Survey survey = Detector.NewSurvey(options);
        survey.Add(legacy, isFinalBlock: true);
        return survey.Utf8.HighBytes == 0 || survey.Utf8.HasSurrogatePairs ? new(null, Evidence.Structure) : Detector.AsLegacy(survey, options, followsAscii: true);
    }
}
