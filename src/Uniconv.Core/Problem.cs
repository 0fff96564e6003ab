namespace Uniconv;

/// <summary>What was found at a place of the input.</summary>
public enum ProblemKind
{
    /// <summary>Bytes that are not valid in the input's encoding. This is a loss.</summary>
    Invalid,

    /// <summary>A character that the output's encoding lacks. This is a loss.</summary>
    Unmappable,

    /// <summary>A C1 control out of an ISO-8859 or Windows code page. It passes, but suggests a wrong encoding.</summary>
    C1Control,

    /// <summary>A line end that was rewritten.</summary>
    LineEnd,

    /// <summary>A character that normalization changed.</summary>
    NotNormalized,

    /// <summary>A charset declaration that was rewritten.</summary>
    Declaration,

    /// <summary>A repaired line of UTF-8 that had been misread and saved again.</summary>
    Mojibake,

    /// <summary>A line or stray byte of a legacy encoding that repair read among UTF-8.</summary>
    LegacyText,

    /// <summary>A line of UTF-16 that repair read among UTF-8.</summary>
    AppendedUtf16,

    /// <summary>A CESU-8 pair that repair joined.</summary>
    SurrogatePair,

    /// <summary>The BOM of a joined file, which repair dropped.</summary>
    JoinedBom,

    /// <summary>More combining marks in a row than normalization handles. This ends the conversion.</summary>
    TooManyMarks,

    /// <summary>A line of 8-bit text that repair read among UTF-16, or of UTF-8 among a legacy encoding.</summary>
    MixedPart,

    /// <summary>A byte that had put UTF-16 out of step, which repair dropped.</summary>
    StrayByte,
}

/// <summary>One place of the input where something was lost, changed or suspect.</summary>
public sealed class Problem
{
    /// <summary>The most combining marks in a row that normalization takes.</summary>
    internal const int MostMarks = 1000;

    internal Problem(ProblemKind kind, long line, long column, long offset)
    {
        Kind = kind;
        Line = line;
        Column = column;
        Offset = offset;
    }

    /// <summary>What was found.</summary>
    public ProblemKind Kind { get; }

    /// <summary>The line, from 1. Lines end at LF.</summary>
    public long Line { get; internal set; }

    /// <summary>The column in code points, from 1.</summary>
    public long Column { get; internal set; }

    /// <summary>The byte offset in the input, from 0.</summary>
    public long Offset { get; }

    /// <summary>The bytes, for <see cref="ProblemKind.Invalid"/>.</summary>
    public ReadOnlyMemory<byte> Bytes { get; internal init; }

    /// <summary>The character, for <see cref="ProblemKind.Unmappable"/> and <see cref="ProblemKind.C1Control"/>.</summary>
    public int CodePoint { get; internal init; }

    /// <summary>The bytes around the place, or the text around an unmappable character, to tell the cause from.</summary>
    internal byte[] Surroundings { get; init; } = [];

    internal Place Place => new(Line, Column, Offset);

    internal bool IsLoss => Kind is ProblemKind.Invalid or ProblemKind.Unmappable;
}
