namespace Uniconv.Detection.Statistics;

/// <summary>Chinese, Japanese or Korean, where the rarity of single characters says enough.</summary>
internal sealed class CjkModel(string tag) : ILanguage
{
    private readonly CharacterCosts _costs = new(tag);
    private readonly bool _spacesWords = tag == "ko";

    public float LetterBits(ReadOnlySpan<char> text, float hopeless)
    {
        float bits = 0;
        for (int i = 0; i < text.Length && bits <= hopeless; i++)
        {
            char character = text[i];
            Shape shape = Shape.Of(character);
            if (shape.Script != Script.Cjk)
            {
                bits += !shape.IsLetter ? 0 : character < 0x80 ? 4.75f : 14;
                continue;
            }

            // Text can be all half-width kana, or rich in punctuation that interfaces do not use.
            float unseen = character is >= '\uFF61' and <= '\uFF9F' ? 10 : character is < '\u3020' or (>= '\uFF01' and <= '\uFF5E') ? 12 : 19;
            bits += _costs.BitsOf(character, unseen) + (!_spacesWords && i + 1 < text.Length && text[i + 1] == ' ' ? 2 : 0);
        }

        return bits;
    }
}
