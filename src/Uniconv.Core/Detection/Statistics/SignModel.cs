using System.Runtime.CompilerServices;
using Uniconv.Data;

namespace Uniconv.Detection.Statistics;

/// <summary>The first symbols of the model. The others are signs, and kinds of rare signs.</summary>
internal enum Symbol : byte
{
    Line,
    Space,
    Letter,
    Cjk,
    Digit,
    Control,
}

/// <summary>
/// How likely each sign is after each other, with a word as one thing: that <c>©</c> comes before a number, and
/// <c>’</c> between letters. tools/sign_model.py lays it out.
/// </summary>
internal static class SignModel
{
    private const float UnseenSign = 12;

    private static readonly int Count;
    private static readonly Symbol FirstOwnSymbol;
    private static readonly EmbeddedData Symbols;
    private static readonly EmbeddedData Steps;

    static SignModel()
    {
        PackedReader packed = EmbeddedData.Part(Languages.ModelFile, "signs");
        Count = packed.Count();
        FirstOwnSymbol = (Symbol)packed.Count();
        Symbols = new(packed.Blob());
        Steps = new(packed.Blob());
    }

    public static Symbol SymbolOf(char character) => (Symbol)Symbols.Span[character];

    /// <summary>The bits of one symbol after another, which is its neighbour or stands before a space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float StepBits(Symbol from, Symbol to, bool isSpaced)
    {
        int row = (isSpaced ? Count : 0) + (int)from;
        return Steps.Span[(row * Count) + (int)to] / 8f;
    }

    /// <summary>Whether a symbol is one sign, and not a kind of them.</summary>
    public static bool IsOneSign(Symbol symbol) => symbol >= FirstOwnSymbol;

    /// <summary>The bits of a sign in the kind of place that suits it best.</summary>
    public static float RarityBits(Symbol sign)
    {
        float afterWord = Math.Min(StepBits(Symbol.Letter, sign, false), StepBits(Symbol.Letter, sign, true));
        return Math.Min(afterWord, StepBits(Symbol.Digit, sign, false));
    }

    /// <summary>The bits that pick a rare sign out of its kind.</summary>
    public static float IdentityBits(Shape sign) =>
        sign.Folded < 0x80 || IsOneSign(sign.Symbol) || char.IsSurrogate(sign.Folded)
            ? 0
            : CharacterCosts.AnyLanguage.BitsOf(sign.Folded, UnseenSign);
}
