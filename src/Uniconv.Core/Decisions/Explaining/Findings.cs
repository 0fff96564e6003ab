using Uniconv.Transforms;

namespace Uniconv.Decisions;

/// <summary>What a person would want to know about one text file, beyond its judgement.</summary>
internal sealed record Findings
{
    /// <summary>The same few words in each close reading, the likeliest first.</summary>
    public List<(EncodingCandidate Candidate, string Words)> Readings { get; init; } = [];

    /// <summary>How the file mixes encodings, and the line where that first shows.</summary>
    public (Mixture How, long? Line)? Mixture { get; init; }

    /// <summary>The byte sequences that no reading makes text of.</summary>
    public (long Count, Problem First)? Invalid { get; init; }

    /// <summary>Each kind of line end, the commonest first.</summary>
    public List<Occurrences> LineEnds { get; init; } = [];

    /// <summary>In the order in which they first occur.</summary>
    public List<Occurrences> OddCharacters { get; init; } = [];

    /// <summary>How many lines were misread and saved again.</summary>
    public long GarbledLines { get; init; }

    /// <summary>Words of the first such lines, as they are and as they were.</summary>
    public List<(Position At, string Words, string Original)> Garbled { get; init; } = [];

    /// <summary>A request to convert the file in place, tried without writing; null if there is none.</summary>
    public Request? Mend { get; init; }

    /// <summary>The encoding that the text declares, if the mend has to rewrite that.</summary>
    public string? Declared { get; init; }

    /// <summary>Whether the file needs mending, but every request that was tried would be refused.</summary>
    public bool IsBeyondMending { get; init; }

    /// <summary>Whether the mend rests on an unsure guess, rewrites words, or loses bytes.</summary>
    public bool IsMendRisky { get; init; }
}

/// <summary>A place in decoded text. Lines end at LF, and columns count code points; both start at 1.</summary>
internal readonly record struct Position(long Line, long Column);

/// <summary>How often a character or a line end occurs, and where it first does.</summary>
internal sealed record Occurrences(string Name, int CodePoint, Position First)
{
    public long Count { get; set; }

    /// <summary>The kind of stripping that removes it.</summary>
    public StripKinds StrippedBy => StripTransform.KindOf(CodePoint);
}
