using Uniconv.Detection;
using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>
/// Finds the request that would make a file sound UTF-8. Each is judged, decided and applied as for a dry run, so the
/// one that is found will not be refused.
/// </summary>
/// <param name="file">The file.</param>
/// <param name="asked">The request under which it was judged.</param>
/// <param name="reading">Its likeliest reading.</param>
internal sealed class MendFinder(OpenFile file, Request asked, DetectionResult reading)
{
    private bool HasUndeclaredParts => reading.IsMixed && !reading.IsReadInParts;

    /// <param name="findings">What is known of the text.</param>
    /// <param name="legacy">The reading of what is not Unicode, in a mixed file; else the file's reading.</param>
    /// <param name="repair">The report of a conversion with repair.</param>
    public Findings AddTo(Findings findings, DetectionResult legacy, ConversionReport repair)
    {
        bool repairs = HasUndeclaredParts || repair.Kinds.Any(IsRepair);
        for (Request? mend = FirstAttempt(findings, legacy, repairs); mend is not null;)
        {
            var applier = new Applier(mend.For(Destination.InPlace));
            file.Rewind();
            FileResult trial = applier.Apply(applier.Decide(file), file, Sink.None);
            if (trial.Refusal is { } reason)
            {
                mend = NextAttempt(mend, reason);
                continue;
            }

            string? declared = trial.Report!.Warnings.StaleDeclaration ?? FalseDeclarationOfUtf8();
            mend = mend with { Options = mend.Options with { UpdateDeclaration = declared is not null } };
            bool isRisky = repairs || !legacy.IsSure || trial.Report.HasLoss;
            bool isNeeded = trial.Differs || declared is not null;
            return isNeeded ? findings with { Mend = mend, IsMendRisky = isRisky, Declared = declared } : findings;
        }

        return findings with { IsBeyondMending = true };
    }

    // The other repairs concern mixed files, and only the judgement says which those are.
    private static bool IsRepair(ProblemKind kind) =>
        kind is ProblemKind.Mojibake or ProblemKind.JoinedBom or ProblemKind.SurrogatePair;

    // A reading that the bytes contradict is never forced, since that would garble the file.
    private static Request? NextAttempt(Request refused, Reason reason) =>
        reason == Reason.Problem && refused.ChosenOnInvalid is null
            ? refused with { ChosenOnInvalid = InvalidPolicy.Replace }
            : null;

    // A lone CR among other line ends is often content, so it alone is no reason to rewrite them.
    private static Newline? UniformLineEnd(List<Occurrences> lineEnds)
    {
        List<Occurrences> others = lineEnds.FindAll(kind => kind.Name != "cr");
        return others switch
        {
            [{ Name: "crlf" }, _, ..] or [{ Name: "crcrlf" }, ..] => Newline.CrLf,
            [_, _, ..] or [{ Name: "nel" }] => Newline.Lf,
            _ => null,
        };
    }

    // A conversion warns only of a declaration that it makes false, not of one that was false before.
    private string? FalseDeclarationOfUtf8()
    {
        const int ChunkLength = 64 * 1024;
        if (reading.Encoding != TextEncoding.Utf8)
        {
            return null;
        }

        using var search = new DeclarationSearch();
        byte[] chunk = new byte[ChunkLength];
        file.Rewind();
        file.Fill(chunk.AsSpan(..(reading.HasBom ? "\uFEFF"u8.Length : 0)));
        for (bool isLast = false; !isLast;)
        {
            ReadOnlySpan<byte> text = file.Fill(chunk);
            isLast = text.Length < ChunkLength;
            search.Add(text, isLast, lastLine: 0);
        }

        // Beside a true declaration, any other is for a part that may well be ASCII.
        bool hasTrue = search.Distinct.Exists(declaration => declaration.IsTrueOf(TextEncoding.Utf8, reading.HasBom));
        return hasTrue ? null : search.Distinct.Find(declaration => declaration.Encoding is not null)?.Name;
    }

    private Request FirstAttempt(Findings findings, DetectionResult legacy, bool repairs)
    {
        // The byte order mark of UTF-7 counts only where an encoding is identified.
        bool isSelfEvident = reading is { Evidence: Evidence.Bom or Evidence.Structure, Encoding.Family: not "utf7" };
        Newline? newline = UniformLineEnd(findings.LineEnds);
        bool hasLoneCr = findings.LineEnds.Exists(kind => kind.Name == "cr");
        ConversionOptions options = new()
        {
            From = isSelfEvident || reading.IsMixed ? null : reading.Encoding,
            Fallbacks = HasUndeclaredParts ? LegacyEncodings(legacy) : [],
            Language = repairs ? asked.Options.Language : null,
            Repair = repairs,
            Newline = newline,
            Edits = new() { KeepsLoneCr = hasLoneCr && newline is not null },
        };
        return new(options) { Target = new(TextEncoding.Utf8, Bom: null) };
    }

    private TextEncoding[] LegacyEncodings(DetectionResult legacy)
    {
        if (reading.Mixture?.Parts is var (first, second))
        {
            return [first.Encoding!, second.Encoding!];
        }

        return legacy.Encoding is { IsUnicode: false } encoding ? [encoding] : [];
    }
}
