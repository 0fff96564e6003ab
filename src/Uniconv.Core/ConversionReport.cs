namespace Uniconv;

/// <summary>Why a conversion was refused.</summary>
public enum RefusalReason
{
    /// <summary>The input is not text.</summary>
    Binary,

    /// <summary>
    /// The input's encoding could only be guessed, and <see cref="ConversionOptions.Guess"/> does not allow that guess.
    /// </summary>
    Guess,

    /// <summary>The last of <see cref="ConversionReport.Problems"/> ended it.</summary>
    Problem,

    /// <summary>The bytes clearly speak against the encoding that was named for them.</summary>
    Contradicted,

    /// <summary>No one encoding reads all of the input; <see cref="ConversionOptions.Repair"/> would.</summary>
    Mixed,
}

/// <summary>What a conversion read, lost and changed.</summary>
public sealed class ConversionReport
{
    internal ConversionReport()
    {
    }

    /// <summary>The input's encoding, and how it was told.</summary>
    public DetectionResult Input { get; internal set; } = new(TextEncoding.Ascii, Evidence.Structure);

    /// <summary>The first ten losses and the first place of each other kind, in input order.</summary>
    public IReadOnlyList<Problem> Problems => Findings.Places;

    /// <summary>Whether any input was invalid or unmappable.</summary>
    public bool HasLoss => Count(ProblemKind.Invalid) + Count(ProblemKind.Unmappable) > 0;

    internal Findings Findings { get; } = new();

    internal RefusalReason? Refusal { get; set; }

    /// <summary>The encoding of the parts that repair found not to be UTF-8.</summary>
    internal DetectionResult? LegacyPart { get; set; }

    /// <summary>A charset declaration that the conversion made false.</summary>
    internal string? StaleDeclaration { get; set; }

    internal bool PutsBomBeforeShebang { get; set; }

    internal bool HasOutput { get; set; }

    /// <summary>How often something was found in all. C1 controls are counted up to one.</summary>
    public long Count(ProblemKind kind) => Findings.Count(kind);
}

/// <summary>A conversion stopped because of the input's content. The output holds what came before the cause.</summary>
public sealed class ConversionRefusedException : Exception
{
    internal ConversionRefusedException(string message, RefusalReason reason, ConversionReport report)
        : base(message)
    {
        Reason = reason;
        Report = report;
    }

    /// <summary>Why it stopped.</summary>
    public RefusalReason Reason { get; }

    /// <summary>What was known by then.</summary>
    public ConversionReport Report { get; }
}
