namespace Uniconv.Detection.Statistics;

/// <summary>
/// How unlike text a string is in any language, in bits: by its case, its scripts, and where its signs stand.
/// </summary>
internal static class Plausibility
{
    private const float UnseenLetter = 19;
    private const float Apostrophe = 6;
    private const float ScriptChange = 5;
    private const float StrayMark = 12;
    private const float CapitalInsideWord = 9;
    private const float SmallAfterCapitals = 8;
    private const float JoinedScripts = 10;

    /// <summary>Everything but which letters are used. The first character is only what the rest comes after.</summary>
    /// <param name="text">The text.</param>
    /// <param name="isCjk">Whether all but ASCII counts as letters of CJK, as its signs do in its encodings.</param>
    /// <param name="seen">The signs of the text before, if there was any; this text's are added.</param>
    public static float ShapeBits(ReadOnlySpan<char> text, bool isCjk = false, SeenSigns? seen = null)
    {
        float bits = 0;
        Shape previous = Shape.Of(text.IsEmpty ? '\n' : text[0]);
        float letterStep = SignModel.StepBits(Symbol.Letter, Symbol.Letter, isSpaced: false);
        bool isSpaced = false;
        int capitals = previous.Kind == ShapeKind.Upper ? 1 : 0;
        for (int i = 1; i < text.Length; i++)
        {
            // The language says how likely that is.
            if (text[i] == '’' && !isCjk && IsApostropheInWord(text, i))
            {
                previous = previous with { Kind = ShapeKind.Caseless };
                capitals = 0;
                continue;
            }

            Shape shape = Shape.Of(isCjk ? StandInForCjk(text[i]) : text[i]);
            bool followsLetter = previous.IsLetter && !isSpaced;

            // The commonest step by far: a word goes on in small letters of its script.
            if (shape.Kind == ShapeKind.Lower && capitals == 0 && followsLetter && shape.Script == previous.Script)
            {
                bits += letterStep;
                previous = shape;
                continue;
            }

            if (shape.Kind == ShapeKind.Mark)
            {
                bits += followsLetter && previous.Script == shape.Script ? 0 : StrayMark;
                continue;
            }

            if (!char.IsLowSurrogate(shape.Folded))
            {
                float step = SignModel.StepBits(previous.Symbol, shape.Symbol, isSpaced);
                bool isOwnSign = !shape.IsLetter && shape.Folded >= 0x80;
                bits += isOwnSign && seen is not null ? seen.Adapt(previous, shape, isSpaced, step) : step;
            }

            if (!shape.IsLetter)
            {
                // Direction marks and joiners belong to the scripts that need them.
                bool isJoiner = shape.Folded is >= '\u200C' and <= '\u200F';
                bool isOutOfPlace = isJoiner && followsLetter && previous.Script == Script.Latin;
                bits += SignModel.IdentityBits(shape) + (isOutOfPlace ? JoinedScripts : 0);
            }
            else if (followsLetter)
            {
                bits += CaseBitsInWord(shape, previous, capitals) + JoinBits(previous, shape);
            }
            else
            {
                bits += shape.Kind switch { ShapeKind.Upper => 2, ShapeKind.Lower => 0.4f, _ => 0 };
            }

            capitals = shape.Kind == ShapeKind.Upper ? capitals + 1 : 0;
            isSpaced = shape.Symbol == Symbol.Space;
            previous = isSpaced ? previous : shape;
        }

        return bits;
    }

    /// <summary>The shape and the letters, when the language is not known.</summary>
    public static float Bits(ReadOnlySpan<char> text) => ShapeBits(text) + LetterBits(text);

    /// <summary>The letters of a short text, in the language that suits them best.</summary>
    public static float LetterBitsInBestLanguage(ReadOnlySpan<char> text)
    {
        const float NoLanguage = 8, PerLetterOfNoLanguage = 1.5f;
        float bits = LetterBits(text) + NoLanguage + (PerLetterOfNoLanguage * CountLetters(text));
        foreach (Language language in Languages.All)
        {
            if (language.Model is LetterModel model)
            {
                bits = Math.Min(bits, model.LetterBits(text) + language.Rarity);
            }
        }

        return bits;
    }

    /// <summary>Each letter as in the language where it is commonest.</summary>
    public static float LetterBits(ReadOnlySpan<char> text)
    {
        CharacterCosts costs = CharacterCosts.AnyLanguage;
        float bits = 0;
        Script script = Script.None;
        for (int i = 0; i < text.Length; i++)
        {
            bits += IsApostropheInWord(text, i) ? Apostrophe : 0;
            if (Shape.Of(text[i]) is { IsLetter: true } letter)
            {
                bits += costs.BitsOf(letter.Folded, UnseenLetter);
                bits += script != Script.None && script != letter.Script ? ScriptChange : 0;
                script = letter.Script;
            }
        }

        return bits;
    }

    public static int CountLetters(ReadOnlySpan<char> text)
    {
        int letters = 0;
        foreach (char character in text)
        {
            letters += Shape.Of(character).IsLetter ? 1 : 0;
        }

        return letters;
    }

    public static bool IsApostropheInWord(ReadOnlySpan<char> text, int at) =>
        text[at] == '’' && at > 0 && at + 1 < text.Length
        && Shape.Of(text[at - 1]).Symbol == Symbol.Letter && Shape.Of(text[at + 1]).Symbol == Symbol.Letter;

    // Half-width kana is written in words with spaces, as an alphabet without case is.
    private static char StandInForCjk(char character) => character switch
    {
        < '\u0080' => character,
        >= '\uFF66' and <= '\uFF9F' => 'א',
        _ => '一',
    };

    private static float CaseBitsInWord(Shape letter, Shape previous, int capitals) => letter.Kind switch
    {
        ShapeKind.Upper when previous.Kind == ShapeKind.Lower => CapitalInsideWord,
        ShapeKind.Upper => capitals switch { 0 => 2, 1 => 3, _ => 0.2f },
        ShapeKind.Lower when capitals >= 2 && letter.Folded != 'ß' => SmallAfterCapitals,
        _ => 0,
    };

    private static float JoinBits(Shape first, Shape second)
    {
        // The sign model has the steps to and from CJK.
        if (first.Script == second.Script || first.Script == Script.Cjk || second.Script == Script.Cjk)
        {
            return 0;
        }

        // Code pages without the Cyrillic i are written with the Latin one.
        bool isBorrowedI = (first.Folded == 'i' && second.Script == Script.Cyrillic)
            || (second.Folded == 'i' && first.Script == Script.Cyrillic);
        return isBorrowedI ? 3 : JoinedScripts;
    }
}
