namespace Uniconv.Transforms;

/// <summary>How a spelling depends on its neighbours.</summary>
internal enum SpellingKind
{
    Plain,
    Fraction,
    Superscript,
    Subscript,

    /// <summary>
    /// A capital that a language spells with two letters: <c>Ue</c> in a word, <c>UE</c> among capitals.
    /// </summary>
    Capital,

    /// <summary>Greek mu, which before a Latin letter is the micro sign.</summary>
    Mu,
}

/// <summary>What is written for a character, or for one with its marks.</summary>
/// <param name="Text">The UTF-8; null if the character stays.</param>
/// <param name="Kind">What else has a say.</param>
internal sealed record Spelling(byte[]? Text, SpellingKind Kind);
