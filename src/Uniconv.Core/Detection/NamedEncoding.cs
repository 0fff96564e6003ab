namespace Uniconv.Detection;

/// <summary>Holds the encoding that the user named against what the whole input shows.</summary>
internal static class NamedEncoding
{
    // A few invalid bytes are for the policy on loss. This many, in text that reads well otherwise, are its letters.
    private const int ManyInvalid = 8;

    // Read as UTF-16, a line of ASCII loses about this many bits.
    private const float ClearlyNotWide = -40;

    /// <param name="named">The user's reading.</param>
    /// <param name="shown">What a BOM or the structure shows; null for legacy text.</param>
    /// <param name="survey">What was seen of the input.</param>
    /// <param name="legacy">The evidence on it as legacy text.</param>
    public static DetectionResult Weigh(
        DetectionResult named, DetectionResult? shown, Survey survey, LegacyEvidence legacy)
    {
        TextEncoding chosen = named.Encoding!;
        if (shown is null)
        {
            return AgainstLegacy(named, survey, legacy);
        }

        if (IsSameForm(chosen, shown.Encoding))
        {
            return new DetectionResult(chosen, Evidence.User) { HasBom = named.HasBom, IsDamaged = shown.IsDamaged }
                .With(shown.Mixture);
        }

        bool mayBeAsNamed = shown switch
        {
            { Encoding: null } => chosen.IsWide && !survey.IsPlainlyData && !WideText.IsData(survey.Head, chosen)
                && WideText.GainOfLine(survey.Head, chosen) > 0,
            { Encoding.Name: "ascii" } => chosen.SharesAscii || !IsPlainlyBytes(survey, chosen, legacy),
            { Encoding.Name: "utf-8", Evidence: Evidence.Structure } => IsUtf8ByChance(survey, chosen),
            _ => false,
        };
        return named.Against(mayBeAsNamed ? null : shown);
    }

    private static DetectionResult AgainstLegacy(DetectionResult named, Survey survey, LegacyEvidence legacy)
    {
        TextEncoding chosen = named.Encoding!;
        if (chosen.IsWide)
        {
            return named.Against(IsPlainlyBytes(survey, chosen, legacy) && legacy.Guess.IsSure ? legacy.Guess : null);
        }

        bool readsOnlyUtf8 = chosen == TextEncoding.Utf8 || chosen == TextEncoding.Ascii;
        LineSampler lines = survey.Legacy.Lines;
        if (lines.MaybeUtf8.Count > 0
            && MixedText.FindUtf8(lines, legacy.Ranking.Likeliest.Encoding) is { } mixture
            && (readsOnlyUtf8 || MixedText.FindUtf8(lines, chosen) is not null))
        {
            return named.With(chosen == TextEncoding.Utf8 ? new(MixtureKind.LegacyAmongUtf8, null) : mixture);
        }

        if (readsOnlyUtf8)
        {
            return named.Against(survey.Utf8.Invalid >= ManyInvalid && legacy.Guess.IsSure ? legacy.Guess : null);
        }

        DetectionResult weighed = named.Against(legacy.Against(chosen));
        return legacy.WithSecondEncoding(weighed);
    }

    // A few characters that are no text as UTF-8, and clearly text as named.
    private static bool IsUtf8ByChance(Survey survey, TextEncoding chosen) =>
        chosen is { IsUnicode: false, SharesAscii: true } && survey.Utf8.MayBeChance && survey.IsValidIn(chosen)
        && survey.Legacy.Lines.Lines.Sum(line => MixedText.GainAsUtf8(line.Bytes, chosen)) < -Limits.ClearUtf8;

    private static bool IsSameForm(TextEncoding chosen, TextEncoding? shown)
    {
        if (shown is null || chosen == shown)
        {
            return shown is not null;
        }

        if (chosen.IsWide && shown.IsWide)
        {
            bool isBigEndian = chosen.Name.EndsWith("be", StringComparison.Ordinal) || chosen.Name == "ucs-4";
            return chosen.Family == "utf32" == (shown.Family == "utf32")
                && isBigEndian == shown.Name.EndsWith("be", StringComparison.Ordinal);
        }

        bool isKindOfUtf8 = chosen.Family == "cesu8" || chosen.Name.StartsWith("utf-8", StringComparison.Ordinal)
            || chosen.Name.StartsWith("utf8", StringComparison.Ordinal);
        bool areIso2022 = chosen.Family == "iso2022" && shown.Family == "iso2022";
        return (shown == TextEncoding.Utf8 && isKindOfUtf8) || areIso2022;
    }

    private static bool IsPlainlyBytes(Survey survey, TextEncoding chosen, LegacyEvidence legacy) => chosen.IsWide
        ? WideText.GainOfLine(survey.Head, chosen) < ClearlyNotWide
        : chosen.IsEbcdic && !legacy.MayBeEbcdic && survey.Head.ContainsAny((byte)' ', (byte)'\n');
}
