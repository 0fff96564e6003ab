namespace Uniconv.Conversion;

/// <summary>Words a refusal for the library's caller: what happened, where, and which option would avoid it.</summary>
internal static class RefusalWording
{
    private const int MostCandidates = 3;

    private const string OfBinary = "The input is binary data, not text. "
        + "If it is text after all, name its encoding in ConversionOptions.From.";

    private const string OfPossibleUtf16 = "The input may be UTF-16 without a byte order mark, which rewriting its "
        + "line ends as bytes would damage. If it is, set ConversionOptions.From to UTF-16.";

    /// <summary>If the caller passed <c>strict: true</c>, the message says how to go on without it.</summary>
    public static void ThrowIfRefused(ConversionReport report, bool isStrict = false, string? path = null)
    {
        if (report.Refusal is not { } reason)
        {
            return;
        }

        string message = reason switch
        {
            Reason.Binary => OfBinary,
            Reason.Guess => OfGuess(report),
            Reason.MayBeUtf16 => OfPossibleUtf16,
            Reason.Contradicted => OfContradiction(report.Input, isStrict),
            Reason.Mixed => OfMixture(report.Input.Mixture),
            _ => OfProblem(report, isStrict),
        };
        throw new ConversionRefusedException(path is null ? message : $"{path}: {message}", AsPublic(reason), report);
    }

    public static RefusalReason AsPublic(Reason reason) => reason switch
    {
        Reason.Binary => RefusalReason.Binary,
        Reason.Guess or Reason.MayBeUtf16 => RefusalReason.Guess,
        Reason.Contradicted => RefusalReason.Contradicted,
        Reason.Mixed => RefusalReason.Mixed,
        _ => RefusalReason.Problem,
    };

    private static string OfGuess(ConversionReport report)
    {
        DetectionResult guess = report.LegacyPart ?? report.Input;
        string subject = report.LegacyPart is null ? "the input" : "the lines that are not Unicode";
        string names = string.Join(" or ", guess.Candidates.Take(MostCandidates).Select(each => each.Encoding));
        string option = report.LegacyPart is null ? "From or Fallbacks" : "Fallbacks";
        string policy = guess.IsSure ? nameof(GuessPolicy.SureOnly) : nameof(GuessPolicy.Always);
        return $"The encoding of {subject} can only be guessed: it may be {names}. "
            + $"Name it in ConversionOptions.{option}, or set Guess to {policy} to accept {guess.Encoding}.";
    }

    private static string OfContradiction(DetectionResult input, bool isStrict)
    {
        DetectionResult? shown = input.Contradiction;
        string likelier = shown?.Encoding?.Name ?? "binary data";
        string place = shown?.From is { } from ? $" from {ProblemWording.Of(from)}" : "";
        string other = shown?.Encoding is null ? "Check that it is the right input" : $"Set From to {likelier}";
        string insist = isStrict ? $", or pass strict: false to read it as {input.Encoding} all the same" : "";
        return $"The input was to be read as {input.Encoding}, but looks like {likelier}{place}. {other}{insist}.";
    }

    private static string OfMixture(Mixture? mixture)
    {
        string what = mixture?.Kind switch
        {
            MixtureKind.Utf8AmongLegacy => "has UTF-8 among text in a legacy encoding",
            MixtureKind.Utf16AmongBytes => "has UTF-16 among 8-bit text",
            MixtureKind.BytesAmongUtf16 => "has 8-bit text among UTF-16",
            _ when mixture?.Parts is var (first, second) => $"has {second.Encoding} after text in {first.Encoding}",
            MixtureKind.ShiftedUtf16 => "is UTF-16 that has lost its alignment",
            _ => "has text in a legacy encoding among UTF-8",
        };
        string place = mixture?.At is { } at ? $", first at {ProblemWording.Of(at)}" : "";
        return $"The input {what}{place}. Set ConversionOptions.Repair to read each part in its own encoding.";
    }

    private static string OfProblem(ConversionReport report, bool isStrict)
    {
        Problem problem = report.Problems[^1];
        Decision decision = report.Decision!;
        string what = ProblemWording.Describe(problem, report.Input.Encoding, decision.Options.To);
        string fix = Worded(decision.SuggestionFor(problem)) ?? ProblemWording.Suggestion(problem.Kind);
        string replace = isStrict && problem.IsLoss ? " To accept a replacement, pass strict: false." : "";
        return $"{what} {fix}{replace}";
    }

    private static string? Worded(Suggestion? suggestion) => suggestion?.Cause switch
    {
        Reason.OtherEncoding when suggestion.IsSure => $"It looks like {suggestion.Encoding}; set From to that.",
        Reason.OtherEncoding => $"It may be {suggestion.Encoding}; set From to the right encoding.",
        Reason.Binary => "It looks like binary data; check that it is the right input.",
        Reason.Mixed => "It seems to mix encodings; set Repair to read each part in its own.",
        Reason.UnknownLegacyPart => "Name the encoding of the parts that are not Unicode in Fallbacks.",
        Reason.JoinedBom => "It is the byte order mark of a joined file; set Repair to drop it.",
        Reason.Misread => "The text was misread and saved again; set Repair to mend it.",
        Reason.Decomposed => "The composed form can be written; set Normalization to FormC.",
        _ => null,
    };
}
