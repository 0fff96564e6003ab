using System.Globalization;
using System.Runtime.CompilerServices;

namespace Uniconv.Detection.Statistics;

internal enum ShapeKind : byte
{
    Lower,
    Upper,
    Caseless,

    /// <summary>A combining mark, which belongs to the letter before it.</summary>
    Mark,

    /// <summary>Anything but a letter.</summary>
    Sign,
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
/// <param name="Kind">Its case.</param>
/// <param name="Script">The script of a letter.</param>
/// <param name="Symbol">What <see cref="SignModel"/> knows it as.</param>
/// <param name="Folded">Its lower case.</param>
internal readonly record struct Shape(ShapeKind Kind, Script Script, Symbol Symbol, char Folded)
{
    // Small pages, since a guess at a short text touches many and uses little of each.
    private const int PageBits = 5;
    private const int PageSize = 1 << PageBits;

    private static readonly Shape[]?[] Pages = new Shape[]?[0x10000 / PageSize];

    public bool IsLetter => Kind != ShapeKind.Sign;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Shape Of(char character) =>
        (Pages[character >> PageBits] ?? FillPage(character >> PageBits))[character % PageSize];

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static Shape[] FillPage(int page)
    {
        var shapes = new Shape[PageSize];
        for (int i = 0; i < shapes.Length; i++)
        {
            shapes[i] = Describe((char)((page << PageBits) | i));
        }

        return Pages[page] = shapes;
    }

    private static Shape Describe(char character)
    {
        Symbol symbol = SignModel.SymbolOf(character);
        if (symbol == Symbol.Cjk)
        {
            return new(ShapeKind.Caseless, Script.Cjk, symbol, character);
        }

        if (symbol != Symbol.Letter)
        {
            return new(ShapeKind.Sign, Script.None, symbol, character);
        }

        ShapeKind kind = char.GetUnicodeCategory(character) switch
        {
            UnicodeCategory.LowercaseLetter => ShapeKind.Lower,
            UnicodeCategory.UppercaseLetter => ShapeKind.Upper,
            UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark => ShapeKind.Mark,
            _ => ShapeKind.Caseless,
        };
        char folded = character == 'İ' ? 'i' : char.ToLowerInvariant(character);
        return new(kind, ScriptOf(character), symbol, folded);
    }

    private static Script ScriptOf(char letter) => (int)letter switch
    {
        < 0x370 or (>= 0x1E00 and < 0x1F00) or (>= 0xFB00 and < 0xFB07) => Script.Latin,
        < 0x400 or (>= 0x1F00 and < 0x2000) => Script.Greek,
        < 0x530 => Script.Cyrillic,
        >= 0x590 and < 0x600 => Script.Hebrew,
        (>= 0x600 and < 0x700) or (>= 0xFB50 and < 0xFE00) or (>= 0xFE70 and < 0xFF00) => Script.Arabic,
        >= 0xE00 and < 0xE80 => Script.Thai,
        _ => Script.Other + (byte)Math.Min(letter >> 7, 0x60),
    };
}
