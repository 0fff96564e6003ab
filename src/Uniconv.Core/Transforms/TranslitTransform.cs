using System.Globalization;
using System.Text;
using AnyAscii;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>
/// Replaces only what the target lacks: by its composed form if the target has that, else by AnyAscii's spelling.
/// </summary>
internal sealed class TranslitTransform(Codec target) : ClusterTransform(Normalizer.For(NormalizationForm.FormC))
{
    protected override bool SkipsAscii => target.IsAsciiCompatible;

    public override int SafeLength(ReadOnlySpan<byte> text, int limit) =>
        base.SafeLength(text, target.SafeLength(text, limit));

    protected override bool MayChange(int codePoint) => target is not TableCodec table || table.CodeOf(codePoint) < 0;

    protected override ProblemKind? Rewrite(ReadOnlySpan<byte> cluster, List<int> scratch, ByteBuffer replacement)
    {
        if (target.CanEncode(cluster))
        {
            return null;
        }

        using var composed = new ByteBuffer();
        Normalizer.Normalize(cluster, scratch, composed);
        replacement.Length = 0;
        for (ReadOnlySpan<byte> rest = composed.Span; !rest.IsEmpty;)
        {
            Rune character = Utf8Text.RuneAt(rest, 0);
            ReadOnlySpan<byte> own = rest[..character.Utf8SequenceLength];
            byte[]? spelled = target.CanEncode(own) ? null : Spell(character);
            replacement.Append(spelled is not null && target.CanEncode(spelled) ? spelled : own);
            rest = rest[own.Length..];
        }

        // What is left as it was gets the encoder's question mark, and is counted there.
        return replacement.Span.SequenceEqual(cluster) ? null : ProblemKind.Unmappable;
    }

    // AnyAscii gives nothing both for what may be dropped and for what it does not know.
    private static byte[]? Spell(Rune character)
    {
        string spelled = character.ToString().Transliterate();
        bool mayVanish = Rune.GetUnicodeCategory(character) is UnicodeCategory.NonSpacingMark
            or UnicodeCategory.SpacingCombiningMark
            or UnicodeCategory.EnclosingMark
            or UnicodeCategory.Format
            or UnicodeCategory.ModifierSymbol;
        return spelled.Length > 0 || mayVanish ? Encoding.ASCII.GetBytes(spelled) : null;
    }
}
