namespace Uniconv.Detection.Statistics;

/// <summary>How unlike text a string is in any language, in bits: by its case, its mixing of scripts, and where its symbols stand.</summary>
internal static class Plausibility
{
    private const float UnseenLetter = 19;
    private const float ScriptChange = 5;

    /// <summary>Everything but which letters are used.</summary>
    public static float ShapeBits(ReadOnlySpan<char> text)
    {
        float bits = 0;
        Shape previous = Shape.Of(' ');
        int capitals = 0;
        for (int i = 0; i < text.Length; i++)
        {
            Shape shape = Shape.Of(text[i]);
            if (shape.Kind == ShapeKind.Mark)
            {
                bits += !previous.IsLetter || previous.Script != shape.Script ? 12 : 0;
                continue;
            }

            if (shape.IsLetter)
            {
                bits += CaseBits(shape, previous, capitals) + (previous.IsLetter ? JoinBits(previous, shape) : 0);
                capitals = shape.Kind == ShapeKind.Upper ? capitals + 1 : 0;
            }
            else
            {
                Shape next = Shape.Of(i + 1 < text.Length ? text[i + 1] : ' ');
                bits += SymbolBits(shape, previous, next);
                capitals = 0;
            }

            previous = shape;
        }

        return bits;
    }

    /// <summary>The shape and the letters, when the language is not known.</summary>
    public static float Bits(ReadOnlySpan<char> text)
    {
        CharacterCosts costs = CharacterCosts.AnyLanguage;
        float bits = ShapeBits(text);
        Script script = Script.None;
        foreach (char character in text)
        {
            if (Shape.Of(character) is { IsLetter: true } letter)
            {
                bits += costs.BitsOf(letter.Folded, UnseenLetter) + (script != Script.None && script != letter.Script ? ScriptChange : 0);
                script = letter.Script;
            }
        }

        return bits;
    }

    private static float CaseBits(Shape letter, Shape previous, int capitals) => letter.Kind switch
    {
        ShapeKind.Upper => previous.Kind == ShapeKind.Lower ? 9 : capitals == 0 ? 2 : capitals == 1 ? 3 : 0.2f,
        ShapeKind.Lower when letter.Folded != 'ß' => capitals >= 2 ? 8 : previous.IsLetter ? 0 : 0.4f,
        _ => 0,
    };

    // Code pages without the Cyrillic i are written with the Latin one.
    private static float JoinBits(Shape first, Shape second) =>
        first.Script == second.Script ? 0
        : first.Script == Script.Cjk || second.Script == Script.Cjk ? 4
        : (first.Folded == 'i' && second.Script == Script.Cyrillic) || (second.Folded == 'i' && first.Script == Script.Cyrillic) ? 3
        : 10;

    private static bool StandsAlone(Shape previous, Shape next) => previous.Kind == ShapeKind.Space && next.Kind == ShapeKind.Space;

    private static float SymbolBits(Shape symbol, Shape previous, Shape next)
    {
        // CJK has no spaces, so anything may touch its letters.
        bool endsWord = previous.IsLetter && previous.Script != Script.Cjk;
        bool startsWord = next.IsLetter && next.Script != Script.Cjk;
        float rarity = symbol.Folded == previous.Folded && symbol.Bits < 24 ? Math.Min(symbol.Bits, symbol.Kind == ShapeKind.Box ? 1f : 6f)
            : symbol.Kind == ShapeKind.Box && previous.Kind == ShapeKind.Box ? 8.5f
            : symbol.Bits;
        return rarity + symbol.Kind switch
        {
            ShapeKind.Opening => endsWord ? 7 : StandsAlone(previous, next) ? 4 : 0,
            ShapeKind.Closing => startsWord ? 7 : StandsAlone(previous, next) ? 4 : 0,
            ShapeKind.Quote => endsWord && startsWord ? 7 : 0,
            ShapeKind.Symbol or ShapeKind.Box => (endsWord ? 4 : 0) + (startsWord ? 4 : 0),
            _ => 0,
        };
    }
}
