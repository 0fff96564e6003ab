namespace Uniconv;

internal enum DecisionKind
{
    /// <summary>The request does not apply to the input.</summary>
    Skip,

    /// <summary>The input is known to be as requested already.</summary>
    Keep,

    /// <summary>The input goes through the pipeline, which may still find nothing to change, or meet a loss.</summary>
    Convert,
    Refuse,
}

/// <summary>Why an input is skipped, refused, left in its encoding, fails a check or has a problem.</summary>
internal enum Reason
{
    Binary,

    /// <summary>Its <c>.editorconfig</c> sets nothing that was asked for.</summary>
    NotConfigured,

    /// <summary>One of git's attributes says that it is not ours to convert.</summary>
    ExcludedByGit,

    /// <summary>Its encoding is a guess that the request does not accept.</summary>
    Guess,
    Contradicted,
    Mixed,

    /// <summary>It may be UTF-16, which rewriting the bytes 0D and 0A would damage.</summary>
    MayBeUtf16,

    /// <summary>A byte order mark was asked for, and its encoding has none.</summary>
    NoBomInEncoding,

    /// <summary>Its copy would have the same path as the copy of an earlier file.</summary>
    OutputTaken,

    /// <summary>Its copy would replace one of the inputs.</summary>
    OutputIsInput,

    /// <summary>The last of the report's problems ended the conversion.</summary>
    Problem,

    /// <summary>It is read in the target encoding, because it seems to have been converted before.</summary>
    AlreadyInTarget,

    /// <summary>It is in another encoding than it was read in or checked for.</summary>
    OtherEncoding,

    /// <summary>A check found no sign of the UTF-16 or UTF-32 that is the target.</summary>
    NoSignOfTarget,

    /// <summary>Repair could not identify the encoding of its legacy bytes.</summary>
    UnknownLegacyPart,
    JoinedBom,
    Misread,

    /// <summary>The target has the character only in composed form.</summary>
    Decomposed,
}

/// <summary>What to do with one input, and why.</summary>
/// <param name="Kind">What to do.</param>
/// <param name="Input">The reading that the decision rests on.</param>
/// <param name="Options">The output's encoding and byte order mark, the edits and the policies for loss.</param>
internal sealed record Decision(DecisionKind Kind, DetectionResult Input, ConversionOptions Options)
{
    /// <summary>Never null for a skip or a refusal.</summary>
    public Reason? Reason { get; init; }

    /// <summary>The encoding to decode with: the input's, or a superset of it. Null for binary data.</summary>
    public TextEncoding? From { get; init; } = Input.Encoding;

    /// <summary>Whether line ends are rewritten without decoding, so that the encoding does not matter.</summary>
    public bool EditsBytes { get; init; }

    /// <summary>Whether the line ends stay against the request, because a lone CR may be data.</summary>
    public bool SparesLineEnds { get; init; }

    /// <summary>Whether a UTF-16 or UTF-32 file that the user did not name loses the mark that identifies it.</summary>
    public bool DropsNeededBom { get; init; }

    public Reason? Refusal => Kind == DecisionKind.Refuse ? Reason : null;

    public bool KeepsEncoding => Input.Encoding == Options.To;

    public Decision Refused(Reason reason) => this with { Kind = DecisionKind.Refuse, Reason = reason };
}
