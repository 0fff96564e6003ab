namespace Uniconv.Detection.Statistics;

/// <summary>Chinese, Japanese or Korean, where the rarity of single characters says enough.</summary>
internal sealed class CjkModel(string tag) : ILanguage
{
    private const float UnseenLetter = 19;
    private const float UnseenSign = 14;
    private const float NoCharacter = 26;
    private const float SpaceBetweenWords = 2;
    private const float HalfWidthWord = 2;

    private readonly CharacterCosts _costs = new(tag);
    private readonly bool _spacesWords = tag == "ko";

    public float AccentBits => 0;

    public float LetterBits(ReadOnlySpan<char> text)
    {
        float bits = _spacesWords ? 0 : SpaceBetweenWords;
        while (!text.IsEmpty)
        {
            int length = 1;
            if (text[0] < 0x80)
            {
                length = RunLength(text, '\0', '\x7F');
                bits += Languages.English.LetterBits(text[..length]);
            }
            else if (text[0] is >= '\uFF66' and <= '\uFF9F')
            {
                length = RunLength(text, '\uFF66', '\uFF9F');
                bits += HalfWidthWord + Languages.HalfWidthKana.LetterBits(text[..length]);
            }
            else
            {
                bits += _costs.BitsOf(text[0], UnseenBits(text[0]));
            }

            text = text[length..];
        }

        return bits;
    }

    private static int RunLength(ReadOnlySpan<char> text, char first, char last) =>
        text.IndexOfAnyExceptInRange(first, last) is >= 0 and int end ? end : text.Length;

    // Text can be rich in signs that interfaces do not use.
    private static float UnseenBits(char character) => character switch
    {
        (>= '\u2010' and < '\u2700') or (>= '\u3000' and < '\u3020') or (>= '\uFF01' and <= '\uFF65') => UnseenSign,
        (>= '\uE000' and < '\uF900') or '\uFFFD' or < '\u00A0' => NoCharacter,
        _ => UnseenLetter,
    };
}
