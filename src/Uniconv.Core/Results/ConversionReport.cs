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

    /// <summary>The bytes clearly contradict the encoding that was named for them.</summary>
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

    /// <summary>The input's encoding, and the evidence for it.</summary>
    public DetectionResult Input => Decision?.Input ?? new(TextEncoding.Ascii, Evidence.Structure);

    /// <summary>The first ten losses and the first place of each other kind, in input order.</summary>
    public IReadOnlyList<Problem> Problems => ProblemLog.Places;

    /// <summary>Whether any input was invalid or unmappable.</summary>
    public bool HasLoss => Count(ProblemKind.Invalid) + Count(ProblemKind.Unmappable) > 0;

    internal ProblemLog ProblemLog => field ??= new();

    /// <summary>The latest decision; null until enough of the input has been read.</summary>
    internal Decision? Decision { get; set; }

    internal Reason? Refusal { get; set; }

    /// <summary>The reading that was refused, if it is only of the lines that repair found not to be Unicode.</summary>
    internal DetectionResult? RefusedPart { get; set; }

    internal OutputWarnings Warnings => field ??= new();

    /// <summary>The encoding of the parts that repair found not to be UTF-8.</summary>
    internal DetectionResult? LegacyPart { get; set; }

    internal bool HasOutput { get; set; }

    /// <summary>The kinds of problem that were found at all.</summary>
    internal IEnumerable<ProblemKind> Kinds => ProblemLog.AllKinds.Where(kind => Count(kind) > 0);

    /// <summary>How many problems of a kind were found. At most one C1 control is counted.</summary>
    public long Count(ProblemKind kind) => ProblemLog.Count(kind);

    /// <summary>How many problems of a kind a listener was told of.</summary>
    internal long CountTold(ProblemKind kind) => ProblemLog.Placed(kind);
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

    /// <summary>The report up to the point of refusal.</summary>
    public ConversionReport Report { get; }
}
