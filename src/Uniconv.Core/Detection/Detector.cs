using Uniconv.Detection.Statistics;

namespace Uniconv.Detection;

/// <summary>Puts the kinds of evidence in order. The first that applies gives the encoding.</summary>
internal static class Detector
{
    public static Survey NewSurvey(ConversionOptions options) => new(survey =>
        [.. options.Fallbacks, .. Candidates.All.Select(candidate => candidate.Encoding), .. DeclaredIn(survey), .. options.Locale is { } locale ? [locale] : Array.Empty<TextEncoding>()]);

    /// <summary>Judges bytes that are all in memory.</summary>
    public static DetectionResult Judge(ReadOnlySpan<byte> bytes, ConversionOptions options, bool isWhole = true)
    {
        using Survey survey = NewSurvey(options);
        survey.Add(bytes, isWhole);
        return ByStart(survey.Head, options) ?? ByContent(survey, options);
    }

    /// <summary>The user's choice and the BOM, which need only the first bytes; null if neither applies.</summary>
    public static DetectionResult? ByStart(ReadOnlySpan<byte> head, ConversionOptions options)
    {
        TextEncoding? marked = ByteOrderMarks.Find(head, withUtf7: options.DetectBom);
        if (options.From is not { } chosen || (options.DetectBom && marked is not null))
        {
            return marked is null ? null : new(marked, Evidence.Bom) { HasBom = true };
        }

        if (chosen.HasOpenByteOrder)
        {
            TextEncoding bigEndian = TextEncoding.Get(chosen.Name + "be");
            chosen = ByteOrderMarks.IsAtStart(head, bigEndian) ? bigEndian
                : options.IsLiteral || ByteOrderMarks.IsAtStart(head, chosen.AsWritten) ? chosen.AsWritten
                : WideText.ByteOrderOf(head, chosen);
        }

        bool hasOwnBom = ByteOrderMarks.IsAtStart(head, chosen);
        bool isContradicted = !hasOwnBom || (marked?.Family == "utf32" && chosen.Family == "utf16");
        return new(chosen, Evidence.User) { HasBom = hasOwnBom, Rival = isContradicted ? marked : null };
    }

    /// <param name="survey">What was seen of the input.</param>
    /// <param name="options">The fallbacks, locale and language.</param>
    /// <param name="followsAscii">Earlier bytes were passed on as ASCII, so the answer must agree on them.</param>
    public static DetectionResult ByContent(Survey survey, ConversionOptions options, bool followsAscii = false) =>
        ByStructure(survey, options, followsAscii) ?? AsLegacy(survey, options, followsAscii);

    /// <summary>The rules for input that is known not to be Unicode.</summary>
    public static DetectionResult AsLegacy(Survey survey, ConversionOptions options, bool followsAscii)
    {
        List<TextEncoding> fallbacks = [.. options.Fallbacks.Where(Fits)];
        if (fallbacks.Count > 0)
        {
            return new(fallbacks.Count == 1 ? fallbacks[0] : Guesser.BestOf(fallbacks, survey, options.Language), Evidence.Fallback);
        }

        DetectionResult guess = Guesser.Guess(survey, options.Language, followsAscii);
        foreach (TextEncoding declared in DeclaredIn(survey))
        {
            if (declared.SharesAscii && Fits(declared) && !HasC1Controls(survey, declared) && !Guesser.Refutes(guess, declared, survey, options.Language))
            {
                return new(declared, Evidence.Declared);
            }
        }

        if (options.Locale is { } locale && Fits(locale))
        {
            return new(locale, Evidence.Locale) { Rival = guess.IsSure && !ReadAlike(survey.Sample, guess.Encoding, locale) ? guess.Encoding : null };
        }

        return guess;

        bool Fits(TextEncoding encoding) => (!followsAscii || encoding.SharesAscii) && survey.IsValidIn(encoding);
    }

    public static bool ReadAlike(ReadOnlySpan<byte> sample, TextEncoding? first, TextEncoding second) =>
        first?.Codec.DecodeOrNull(sample, isFinalBlock: false) == second.Codec.DecodeOrNull(sample, isFinalBlock: false);

    private static DetectionResult? ByStructure(Survey survey, ConversionOptions options, bool followsAscii)
    {
        Utf8Tally utf8 = survey.Utf8;
        if (BinaryContent.HasSignature(survey.Head))
        {
            return new(null, Evidence.Structure);
        }

        if (survey.Controls is { HasNuls: true, HasNulRun: false } && (WideText.IsAppendedToUtf8(survey.Head) || WideText.IsAppendedToUtf8(survey.AroundFirstNul)))
        {
            return new(TextEncoding.Utf8, Evidence.Structure) { IsMixed = true };
        }

        if (!followsAscii && (utf8.Invalid > 0 || BinaryContent.HasControls(survey.Head)) && WideText.Find(survey.Head) is { } wide)
        {
            return new(wide, Evidence.Structure);
        }

        if (utf8.HighBytes == 0 && survey.Escapes.Encoding is { } escaped && !survey.Controls.HasNuls)
        {
            return new(escaped, Evidence.Structure);
        }

        bool isEbcdic = !followsAscii && Candidates.LooksLikeEbcdic(survey.Head);
        if (survey.Controls.IsBinary(survey.Length, isUtf8: utf8.Invalid == 0 || utf8.IsUtf8 || isEbcdic, utf8.HighBytes))
        {
            return new(null, Evidence.Structure);
        }

        if (utf8.Invalid == 0 || utf8.IsUtf8)
        {
            return new(utf8.HighBytes == 0 ? TextEncoding.Ascii : TextEncoding.Utf8, Evidence.Structure) { IsDamaged = utf8.Invalid > 0 };
        }

        return options.Repair && (utf8.HasSurrogatePairs || MixedText.HasUtf8Lines(survey.Sample))
            ? new(TextEncoding.Utf8, Evidence.Structure) { IsMixed = true }
            : null;
    }

    private static IEnumerable<TextEncoding> DeclaredIn(Survey survey) =>
        Declarations.Find(survey.Head).Select(declaration => declaration.Encoding).OfType<TextEncoding>();

    // Text has none: they show a Windows code page that was declared as ISO-8859.
    private static bool HasC1Controls(Survey survey, TextEncoding encoding) =>
        !encoding.SingleBytes.IsEmpty && Enumerable.Range(0x80, 0x20).Any(value => survey.Seen[value] && encoding.SingleBytes[value] == value);
}
