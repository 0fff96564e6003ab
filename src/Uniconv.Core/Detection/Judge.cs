namespace Uniconv.Detection;

/// <summary>
/// The one place that says what an input is. The kinds of evidence stand in order: the first that applies gives the
/// reading, and the later ones may speak against it.
/// </summary>
internal static class Judge
{
    /// <summary>Judges bytes that are all in memory.</summary>
    public static DetectionResult Of(ReadOnlySpan<byte> bytes, ConversionOptions options, bool isWhole = true)
    {
        using var survey = new Survey(options);
        survey.Add(bytes, isWhole);
        return Of(survey, options);
    }

    public static DetectionResult Of(Survey survey, ConversionOptions options)
    {
        if (!survey.IsComplete && !survey.IsSurelyBinary)
        {
            survey.Legacy.Declared.Flush();
        }

        var legacy = new LegacyEvidence(survey, options);
        DetectionResult? shown = StructureEvidence.Of(survey, legacy, options);
        DetectionResult reading = Named(survey.Head, options) is { } named
            ? NamedEncoding.Weigh(named, shown, survey, legacy)
            : shown ?? AsLegacy(survey, legacy, options);
        bool mayHaveParts = survey.Utf8.Invalid > 0 && reading.Encoding is not null;
        return mayHaveParts ? survey.Legacy.Declared.WeighParts(reading, options) : reading;
    }

    /// <summary>
    /// The user's choice, held only against a BOM; null if there is none, or a BOM is to win over it.
    /// </summary>
    public static DetectionResult? Named(ReadOnlySpan<byte> head, ConversionOptions options)
    {
        TextEncoding? marked = ByteOrderMarks.Find(head, withUtf7: options.Rules.DetectsBom);
        if (options.From is not { } chosen || (options.Rules.DetectsBom && marked is not null))
        {
            return null;
        }

        chosen = chosen.HasOpenByteOrder ? InByteOrder(head, chosen, options) : chosen;
        bool hasOwnBom = ByteOrderMarks.IsAtStart(head, chosen);
        var named = new DetectionResult(chosen, Evidence.User) { HasBom = hasOwnBom };
        bool isOtherMark = !hasOwnBom || (marked?.Family == "utf32" && chosen.Family == "utf16");
        return marked is not null && isOtherMark ? named.Against(Marked(marked)) : named;
    }

    /// <summary>The reading that a BOM gives, before anything after it has been seen.</summary>
    public static DetectionResult? Marked(TextEncoding? marked) =>
        marked is null ? null : new(marked, Evidence.Bom) { HasBom = true };

    /// <summary>The reading of the bytes that are not UTF-8, in an input that has both.</summary>
    public static DetectionResult? OfLegacyPart(ReadOnlySpan<byte> bytes, ConversionOptions options)
    {
        using var survey = new Survey(options);
        survey.StartAmongAscii();
        survey.Add(MixedText.LegacyPart(bytes), isFinalBlock: true);
        bool isLegacy = survey.Utf8.Invalid > 0 && !survey.Utf8.HasSurrogatePairs;
        return isLegacy ? new LegacyEvidence(survey, options).Reading() : null;
    }

    /// <summary>
    /// The guess at lines that were read as an encoding, if it is likelier than that by so many bits.
    /// </summary>
    public static DetectionResult? OfMisread(ReadOnlySpan<byte> lines, TextEncoding read, string? language, float lead)
    {
        ConversionOptions options = new() { Language = language };
        using var survey = new Survey(options);
        survey.StartAmongAscii();
        survey.Add(lines, isFinalBlock: true);
        var legacy = new LegacyEvidence(survey, options);
        if (survey.Utf8.Invalid == 0)
        {
            return null;
        }

        return legacy.Ranking.ScoreNamed(read).Bits - legacy.Ranking.Likeliest.Bits > lead ? legacy.Guess : null;
    }

    private static DetectionResult AsLegacy(Survey survey, LegacyEvidence legacy, ConversionOptions options)
    {
        DetectionResult reading = legacy.Reading();
        return AmongUtf8(reading, survey, options) ?? legacy.WithSecondEncoding(reading);
    }

    private static DetectionResult? AmongUtf8(DetectionResult reading, Survey survey, ConversionOptions options)
    {
        if (survey.Legacy.Lines.MaybeUtf8.Count == 0)
        {
            return null;
        }

        // Lines of UTF-8 can pass for CJK, so they are held against the reading of the other lines alone.
        DetectionResult part = OfLegacyPart(survey.Legacy.Excerpts, options) ?? reading;
        Mixture? mixture = MixedText.FindUtf8(survey.Legacy.Lines, (part.Contradiction ?? part).Encoding!);
        return mixture is null ? null : part.With(mixture);
    }

    private static TextEncoding InByteOrder(ReadOnlySpan<byte> head, TextEncoding open, ConversionOptions options)
    {
        TextEncoding bigEndian = TextEncoding.Get(open.Name + "be");
        if (ByteOrderMarks.IsAtStart(head, bigEndian))
        {
            return bigEndian;
        }

        bool isSettled = options.IsIconv || ByteOrderMarks.IsAtStart(head, open.AsWritten);
        return isSettled ? open.AsWritten : WideText.ByteOrderOf(head, open);
    }
}
