using System.Globalization;

namespace Uniconv.Detection.Statistics;

internal enum ShapeKind : byte
{
    Unknown,
    Lower,
    Upper,
    Caseless,

    /// <summary>A combining mark, which belongs to the letter before it.</summary>
    Mark,
    Space,
    Digit,

    /// <summary>May stand anywhere: apostrophes, dashes, ASCII punctuation.</summary>
    Free,
    Opening,
    Closing,

    /// <summary>Stands next to one word, on a side that depends on the country.</summary>
    Quote,
    Symbol,
    Box,
}

internal enum Script : byte
{
    None,
    Latin,
    Greek,
    Cyrillic,
    Hebrew,
    Arabic,
    Thai,
    Cjk,

    /// <summary>Other scripts are told apart by their block, counted from here.</summary>
    Other,
}

/// <summary>What a character looks like to a reader who knows no language.</summary>
/// <param name="Kind">Its case, or where it may stand.</param>
/// <param name="Script">The script of a letter.</param>
/// <param name="Bits">How rare it is, if it is no letter.</param>
/// <param name="Folded">Its lower case.</param>
internal readonly record struct Shape(ShapeKind Kind, Script Script, byte Bits, char Folded)
{
    private static readonly Shape[]?[] Pages = new Shape[]?[256];

    // Our own estimates of everyday text, since the training text has too little punctuation to learn from.
    private static readonly (string Characters, ShapeKind Kind, byte Bits)[] Punctuation =
    [
        (".,", ShapeKind.Free, 4), ("-'\"():;?/", ShapeKind.Free, 6), ("!", ShapeKind.Closing, 6), ("[", ShapeKind.Opening, 8), ("]", ShapeKind.Closing, 8),
        ("’", ShapeKind.Free, 6), ("–\u00A0", ShapeKind.Free, 7), ("—…", ShapeKind.Free, 8), ("·´\u200C\u200E\u200F", ShapeKind.Free, 10), ("\u00AD―", ShapeKind.Free, 12),
        ("“«»", ShapeKind.Quote, 7), ("‘", ShapeKind.Quote, 9), ("‹›", ShapeKind.Quote, 14),
        ("”،؛؟", ShapeKind.Closing, 7), ("®™²ºª", ShapeKind.Closing, 10), ("³¹†", ShapeKind.Closing, 12),
        ("„¿¡", ShapeKind.Opening, 9), ("µ", ShapeKind.Opening, 11), ("‚", ShapeKind.Opening, 14),
        ("•°€£©", ShapeKind.Symbol, 9), ("§№×½±", ShapeKind.Symbol, 11), ("¥¢¼¾¶■→", ShapeKind.Symbol, 13), ("ƒˆ˜ˇ¤", ShapeKind.Symbol, 16),
    ];

    public bool IsLetter => Kind <= ShapeKind.Mark;

    public static Shape Of(char character) => (Pages[character >> 8] ?? FillPage(character >> 8))[character & 0xFF];

    private static Shape[] FillPage(int page)
    {
        var shapes = new Shape[256];
        for (int i = 0; i < shapes.Length; i++)
        {
            shapes[i] = Describe((char)((page << 8) | i));
        }

        return Pages[page] = shapes;
    }

    private static Shape Describe(char character)
    {
        foreach ((string characters, ShapeKind kind, byte bits) in character < 0x2600 ? Punctuation : [])
        {
            if (characters.Contains(character, StringComparison.Ordinal))
            {
                return new(kind, Script.None, bits, character);
            }
        }

        if (character is (>= '\u3000' and < '\u3100') or (>= '\uFF01' and <= '\uFF9F'))
        {
            return new(ShapeKind.Caseless, Script.Cjk, 0, character);
        }

        (ShapeKind Kind, byte Bits) look = char.GetUnicodeCategory(character) switch
        {
            UnicodeCategory.LowercaseLetter => (ShapeKind.Lower, 0),
            UnicodeCategory.UppercaseLetter => (ShapeKind.Upper, 0),
            UnicodeCategory.OtherLetter or UnicodeCategory.ModifierLetter => (ShapeKind.Caseless, 0),
            UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark => (ShapeKind.Mark, 0),
            UnicodeCategory.DecimalDigitNumber => (ShapeKind.Digit, (byte)(character < 0x80 ? 6 : 11)),
            UnicodeCategory.Surrogate => (ShapeKind.Free, 7),
            _ when character is ' ' or '\t' or '\r' or '\n' => (ShapeKind.Space, 1),
            UnicodeCategory.Control or UnicodeCategory.PrivateUse or UnicodeCategory.OtherNotAssigned => (ShapeKind.Symbol, 24),
            _ when character < 0x80 => (ShapeKind.Free, 9),
            _ when character is >= '\u2500' and <= '\u259F' => (ShapeKind.Box, 12),
            _ => (ShapeKind.Symbol, 15),
        };
        return new(look.Kind, look.Bits == 0 ? ScriptOf(character) : Script.None, look.Bits, character == 'İ' ? 'i' : char.ToLowerInvariant(character));
    }

    private static Script ScriptOf(char letter) => (int)letter switch
    {
        < 0x370 or (>= 0x1E00 and < 0x1F00) or (>= 0xFB00 and < 0xFB07) => Script.Latin,
        < 0x400 or (>= 0x1F00 and < 0x2000) => Script.Greek,
        < 0x530 => Script.Cyrillic,
        >= 0x590 and < 0x600 => Script.Hebrew,
        (>= 0x600 and < 0x700) or (>= 0xFB50 and < 0xFF00) => Script.Arabic,
        >= 0xE00 and < 0xE80 => Script.Thai,
        >= 0x2E80 => Script.Cjk,
        _ => Script.Other + (byte)(letter >> 7),
    };
}
