namespace Uniconv.Detection.Statistics;

internal interface ILanguage
{
    /// <summary>How unlikely the letters of a text are in this language. Other characters only part the words.</summary>
    /// <param name="text">The text.</param>
    /// <param name="hopeless">Past this many bits the count may stop.</param>
    float LetterBits(ReadOnlySpan<char> text, float hopeless);
}
