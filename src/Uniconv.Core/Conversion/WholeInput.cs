using Uniconv.Codecs;
using Uniconv.Detection;

namespace Uniconv.Conversion;

/// <summary>Identifies an input from all of its bytes.</summary>
internal static class WholeInput
{
    private const int BlockSize = 128 * 1024;

    public static (DetectionResult Result, LineEnds LineEnds) Identify(Stream input, ConversionOptions options, bool withLineEnds, CancellationToken cancellation = default)
    {
        using var reader = new InputReader(input);
        using Survey survey = Detector.NewSurvey(options);
        while (!reader.HasEnded && reader.Pending.Length < BlockSize / 2)
        {
            reader.ReadAhead(BlockSize / 2);
        }

        DetectionResult? result = Detector.ByStart(reader.Pending, options);
        bool isSmall = reader.HasEnded;
        DetectionResult start = result ?? Detector.Judge(reader.Pending, options, isWhole: isSmall);

        // These are told from the start alone, and their line ends are not the bytes 0D and 0A.
        bool isSettled = result is not null || isSmall || start.Encoding is { IsWide: true } || BinaryContent.HasSignature(reader.Pending);
        using var lineEnds = new LineEndTally(start.Encoding);
        using var block = new ByteBuffer();
        for (bool isLast = false; !isLast && (!isSettled || (withLineEnds && start.Encoding is not null));)
        {
            cancellation.ThrowIfCancellationRequested();
            reader.Take(block, BlockSize);
            isLast = reader.HasEnded && reader.Pending.IsEmpty;
            int taken = isSettled ? block.Length : survey.Add(block.Span, isLast);
            lineEnds.Add(withLineEnds ? block.Span[..taken] : []);
            reader.PutBack(block.Span[taken..], needsMore: true);
        }

        return (isSettled ? start : Detector.ByContent(survey, options), lineEnds.Found);
    }
}
