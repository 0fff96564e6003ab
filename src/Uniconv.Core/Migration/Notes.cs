using Uniconv.Decisions;

namespace Uniconv.Migration;

/// <summary>Words the notes of a plan, and the reasons why one of its conversions is refused.</summary>
internal static class Notes
{
    // A less likely runner-up of a sure guess would only lengthen the review.
    private const double CloseConfidence = 0.02;

    /// <summary>The words as they would read, and as a close runner-up would read them.</summary>
    public static string OfReading(DetectionResult reading, TellingWords words)
    {
        if (reading is { IsReadInParts: true, Mixture.Declared: { } parts })
        {
            return $"each part as it declares: {string.Join(", ", parts.Select(part => part.Encoding).Distinct())}";
        }

        string shown = words.In(reading.Encoding!);
        foreach (EncodingCandidate other in reading.Candidates.Skip(1))
        {
            bool isClose = !reading.IsSure || other.Confidence >= CloseConfidence;
            if (isClose && words.In(other.Encoding) is var otherwise && otherwise != shown)
            {
                return $"{shown}; or {other.Encoding}: {otherwise}";
            }
        }

        return shown;
    }

    public static string OfRepair(ConversionReport repair, TellingWords repaired) =>
        $"{repaired.In(TextEncoding.Utf8)}; line {repair.Problems[0].Line}, once repaired";

    /// <param name="trial">The conversion that was tried.</param>
    /// <param name="guess">The best guess, which in a mixed file is that of its legacy part.</param>
    /// <param name="words">The file's telling words.</param>
    public static string OfDoubt(ConversionReport trial, DetectionResult guess, TellingWords words)
    {
        string shown = OfReading(guess, words);
        if (trial.Refusal is null or Reason.Guess && !trial.Input.IsMixed)
        {
            return shown;
        }

        string place = PlaceOf(trial) is { } at ? $"line {at.Line}: " : "";
        return $"{shown}{(shown.Length > 0 ? "; " : "")}{place}{WhyRefused(trial)}";
    }

    public static Place? PlaceOf(ConversionReport refused) =>
        refused.Refusal == Reason.Problem ? refused.Problems[^1].Place : refused.Input.Mixture?.At;

    public static string WhyRefused(ConversionReport refused)
    {
        DetectionResult input = refused.Input;
        if (input.IsMixed && !input.IsReadInParts && !refused.Decision!.Options.Repair)
        {
            return "the file mixes encodings, which takes a repair";
        }

        return refused.Refusal switch
        {
            Reason.Binary => "binary data, not text",
            Reason.Problem => OfProblem(refused),
            Reason.Contradicted => $"it is {input.Contradiction!.Encoding}, not {input.Encoding}",
            _ => "the encoding of a part cannot be told",
        };
    }

    private static string OfProblem(ConversionReport refused)
    {
        Problem problem = refused.Problems[^1];
        return problem.Kind == ProblemKind.Invalid
            ? $"{problem.Hex} at offset {problem.Offset} is not valid {refused.Input.Encoding}"
            : $"U+{problem.CodePoint:X4} is not in {refused.Decision!.Options.To}";
    }
}
