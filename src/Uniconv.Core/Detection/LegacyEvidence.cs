using Uniconv.Detection.Declared;
using Uniconv.Detection.Model;
using Uniconv.Detection.Statistics;

namespace Uniconv.Detection;

/// <summary>
/// The evidence on text that is not Unicode: the fallbacks, a declaration, the locale, and statistics. The statistics
/// are worked out once, and only if they are asked for.
/// </summary>
internal sealed class LegacyEvidence(Survey survey, ConversionOptions options)
{
    private bool? _mayBeEbcdic;

    public bool MayBeEbcdic => _mayBeEbcdic ??= !survey.FollowsAscii
        && (XmlDeclaration.InEbcdic(survey.Head) is not null || Candidates.LooksLikeEbcdic(survey.Head));

    public Ranking Ranking => field ??= new(survey.SampleFor(MayBeEbcdic), options.Language, TextModel.Fitted);

    public DetectionResult Guess => field ??= Statistics.Guess.From(Ranking);

    /// <summary>The reading as it is, or as the first of two if the input is in two legacy encodings.</summary>
    public DetectionResult WithSecondEncoding(DetectionResult reading)
    {
        if (Candidates.IsOfUnknownScript(reading.Encoding!)
            || TwoEncodings.Find(Ranking, options) is not { Parts: var (first, second) } mixture)
        {
            return reading;
        }

        bool readsOnePart = reading.Encoding == first.Encoding || reading.Encoding == second.Encoding;
        bool isNamed = reading.Evidence is Evidence.User or Evidence.Fallback;
        return (!isNamed ? first : readsOnePart ? reading.Against(null) : reading).With(mixture);
    }

    public DetectionResult Reading()
    {
        if (BestFallback() is { } fallback)
        {
            DetectionResult? contradiction = Against(fallback);
            DetectionResult? guess = contradiction is null ? SureGuessAgainst(fallback) : null;
            if (!options.Rules.PassesOverContradicted)
            {
                contradiction ??= guess is { IsSure: true } && !Ranking.IsOneLetterIn(fallback) ? guess : null;
                return new DetectionResult(fallback, Evidence.Fallback).Against(contradiction);
            }

            if (contradiction is null)
            {
                return guess ?? new(fallback, Evidence.Fallback);
            }
        }

        if (Declared() is { } declared)
        {
            return new(declared, Evidence.Declared);
        }

        bool localeHolds = options.Rules.Locale is { } locale && Fits(locale) && !Ranking.Contradicts(locale);
        return localeHolds ? new(options.Rules.Locale, Evidence.Locale) : Guess;
    }

    /// <summary>What clearly speaks against an encoding that someone named, if anything does.</summary>
    public DetectionResult? Against(TextEncoding named)
    {
        if (Declared(withVague: false) is { } declared)
        {
            bool isNoWorse = Ranking.LeadOver(declared) <= Ranking.LeadOver(named) + Limits.CloseCall;
            return isNoWorse && !Ranking.Sample.ReadsAlike(named, declared) ? new(declared, Evidence.Declared) : null;
        }

        // Words are picked on the understanding that ASCII is ASCII.
        bool isContradicted = named.SharesAscii || MayBeEbcdic ? Ranking.Contradicts(named) : Guess.IsSure;
        return isContradicted ? Statistics.Guess.Likeliest(Ranking) : null;
    }

    // A fallback settles doubts, but never turns a sure guess into other text. At most it makes the guess unsure.
    private DetectionResult? SureGuessAgainst(TextEncoding fallback)
    {
        if (!Guess.IsSure || Declared() is not null || Ranking.Sample.ReadsAlike(fallback, Guess.Encoding!))
        {
            return null;
        }

        return Ranking.LeadOver(fallback) > Limits.BeatsFallback ? Guess : Guess.AsUnsure();
    }

    // The order of the list settles a tie.
    private TextEncoding? BestFallback()
    {
        List<TextEncoding> fitting = [.. options.Fallbacks.Where(Fits)];
        return fitting.Count > 1
            ? fitting.MinBy(fallback => Ranking.ScoreNamed(fallback).Bits + fitting.IndexOf(fallback))
            : fitting.FirstOrDefault();
    }

    private TextEncoding? Declared(bool withVague = true)
    {
        foreach (Declaration declaration in survey.Legacy.Declared.Found)
        {
            TextEncoding declared = declaration.Encoding!;
            bool isLegible = declared.SharesAscii || declaration == survey.Legacy.Declared.InEbcdic;
            bool counts = !declaration.IsVague || (withVague && Ranking.LeadOver(declared) <= Limits.CloseCall);
            if (isLegible && counts && Fits(declared) && !HasC1Controls(declared) && !Ranking.Contradicts(declared))
            {
                return declared;
            }
        }

        return null;
    }

    private bool Fits(TextEncoding encoding) =>
        (!survey.FollowsAscii || encoding.SharesAscii) && survey.IsValidIn(encoding);

    // Text has none: they show a Windows code page that was declared as ISO-8859.
    private bool HasC1Controls(TextEncoding encoding) =>
        Array.Exists(Ranking.Sample.Alphabet, value => C1Controls.Has(encoding, value));
}
