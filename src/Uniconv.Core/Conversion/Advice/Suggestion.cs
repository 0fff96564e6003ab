using System.Text;
using Uniconv.Codecs;
using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>A problem's cause, and so what would have avoided it.</summary>
/// <param name="Cause">Why the problem arose.</param>
/// <param name="Encoding">The other encoding, or the output's if that has the composed form.</param>
/// <param name="IsSure">Whether the input surely is in it.</param>
internal sealed record Suggestion(Reason Cause, TextEncoding? Encoding = null, bool IsSure = true);

/// <summary>Works out the cause of a problem.</summary>
internal static class Causes
{
    /// <summary>Null if the cause is unknown.</summary>
    public static Suggestion? SuggestionFor(this Decision decision, Problem problem) => problem.Kind switch
    {
        _ when decision.Options.IsIconv => null,
        ProblemKind.Invalid => ForInvalid(problem, decision.Input, decision.Options),
        ProblemKind.Unmappable => ForUnmappable(problem, decision.Options),
        ProblemKind.C1Control => ForC1Control(problem, decision.Input.Encoding, decision.Options),
        _ => null,
    };

    /// <summary>The suggestion for a whole input that was expected to be in another encoding.</summary>
    public static Suggestion? SuggestionFor(this DetectionResult found, TextEncoding? expected, bool isRepairing)
    {
        if (found.IsMixed)
        {
            return new(isRepairing ? Reason.UnknownLegacyPart : Reason.Mixed);
        }

        if (found.Encoding is null)
        {
            return new(Reason.Binary);
        }

        bool isOther = found.Encoding != expected && found.Encoding != TextEncoding.Ascii;
        return isOther ? new(Reason.OtherEncoding, found.Encoding, found.IsSure) : null;
    }

    private static DetectionResult Around(Problem problem, ConversionOptions options, bool mayBeWide)
    {
        ConversionOptions unnamed = new() { Language = options.Language };
        return mayBeWide
            ? Judge.Of(problem.Surroundings, unnamed, isWhole: false)
            : Judge.Of([.. problem.Surroundings, (byte)'\n'], unnamed);
    }

    private static Suggestion? ForInvalid(Problem problem, DetectionResult input, ConversionOptions options)
    {
        if (input.Encoding is not { IsWide: false })
        {
            return null;
        }

        if (input.Evidence is Evidence.Bom or Evidence.Structure && input.Encoding == TextEncoding.Utf8)
        {
            bool isCutOff = problem.Bytes.Length > 1 && !problem.Surroundings.AsSpan().Contains((byte)0xED);
            Reason cause = options.Repair ? Reason.UnknownLegacyPart : Reason.Mixed;
            return input.IsMixed || (!input.IsDamaged && !isCutOff) ? new(cause) : null;
        }

        bool mayBeWide = problem.Offset < 4 && problem.Surroundings.AsSpan().Contains((byte)0);
        DetectionResult found = input.Contradiction ?? (input.IsMixed ? input : Around(problem, options, mayBeWide));
        return found.SuggestionFor(input.Encoding, options.Repair);
    }

    private static Suggestion? ForUnmappable(Problem problem, ConversionOptions options)
    {
        if (!options.Repair && problem.CodePoint == Utf8Text.ByteOrderMark)
        {
            return new(Reason.JoinedBom);
        }

        string around = System.Text.Encoding.UTF8.GetString(problem.Surroundings);
        string character = char.ConvertFromUtf32(problem.CodePoint);
        if (!options.Repair && !LineMender.Alone(around).Contains(character, StringComparison.Ordinal))
        {
            return new(Reason.Misread);
        }

        bool composes = options.Normalization is null && ComposesAway(around, character, options.To);
        return composes ? new(Reason.Decomposed, options.To) : null;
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

    // The real encoding is most often the Windows code page of the same script, so that is suggested when in doubt.
    private static Suggestion? ForC1Control(Problem problem, TextEncoding? source, ConversionOptions options)
    {
        DetectionResult found = Around(problem, options, mayBeWide: false);
        if (!found.IsSure && C1Controls.WindowsPageOf(source) is { } sibling
            && !C1Controls.Has(sibling, (byte)problem.CodePoint))
        {
            return new(Reason.OtherEncoding, sibling, IsSure: false);
        }

        EncodingCandidate? likelier = found.Candidates.FirstOrDefault(candidate => candidate.Encoding != source);
        return likelier is null ? null : new(Reason.OtherEncoding, likelier.Encoding, found.IsSure);
    }
}
