namespace Uniconv.Migration;

/// <summary>In the order in which they are listed.</summary>
internal enum FindingKind
{
    /// <summary>Code or configuration sets an encoding.</summary>
    Setting,

    /// <summary>A file that stays as it is declares an encoding for text that it takes from other files.</summary>
    Declaration,
    CharacterLiteral,
    DoubledBackslash,
}

/// <summary>A place in a file at which a migration may break something.</summary>
/// <param name="Kind">What may break.</param>
/// <param name="Path">The file.</param>
/// <param name="At">The place.</param>
/// <param name="Excerpt">The text around it.</param>
internal sealed record Finding(FindingKind Kind, string Path, Place At, string Excerpt)
{
    /// <summary>The encoding that it names, if any.</summary>
    public TextEncoding? Encoding { get; init; }

    /// <summary>What it has in common with the findings that are not worth a line of their own.</summary>
    public string Likeness { get; init; } = "";

    /// <summary>The number of like findings in its file, of which it is the first.</summary>
    public long Count { get; set; } = 1;
}
