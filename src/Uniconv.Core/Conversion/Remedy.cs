using System.Text;
using Uniconv.Codecs;
using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

internal enum RemedyKind
{
    OtherEncoding,
    BinaryData,
    RepairMixture,

    /// <summary>Repair was asked for, and could not tell the encoding of the bytes.</summary>
    NameLegacyPart,
    RepairJoinedBom,
    RepairMisreading,
    Compose,
}

/// <summary>The cause of a problem, in the form of what would have avoided it.</summary>
/// <param name="Kind">What.</param>
/// <param name="Encoding">The other encoding.</param>
/// <param name="IsSure">Whether the input surely is in it.</param>
internal sealed record Remedy(RemedyKind Kind, TextEncoding? Encoding = null, bool IsSure = true)
{
    /// <summary>Null if the cause cannot be told.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="input">Its judgement. Where the user's word stood in for one, the place is judged.</param>
    /// <param name="options">Those of the conversion.</param>
    public static Remedy? For(Problem problem, DetectionResult input, ConversionOptions options) => problem.Kind switch
    {
        _ when options.IsLiteral => null,
        ProblemKind.Invalid => ForInvalid(problem, input, options),
        ProblemKind.Unmappable => ForUnmappable(problem, options),
        ProblemKind.C1Control => ForC1Control(problem, input.Encoding, options),
        _ => null,
    };

    /// <summary>What the judgement of a whole input says, to someone who expected it to be in an encoding.</summary>
    public static Remedy? For(DetectionResult found, TextEncoding? expected, bool isRepairing)
    {
        if (found.IsMixed)
        {
            return new(isRepairing ? RemedyKind.NameLegacyPart : RemedyKind.RepairMixture);
        }

        if (found.Encoding is null)
        {
            return new(RemedyKind.BinaryData);
        }

        bool isOther = found.Encoding != expected && found.Encoding != TextEncoding.Ascii;
        return isOther ? new(RemedyKind.OtherEncoding, found.Encoding, found.IsSure) : null;
    }

    private static DetectionResult Around(Problem problem, ConversionOptions options, bool mayBeWide)
    {
        ConversionOptions unnamed = new() { Language = options.Language };
        return mayBeWide
            ? Judge.Of(problem.Surroundings, unnamed, isWhole: false)
            : Judge.Of([.. problem.Surroundings, (byte)'\n'], unnamed);
    }

    private static Remedy? ForInvalid(Problem problem, DetectionResult input, ConversionOptions options)
    {
        if (input.Encoding is not { IsWide: false })
        {
            return null;
        }

        if (input.Evidence is Evidence.Bom or Evidence.Structure && input.Encoding == TextEncoding.Utf8)
        {
            bool isCutOff = problem.Bytes.Length > 1 && !problem.Surroundings.AsSpan().Contains((byte)0xED);
            RemedyKind kind = options.Repair ? RemedyKind.NameLegacyPart : RemedyKind.RepairMixture;
            return input.IsMixed || (!input.IsDamaged && !isCutOff) ? new(kind) : null;
        }

        bool mayBeWide = problem.Offset < 4 && problem.Surroundings.AsSpan().Contains((byte)0);
        DetectionResult found = input.Contradiction ?? (input.IsMixed ? input : Around(problem, options, mayBeWide));
        return For(found, input.Encoding, options.Repair);
    }

    private static Remedy? ForUnmappable(Problem problem, ConversionOptions options)
    {
        if (!options.Repair && problem.CodePoint == Utf8Text.ByteOrderMark)
        {
            return new(RemedyKind.RepairJoinedBom);
        }

        string around = System.Text.Encoding.UTF8.GetString(problem.Surroundings);
        string character = char.ConvertFromUtf32(problem.CodePoint);
        if (!options.Repair && !LineMender.Alone(around).Contains(character, StringComparison.Ordinal))
        {
            return new(RemedyKind.RepairMisreading);
        }

        bool composes = options.Normalization is null && ComposesAway(around, character, options.To);
        return composes ? new(RemedyKind.Compose) : null;
    }

    private static bool ComposesAway(string around, string character, TextEncoding target)
    {
        const int Reach = 2;
        int at = around.IndexOf(character, StringComparison.Ordinal);
        string cluster = at < 0
            ? character
            : around[Math.Max(0, at - Reach)..Math.Min(around.Length, at + character.Length + Reach)];
        using var composed = new ByteBuffer();
        Normalizer.For(NormalizationForm.FormC).Normalize(System.Text.Encoding.UTF8.GetBytes(cluster), [], composed);
        bool isGone = composed.Span.IndexOf(System.Text.Encoding.UTF8.GetBytes(character)) < 0;
        return isGone && target.Codec.CanEncode(composed.Span);
    }

    // Most often this is the Windows code page of the same script, so that one is named when in doubt.
    private static Remedy? ForC1Control(Problem problem, TextEncoding? source, ConversionOptions options)
    {
        DetectionResult found = Around(problem, options, mayBeWide: false);
        if (!found.IsSure && C1Controls.WindowsPageOf(source) is { } sibling
            && !C1Controls.Has(sibling, (byte)problem.CodePoint))
        {
            return new(RemedyKind.OtherEncoding, sibling, IsSure: false);
        }

        EncodingCandidate? likelier = found.Candidates.FirstOrDefault(candidate => candidate.Encoding != source);
        return likelier is null ? null : new(RemedyKind.OtherEncoding, likelier.Encoding, found.IsSure);
    }
}
