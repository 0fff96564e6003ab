namespace Uniconv;

/// <summary>One place of the input where something was lost, changed or suspect.</summary>
public sealed class Problem
{
    /// <summary>
    /// The limit on consecutive combining marks. Real text has only a few, and sorting more takes quadratic time and
    /// unbounded memory.
    /// </summary>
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

    /// <summary>
    /// The character, for <see cref="ProblemKind.Unmappable"/> and <see cref="ProblemKind.C1Control"/>.
    /// </summary>
    public int CodePoint { get; internal init; }

    /// <summary>
    /// The bytes around the place, or the text around an unmappable character, for finding the cause.
    /// </summary>
    internal byte[] Surroundings { get; init; } = [];

    internal Place Place => new(Line, Column, Offset);

    internal string Hex => BitConverter.ToString(Bytes.ToArray()).Replace('-', ' ');

    internal bool IsLoss => Kind is ProblemKind.Invalid or ProblemKind.Unmappable;

    /// <summary>Says in English where it is, what was found, and what can be done about it.</summary>
    public override string ToString() => ProblemWording.Of(this);
}
