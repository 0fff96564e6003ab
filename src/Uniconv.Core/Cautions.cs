namespace Uniconv;

/// <summary>A reader that fails on a file that starts with a BOM.</summary>
internal enum BomRejecter
{
    None,
    Gettext,
    Python,
}

/// <summary>What a conversion saw of the text as a whole that is no loss, but may call for a warning.</summary>
internal sealed class Cautions
{
    /// <summary>Whether the input has an LF, which makes a lone CR likely to be content.</summary>
    public bool HasLineFeeds { get; set; }

    /// <summary>Whether EBCDIC's NEL went to an output in which few programs take it for a line end.</summary>
    public bool PassesNel { get; set; }

    /// <summary>Whether the output is XML that names no encoding, and now has to.</summary>
    public bool NeedsDeclaration { get; set; }

    /// <summary>A declaration that is now false, in a format that has no name for the output's encoding.</summary>
    public string? UnmendableDeclaration { get; set; }

    /// <summary>Who fails on the BOM that was added.</summary>
    public BomRejecter BomRejecter { get; set; }
}
