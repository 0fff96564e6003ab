namespace Uniconv.Detection.Statistics;

/// <summary>
/// The cost of single characters in a table of them. It is of one kind for a while: letters, or pieces of frames.
/// </summary>
internal static class CharacterList
{
    // A little more than naming one of them takes, for what stands around it.
    private const float OwnLetter = 10;
    private const float Piece = 10;
    private const float Sign = 12;
    private const float OtherLetter = 14;
    private const float NoCharacter = 30;
    private const float ChangeOfKind = 4;

    public static float BitsOf(char character, ILanguage language)
    {
        if (Shape.Of(character).IsLetter || IsThai(character))
        {
            bool isOwn = language is LetterModel letters && letters.Has(IsThai(character) ? 'ก' : character);
            return isOwn ? OwnLetter : OtherLetter;
        }

        if (character < '\u00A0')
        {
            return NoCharacter;
        }

        return SeenSigns.IsPiece(character) ? Piece : Sign;
    }

    public static float ChangeBits(char previous, char next) => KindOf(previous) == KindOf(next) ? 0 : ChangeOfKind;

    // Its page has digits and signs of its own, and letters that are no longer used.
    private static bool IsThai(char character) => character is >= '\u0E00' and < '\u0E80';

    private static ShapeKind? KindOf(char character) => Shape.Of(character).Kind switch
    {
        _ when SeenSigns.IsPiece(character) => null,
        _ when IsThai(character) => ShapeKind.Caseless,
        ShapeKind.Mark => ShapeKind.Caseless,
        ShapeKind kind => kind,
    };
}
