namespace Uniconv.Conversion;

/// <summary>Ends a conversion on its judgement. Like a failure, it waits until all before it is written.</summary>
/// <param name="reason">Why.</param>
/// <param name="input">The judgement.</param>
/// <param name="isOfLegacyPart">Whether that is only of the lines that repair found not to be Unicode.</param>
internal sealed class InputRefused(RefusalReason reason, DetectionResult input, bool isOfLegacyPart = false) : Exception
{
    public void NoteIn(ConversionReport report)
    {
        report.Refusal = reason;
        if (isOfLegacyPart)
        {
            report.LegacyPart = input;
        }
        else
        {
            report.Input = input;
        }
    }
}
