using System.Runtime.CompilerServices;

namespace Uniconv.Detection.Statistics;

/// <summary>
/// The signs that a text has used. One that uses a sign, or draws at all, goes on doing so: after the first time
/// the sign's rarity no longer counts, and only whether it suits its place.
/// </summary>
internal sealed class SeenSigns
{
    private const float FamiliarSign = 7;
    private const float FamiliarDrawing = 5;
    private const float LeastBits = 3;

    // So many more pieces that meet than pieces that do not make a picture, in which any sign is used for its looks.
    private const int Picture = 10;
    private const float Meeting = 4.5f;
    private const float SignInPicture = 9;

    private Symbols _seen;
    private bool _hasPiece;
    private int _meetings;

    public bool IsPicture => _meetings >= Picture;

    public static bool IsPiece(char sign) => sign is >= '\u2500' and <= '\u25A0';

    /// <summary>The bits of a step to a sign, given the signs before it.</summary>
    public float Adapt(Shape previous, Shape sign, bool isSpaced, float stepBits)
    {
        bool isPiece = IsPiece(sign.Folded);
        bool isFamiliar = isPiece ? _hasPiece : _seen[(int)sign.Symbol];
        _hasPiece |= isPiece;
        _seen[(int)sign.Symbol] = SignModel.IsOneSign(sign.Symbol);

        // These steps were learned from drawings.
        if (isPiece && IsPiece(previous.Folded))
        {
            _meetings += isSpaced ? 0 : stepBits <= Meeting ? 1 : -2;
            return IsPicture ? Math.Min(stepBits, SignInPicture) : stepBits;
        }

        float relief = SignModel.RarityBits(sign.Symbol) - (isPiece ? FamiliarDrawing : FamiliarSign);
        float adapted = isFamiliar ? Math.Clamp(stepBits - relief, Math.Min(stepBits, LeastBits), stepBits) : stepBits;
        return IsPicture && SignModel.IsOneSign(sign.Symbol) ? Math.Min(adapted, SignInPicture) : adapted;
    }

    [InlineArray(256)]
    private struct Symbols
    {
        private bool _first;
    }
}
