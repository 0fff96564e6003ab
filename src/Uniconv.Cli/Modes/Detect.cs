using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary><c>--detect</c>.</summary>
internal sealed class Detect(Settings settings, Terminal terminal) : Batch(settings, terminal)
{
    protected override int Passes => 1;

    protected override IEnumerable<WalkedFile> ListFiles(TreeWalk walk)
    {
        string implied = Settings.Has(Flags.Recursive) ? "." : "-";
        return walk.FilesUnder(Settings.Files.Count > 0 ? Settings.Files : [implied]);
    }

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
        DetectionResult found = WholeInput.Judge(input, Options, withLineEnds: !Settings.Has(Flags.Brief));
        if (found.Encoding is null && !file.IsNamed)
        {
            outcome.Skip("binary");
            return;
        }

        Verdict ofText = found.IsSure ? Verdict.Unchanged : Verdict.Differs;
        outcome.Verdict = found.Encoding is null ? Verdict.Skipped : ofText;
        string name = found.Encoding?.Name ?? "binary";
        if (Settings.Verbosity == Verbosity.Verbose)
        {
            string also = found.Encoding == TextEncoding.Ascii ? ", which is also utf-8" : "";
            outcome.Say(Severity.Detail, $"{name}{also} ({Messages.Reason(found)})");
        }

        if (Settings.Has(Flags.Json))
        {
            outcome.Report(AsJson(file.Path, found));
        }
        else if (Settings.Has(Flags.Brief))
        {
            outcome.Report(name);
        }
        else
        {
            outcome.Report($"{Messages.Printable(file.Path, keepsRawBytes: true)}: {name}{Remarks(found)}");
        }
    }

    private static string NameOf(LineEnds ends) => ends switch
    {
        LineEnds.None => "none",
        LineEnds.Lf => "lf",
        LineEnds.CrLf => "crlf",
        LineEnds.Cr => "cr",
        _ => "mixed",
    };

    private static string Remarks(DetectionResult found)
    {
        string remarks = found.HasBom ? ", BOM" : "";
        remarks += found.LineEnds switch
        {
            LineEnds.None => "",
            LineEnds.Lf => ", LF",
            LineEnds.CrLf => ", CRLF",
            LineEnds.Cr => ", CR",
            _ => ", mixed line ends",
        };
        if (!found.IsSure)
        {
            remarks += Messages.RunnersUp(found) is { } others ? $", unsure (or {others})" : ", unsure";
        }

        if (found.Contradiction is { } likelier)
        {
            remarks += $", but {Hints.Instead(likelier, found.Encoding)}";
        }

        remarks += found.IsDamaged ? ", with invalid bytes" : "";
        return found.IsMixed ? $"{remarks}, mixed with another encoding" : remarks;
    }

    private static string AsJson(string path, DetectionResult found) => new JsonLine()
        .Add("path", path)
        .Add("encoding", found.Encoding?.Name)
        .Add("bom", found.HasBom)
        .Add("binary", found.Encoding is null)
        .Add("evidence", found.Evidence.ToString().ToLowerInvariant())
        .Add("sure", found.IsSure && found.Contradiction is null)
        .Add("newline", NameOf(found.LineEnds))
        .AddArray("candidates", found.Candidates.Select(AsJson))
        .Add("mixed", found.IsMixed)
        .ToString();

    private static string AsJson(EncodingCandidate candidate) => new JsonLine()
        .Add("encoding", candidate.Encoding.Name)
        .AddFraction("confidence", candidate.Confidence)
        .ToString();
}
