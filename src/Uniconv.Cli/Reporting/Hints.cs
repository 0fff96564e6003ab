using System.Text;
using Uniconv.Codecs;
using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Cli.Reporting;

/// <summary>Tells the cause of a problem from what stands around it, and names the way out.</summary>
internal static class Hints
{
    private const int PreviewWidth = 56;

    public static string? For(Problem problem, TextEncoding? source, ConversionOptions options) => options.IsLiteral ? null : problem.Kind switch
    {
        ProblemKind.Invalid => ForInvalid(problem, source, options),
        ProblemKind.Unmappable => ForUnmappable(problem, options),
        ProblemKind.C1Control => ForC1Control(problem, source, options),
        _ => null,
    };

    /// <summary>The candidates of an unsure guess, each with a line as it would read it.</summary>
    public static string Readings(DetectionResult guess)
    {
        int width = guess.Candidates.Max(candidate => candidate.Encoding.Name.Length);
        return string.Concat(guess.Candidates.Select(candidate => $"\n  {candidate.Encoding.Name.PadRight(width)}  {Preview(guess.Preview, candidate.Encoding)}"));
    }

    private static string Preview(byte[] line, TextEncoding encoding)
    {
        int first = Math.Max(0, line.AsSpan().IndexOfAnyInRange((byte)0x80, (byte)0xFF) - (PreviewWidth / 3));
        string text = (encoding.Codec.DecodeOrNull(line.AsSpan(first), isFinalBlock: false) ?? "").Trim();
        return Messages.Printable(string.Concat(text.EnumerateRunes().Take(PreviewWidth)));
    }

    private static DetectionResult Judge(Problem problem, ConversionOptions options) =>
        Detector.Judge([.. problem.Surroundings, (byte)'\n'], new() { Language = options.Language });

    private static string Try(TextEncoding encoding, bool isSure) => $"it {(isSure ? "looks like" : "may be")} {encoding}, try --in-enc={encoding}";

    private static string? ForInvalid(Problem problem, TextEncoding? source, ConversionOptions options)
    {
        if (source is not { IsWide: false })
        {
            return null;
        }

        if (source == TextEncoding.Utf8 && IsMixed(problem))
        {
            return options.Repair ? "name the encoding of these bytes with --fallback-enc" : "it seems to mix UTF-8 with another encoding, try --repair";
        }

        DetectionResult found = Detector.Judge(problem.Surroundings, new() { Language = options.Language }, isWhole: false) is { Encoding.IsWide: true } wide && problem.Offset < 4
            ? wide
            : Judge(problem, options);
        return found.Encoding is null ? "it looks like binary data"
            : found.Encoding == source || found.Encoding == TextEncoding.Ascii ? null
            : Try(found.Encoding, found.IsSure);
    }

    private static bool IsMixed(Problem problem)
    {
        var tally = new Utf8Tally();
        tally.Add(problem.Surroundings);
        bool isCutOffCharacter = problem.Bytes.Length > 1 || problem.Bytes.Span[0] < 0xA0;
        return tally.HasSurrogatePairs || WideText.IsAppendedToUtf8(problem.Surroundings)
            || (!isCutOffCharacter && tally.MultiByte > 0 && (tally.IsUtf8 || MixedText.HasUtf8Lines(problem.Surroundings)));
    }

    private static string? ForUnmappable(Problem problem, ConversionOptions options)
    {
        string around = Encoding.UTF8.GetString(problem.Surroundings);
        string character = char.ConvertFromUtf32(problem.CodePoint);
        if (!options.Repair && (problem.CodePoint == Utf8Text.ByteOrderMark || Mojibake.Undo(around)?.Contains(character, StringComparison.Ordinal) == false))
        {
            return problem.CodePoint == Utf8Text.ByteOrderMark ? "that is the BOM of a joined file, try --repair" : "it looks like UTF-8 that was misread, try --repair";
        }

        using var composed = new ByteBuffer();
        int at = around.IndexOf(character, StringComparison.Ordinal);
        string cluster = at < 0 ? character : around[Math.Max(0, at - 2)..Math.Min(around.Length, at + character.Length + 2)];
        Normalizer.For(NormalizationForm.FormC).Normalize(Encoding.UTF8.GetBytes(cluster), [], composed);
        return options.Normalization is null && !Encoding.UTF8.GetString(composed.Span).Contains(character, StringComparison.Ordinal) && options.To.Codec.CanEncode(composed.Span)
            ? $"{options.To} has it in composed form, try --normalize=nfc"
            : null;
    }

    // Most often this is the Windows code page of the same script, so that one is named when in doubt.
    private static string? ForC1Control(Problem problem, TextEncoding? source, ConversionOptions options)
    {
        DetectionResult found = Judge(problem, options);
        TextEncoding? sibling = source?.Name switch
        {
            "iso-8859-1" or "iso-8859-15" => TextEncoding.Get("1252"),
            "iso-8859-2" or "iso-8859-16" => TextEncoding.Get("1250"),
            "iso-8859-4" or "iso-8859-13" => TextEncoding.Get("1257"),
            "iso-8859-7" => TextEncoding.Get("1253"),
            "iso-8859-8" or "iso-8859-8-i" => TextEncoding.Get("1255"),
            "iso-8859-9" => TextEncoding.Get("1254"),
            "iso-8859-11" => TextEncoding.Get("874"),
            _ => null,
        };
        bool siblingFits = sibling?.Codec is TableCodec table && table.CharacterOf((byte)problem.CodePoint) > 0x9F;
        TextEncoding? likelier = siblingFits && !found.IsSure ? sibling
            : found.Candidates.Select(candidate => candidate.Encoding).FirstOrDefault(encoding => encoding != source);
        return likelier is null ? null : Try(likelier, found.IsSure);
    }
}
