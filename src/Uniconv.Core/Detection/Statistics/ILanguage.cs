namespace Uniconv.Detection.Statistics;

internal interface ILanguage
{
    /// <summary>How rare it is, in bits, for a word of the language not to be ASCII.</summary>
    float AccentBits { get; }

    /// <summary>
    /// How unlikely the letters of a text are in this language. Other characters only part the words.
    /// </summary>
    float LetterBits(ReadOnlySpan<char> text);
}
