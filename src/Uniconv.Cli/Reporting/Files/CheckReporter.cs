using Uniconv.Cli.Arguments;
using Uniconv.Conversion;
using Uniconv.Decisions;

namespace Uniconv.Cli.Reporting;

/// <summary>Words the result of <c>--check</c>: where and how a file is not as requested.</summary>
internal sealed class CheckReporter(string path, Settings settings, Terminal terminal)
    : FileReporter(path, settings, terminal)
{
    // The last place of each kind gets the total, so this many of the latest places wait for the end.
    private const int MostWaiting = 1000;

    private Queue<Problem>? _waiting;
    private Decision? _inspection;

    // A legacy file's likely encoding, which ends the first line of its report.
    private string _likelyEncoding = "";

    // Without a target encoding, invalid bytes are no fault unless they are the cause of the failure.
    private bool AllowsInvalid => _inspection is { EditsBytes: true };

    private bool IsLegacy => _inspection!.Input is { Encoding.IsUnicode: false } or { Evidence: Evidence.Statistics };

    /// <summary>Called only for a file that has failed. The decision says how it is read to find the places.</summary>
    public override void Decided(Decision decision)
    {
        _inspection = decision;
        From = decision.From;
        To = decision.Options.To;
        DetectionResult found = decision.Input;
        _likelyEncoding = decision.Reason is null && !AllowsInvalid && IsLegacy ? LikelyCause() : "";
        switch (decision.Reason)
        {
            case Reason.Mixed:
                Flag($"is mixed: {found.Mixture!.Description}", found.Mixture!.At);
                break;
            case Reason.OtherEncoding:
                Flag(found.IsSure ? $"is {From}, not {To}" : $"is not {To}; {Explanations.Instead(found, To)}");
                break;
            case Reason.NoSignOfTarget:
                Flag($"does not look like {To}");
                break;
            case null when decision.Options.WriteBom != found.HasBom:
                Flag(found.HasBom ? "has a BOM" : "lacks a BOM");
                break;
        }
    }

    public override void Found(Problem problem)
    {
        bool isAllowed = AllowsInvalid && problem.Kind == ProblemKind.Invalid;
        if (isAllowed || problem.Kind is ProblemKind.C1Control or ProblemKind.Unmappable)
        {
            return;
        }

        (_waiting ??= []).Enqueue(problem);
        if (_waiting.Count > MostWaiting)
        {
            Problem oldest = _waiting.Dequeue();
            Flag(Describe(oldest), oldest.Place);
        }
    }

    protected override void Conclude(FileResult result)
    {
        if (result.Refusal == Reason.Binary)
        {
            To = result.Request.Target.Encoding;
            Refuse(BinaryData.Refusal(result.Report!.Input));
            return;
        }

        if (!result.Differs)
        {
            Verdict = Verdict.Unchanged;
            From = result.Report!.Decision!.Options.To;
            To = result.Request.Target.Encoding ?? From;
            return;
        }

        if (result.Inspection is { } inspection)
        {
            FlagWaiting(inspection);
        }

        if (Verdict != Verdict.Differs)
        {
            FlagWithoutPlace(result.Report!);
        }
    }

    private void FlagWaiting(ConversionReport inspection)
    {
        Invalid = AllowsInvalid ? 0 : inspection.Count(ProblemKind.Invalid);
        if (inspection.Refusal == Reason.Problem)
        {
            Found(inspection.Problems[^1]);
        }

        Problem[] waiting = _waiting?.ToArray() ?? [];
        foreach (Problem problem in waiting)
        {
            bool isLastOfKind = problem == Array.FindLast(waiting, other => other.Kind == problem.Kind);
            string cause = isLastOfKind && problem.Kind == ProblemKind.Invalid && !IsLegacy ? LikelyCause() : "";
            string ending = isLastOfKind ? Total(problem.Kind, inspection) + cause : "";
            Flag(Describe(problem) + ending, problem.Place);
        }
    }

    // The file reads well in the target encoding, and still --in-place would change or refuse it.
    private void FlagWithoutPlace(ConversionReport report)
    {
        DetectionResult input = report.Input;
        From = input.Encoding;
        Problem? fatal = report.Refusal == Reason.Problem ? report.Problems[^1] : null;
        string message = report.Refusal switch
        {
            null => $"would {Changes.Describe(report)}",
            Reason.Problem => Messages.Describe(fatal!, From, To!),
            Reason.Mixed => $"is mixed: {input.Mixture!.Description}",
            Reason.Contradicted => $"is not {From}; {Explanations.Instead(input.Contradiction!, From)}",
            Reason.MayBeUtf16 => "may be UTF-16 without a BOM",
            Reason.NoBomInEncoding => "lacks a BOM",
            _ => $"may be {From}, but that is a guess; name its encoding with --fallback-enc",
        };
        Flag(message, fatal?.Place);
    }

    private void Flag(string message, Place? at = null)
    {
        Place place = at ?? Place.Start;
        message += Verdict == Verdict.Differs ? "" : _likelyEncoding;
        FailCheck($"{ReportedName}:{place.Line}:{place.Column}", message, place);
    }

    private static string Total(ProblemKind kind, ConversionReport report) =>
        report.Count(kind) > Math.Max(1, report.CountTold(kind)) ? $" ({report.Count(kind)} in all)" : "";

    private string LikelyCause() => _inspection!.Input.SuggestionFor(From, _inspection.Options.Repair) is { } found
        ? $"; {Explanations.Of(found.Cause, found.Encoding, found.IsSure, Flags.InEnc.Name).Cause}"
        : "";

    private string Describe(Problem problem) => problem.Kind switch
    {
        ProblemKind.LineEnd => $"line end is not {Messages.Name(_inspection!.Options.Newline)}",
        ProblemKind.NotNormalized => $"not in {Settings.Value(Flags.Normalize)}",
        _ => Messages.Describe(problem, From, From!),
    };
}
