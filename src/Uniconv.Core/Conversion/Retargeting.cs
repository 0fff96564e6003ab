namespace Uniconv.Conversion;

/// <summary>
/// How a file that has been judged whole is to be read and written, when its new form replaces the old.
/// </summary>
/// <param name="Input">The reading to use.</param>
/// <param name="Options">The options to convert it with.</param>
internal readonly record struct Retargeting(DetectionResult Input, ConversionOptions Options)
{
    /// <param name="found">The judgement.</param>
    /// <param name="options">All but the output's encoding and BOM.</param>
    /// <param name="encoding">The encoding that the file is to have; null keeps its own.</param>
    /// <param name="bom">Null leaves the BOM as it is, or as is usual if the encoding changes.</param>
    /// <param name="force">Whether an encoding that the user named is obeyed against the evidence.</param>
    public static Retargeting For(
        DetectionResult found, ConversionOptions options, TextEncoding? encoding, bool? bom, bool force = false)
    {
        bool isForced = force && found.Evidence is Evidence.User or Evidence.Fallback;
        DetectionResult input = isForced ? found.Against(null).With(null) : ReadingOf(found, options, encoding);

        // ASCII is also UTF-8, which is what it must be to get a BOM, a declaration or new characters.
        bool outgrowsAscii = input.Encoding == TextEncoding.Ascii && input.Evidence != Evidence.User
            && (bom == true || options.ChangesCharacters);
        bool isMended = options.Repair && input.Mixture?.Kind == MixtureKind.Utf8AmongLegacy;
        TextEncoding own = input.Encoding is null || outgrowsAscii || isMended ? TextEncoding.Utf8 : input.Encoding;
        bool stays = encoding is null || Meets(own, encoding);
        TextEncoding to = stays ? own : encoding!;
        bool writesBom = to.IsUnicode && (bom ?? (stays ? input.HasBom : to.UsuallyHasBom));
        bool keepsAllButLineEnds = stays && !options.ChangesCharacters && (bom ?? input.HasBom) == input.HasBom;
        bool isDamageRefused = input.Mixture is { At: null } && !options.Repair && !options.IsOnInvalidChosen;
        return new(input, options with
        {
            To = to,
            WriteBom = writesBom,
            OnDoubt = DoubtPolicy.Refuse,
            OnInvalid = isDamageRefused ? InvalidPolicy.Fail : options.OnInvalid,
            EditsBytes = keepsAllButLineEnds && NeedsNoReading(input, options, keepsAnyEncoding: encoding is null),
        });
    }

    /// <summary>
    /// Whether a file in one encoding is in the wanted one. Plain <c>utf-16</c> is met by either byte order.
    /// </summary>
    public static bool Meets(TextEncoding? found, TextEncoding? wanted)
    {
        if (wanted is not { IsWide: true } || found?.Family != wanted.Family)
        {
            return found == wanted;
        }

        return wanted.HasOpenByteOrder || found.Name[^2..] == wanted.Name[^2..];
    }

    private static DetectionResult ReadingOf(DetectionResult found, ConversionOptions options, TextEncoding? wanted)
    {
        if (found.Contradiction is not { Evidence: Evidence.Bom or Evidence.Structure } shown)
        {
            return found;
        }

        // Naming an encoding is how a file with odd bytes in it is read at all.
        if (shown.Encoding is null)
        {
            return shown.IsPlainlyData ? found : found.Against(null);
        }

        // This is what makes a second run harmless.
        bool isConverted = shown.Encoding.IsUnicode && Meets(shown.Encoding, wanted);
        return isConverted || (options.Repair && shown.IsMixed) ? shown : found;
    }

    private static bool NeedsNoReading(DetectionResult input, ConversionOptions options, bool keepsAnyEncoding)
    {
        if (!input.HasPlainLineEnds || options.IsOnInvalidChosen)
        {
            return false;
        }

        bool isInDoubt = input.IsMixed || input.IsDamaged || input.Evidence == Evidence.Statistics;
        if (isInDoubt)
        {
            return keepsAnyEncoding;
        }

        return input.Contradiction is not null && (keepsAnyEncoding || options.Newline is not null);
    }
}
