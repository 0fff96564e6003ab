using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Detection;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary><c>--detect</c>.</summary>
internal sealed class Detect(Settings settings, Terminal terminal) : Batch(settings, terminal)
{
    protected override int Passes => 1;

    protected override List<WalkedFile> ListFiles(TreeWalk walk) => walk.List(Settings.Files.Count > 0 ? Settings.Files : [Settings.Has(Flags.Recursive) ? "." : "-"]);

    protected override string WordFor(Verdict verdict) => verdict switch
    {
        Verdict.Unchanged => "identified",
        Verdict.Differs => "unsure",
        Verdict.Skipped => "binary",
        _ => base.WordFor(verdict),
    };

    // The report has its own fields, and none for a file that cannot be read.
    protected override void Conclude(Outcome outcome)
    {
    }

    protected override void Process(WalkedFile file, OpenFile input, Outcome outcome)
    {
        (DetectionResult found, LineEnds ends) = WholeInput.Identify(input, Options, withLineEnds: !Settings.Has(Flags.Brief));
        outcome.Verdict = found.Encoding is null ? Verdict.Skipped : found.IsSure ? Verdict.Unchanged : Verdict.Differs;
        if (found.Encoding is null && !file.IsNamed)
        {
            outcome.Skip("binary");
            return;
        }

        string newline = found.Encoding is null ? "none" : ends switch
        {
            LineEnds.None => "none",
            LineEnds.Lf => "lf",
            LineEnds.CrLf => "crlf",
            LineEnds.Cr => "cr",
            _ => "mixed",
        };
        string name = found.Encoding?.Name ?? "binary";
        outcome.Say(Severity.Detail, $"{name} ({Messages.Reason(found)})");
        outcome.Report(Settings.Has(Flags.Json) ? AsJson(file.Path, found, newline)
            : Settings.Has(Flags.Brief) ? name
            : $"{Messages.Printable(file.Path, keepsRawBytes: true)}: {name}{Remarks(found, newline)}");
    }

    private static string Remarks(DetectionResult found, string newline) =>
        (found.HasBom ? ", BOM" : "")
        + (newline == "none" ? "" : newline == "mixed" ? ", mixed line ends" : $", {newline.ToUpperInvariant()}")
        + (found.IsSure ? "" : Messages.RunnersUp(found) is { } others ? $", unsure (or {others})" : ", unsure")
        + (found.Rival is null ? "" : $", but it looks like {found.Rival}")
        + (found.IsMixed ? ", mixed with another encoding" : found.IsDamaged ? ", with invalid bytes" : "");

    private static string AsJson(string path, DetectionResult found, string newline) => new JsonLine()
        .Add("path", path).Add("encoding", found.Encoding?.Name).Add("bom", found.HasBom).Add("binary", found.Encoding is null)
        .Add("evidence", found.Evidence.ToString().ToLowerInvariant()).Add("sure", found.IsSure && found.Rival is null).Add("newline", newline)
        .AddArray("candidates", found.Candidates.Select(candidate => new JsonLine().Add("encoding", candidate.Encoding.Name).AddFraction("confidence", candidate.Confidence).ToString()))
        .ToString();
}
