namespace Uniconv.Detection.Statistics;

internal interface ILanguage
{
    /// <summary>How unlikely the letters of a text are in this language. Other characters only part the words.</summary>
    float LetterBits(ReadOnlySpan<char> text);
}
