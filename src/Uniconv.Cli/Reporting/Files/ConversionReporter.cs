using Uniconv.Cli.Arguments;
using Uniconv.Conversion;
using Uniconv.Decisions;

namespace Uniconv.Cli.Reporting;

/// <summary>Words a conversion: its guesses, losses, changes and warnings, or why it was refused.</summary>
internal class ConversionReporter(string path, Settings settings, Terminal terminal)
    : FileReporter(path, settings, terminal)
{
    private const string LineEndsStay = "a lone CR beside control bytes may be data, so the line ends stay as they are";

    private Decision? _decision;

    protected Verdict Changed => Settings.Has(Flags.DryRun) ? Verdict.Differs : Verdict.Converted;

    private ConversionOptions Options => _decision!.Options;

    // Among many files, an encoding that is named for one must not be forced on the others.
    private string NamingOption => Settings.IsForMany && Options.From is null ? "--fallback-enc" : "--in-enc";

    public override void Decided(Decision decision)
    {
        _decision = decision;
        Reading = decision.Input;
        From = Options.Repair && Reading.Encoding == TextEncoding.Ascii ? TextEncoding.Utf8 : Reading.Encoding;
        To = Options.To;
        if (decision.SparesLineEnds)
        {
            Say(Severity.Warning, LineEndsStay);
        }

        if (!decision.EditsBytes && !Options.IsIconv && !Reading.IsMixed)
        {
            WarnOfGuess(Reading, decision.From, "encoding", NamingOption);
        }

        Doubted(decision);
    }

    public override void Doubted(Decision decision)
    {
        if (!decision.EditsBytes && !Options.IsIconv)
        {
            WarnOfDoubt(decision.Input);
        }
    }

    public override void Found(Problem problem)
    {
        bool wasAskedFor = problem.Kind
            is ProblemKind.LineEnd or ProblemKind.LoneCr or ProblemKind.NotNormalized or ProblemKind.Declaration
            or ProblemKind.Stripped or ProblemKind.Unescaped;
        if (IsJson && !wasAskedFor)
        {
            AddProblem(problem.Place, Describe(problem));
        }

        if (problem.Kind == ProblemKind.C1Control && Reading?.Contradiction is not { Evidence: not Evidence.Bom })
        {
            Say(Severity.Warning, Joined(Describe(problem), ExplainIfShown(problem)), problem.Place);
        }
        else if (problem.IsLoss && !IsChosen(problem.Kind))
        {
            Say(Severity.Warning, $"{Describe(problem)}; wrote {SubstituteFor(problem.Kind)}", problem.Place);
        }
    }

    protected override void Conclude(FileResult result)
    {
        if (result.Report is { } report)
        {
            _decision = report.Decision;
            From = report.Input.Encoding;
            To = Options.To;
            Invalid = report.Count(ProblemKind.Invalid);
            Unmappable = report.Count(ProblemKind.Unmappable);
            if (report.Refusal == Reason.Problem)
            {
                RefuseAt(report.Problems[^1]);
            }
            else if (report.Refusal is not null)
            {
                new Refusals(Settings, this).Say(result);
            }
            else
            {
                SumUp(report, result.Differs);
            }
        }

        WarnOfReplacement(result);
    }

    private static string Joined(string message, Explanation? more) => more is null ? message : $"{message}; {more}";

    private string SubstituteFor(ProblemKind loss)
    {
        if (loss == ProblemKind.Invalid && Options.WritesReplacementCharacter)
        {
            return "U+FFFD";
        }

        return Options.WritesQuestionMark ? "'?'" : "nothing";
    }

    private bool IsChosen(ProblemKind loss) => loss == ProblemKind.Invalid
        ? Settings.Request.ChosenOnInvalid is not null
        : Settings.Request.ChosenOnUnmappable is not null;

    private string Describe(Problem problem) => Messages.Describe(problem, From, Options.To);

    private Explanation? Explain(Problem problem) => _decision!.SuggestionFor(problem) is { } found
        ? Explanations.Of(found.Cause, found.Encoding, found.IsSure, NamingOption)
        : null;

    // Finding the cause takes time, which is not spent on a warning that nobody sees.
    private Explanation? ExplainIfShown(Problem problem) =>
        Settings.Verbosity == Verbosity.Quiet ? null : Explain(problem);

    private void WarnOfDoubt(DetectionResult input)
    {
        if (input.HasUnreadPart && !Options.Repair)
        {
            Doubt($"{input.Mixture!.Description}, read as {input.Encoding}; try --repair", input.Mixture.At);
        }
        else if (input is { Evidence: Evidence.User, Contradiction: { } marked })
        {
            string conflict = $"starts with a {marked.Encoding} BOM but is read as {input.Encoding}";
            Say(Severity.Warning, $"{conflict}; --detect-bom would follow the BOM");
        }
        else if (input.Contradiction is { } likelier)
        {
            bool autoWouldDo = likelier.From is null && likelier.IsSure;
            string fix = autoWouldDo ? "--in-enc=auto" : $"--in-enc={likelier.Encoding}";
            string instead = Explanations.Instead(likelier, input.Encoding);
            Doubt($"read as {input.Encoding}, but {instead}; try {fix}", likelier.From);
        }
    }

    private void Doubt(string message, Place? at)
    {
        Raise(ExitStatus.LossOrDoubt);
        Say(Severity.Warning, message, at);
        AddProblem(at ?? Place.Start, message);
    }

    // The encoding to confirm is the one that was used, which may be a superset of the guess.
    private void WarnOfGuess(DetectionResult guess, TextEncoding? used, string what, string option)
    {
        if (!guess.IsSure)
        {
            Raise(ExitStatus.LossOrDoubt);
            string others = Messages.RunnersUp(guess) is { } names ? $", but it may be {names}" : "";
            Say(Severity.Warning, $"unsure of the {what}: guessed {guess.Encoding}{others}; choose with {option}");
        }
        else if (guess.Evidence == Evidence.Statistics && !Settings.Request.AcceptsGuesses)
        {
            Say(Severity.Warning, $"guessed the {what}: {guess.Encoding}; {option}={used} says so for certain");
        }
    }

    private void RefuseAt(Problem fatal)
    {
        Explanation? explanation = Explain(fatal);
        if (explanation is null && fatal.Kind == ProblemKind.Unmappable && Options.LacksReplacement)
        {
            explanation = new("nor is the text of --replacement");
        }
        else if (explanation is null && fatal.IsLoss)
        {
            bool isInvalid = fatal.Kind == ProblemKind.Invalid;
            string asIconv = isInvalid ? "-c would leave it out" : "//TRANSLIT or -c would go on";
            Flag policy = isInvalid ? Flags.OnInvalid : Flags.OnUnmappable;
            explanation = new(Options.IsIconv ? asIconv : $"{policy.Name} chooses what to write instead");
        }

        RefusalCause? cause = fatal.Kind switch
        {
            _ when explanation == Explanations.MixedWithUtf8 => new Refusals(Settings, this).Mixed,
            ProblemKind.Invalid => new("invalid bytes"),
            ProblemKind.Unmappable => new("characters that the target lacks"),
            _ => null,
        };
        AddProblem(fatal.Place, Describe(fatal));
        Refuse(Joined(Describe(fatal), explanation), fatal.Place, cause);
    }

    private void SumUp(ConversionReport report, bool differs)
    {
        if (Settings.Verbosity == Verbosity.Verbose)
        {
            string written = Options.WriteBom ? $"{Options.To} with a BOM" : Options.To.Name;
            bool isInTarget = _decision!.Reason == Reason.AlreadyInTarget;
            string basis = isInTarget ? "it seems to be converted already" : Messages.Basis(report.Input);
            string converted = $"read as {report.Input.Encoding} ({basis}), written as {written}";
            Say(Severity.Detail, report.Input.Encoding is null ? "binary data, passed through" : converted);
        }

        if (report.LegacyPart is { } legacy && (legacy != report.Input || legacy.IsMixed))
        {
            WarnOfGuess(legacy, legacy.Encoding, "encoding of what is not UTF-8", "--fallback-enc");
        }

        if (report.LegacyPart is { Contradiction: not null } doubted && doubted != report.Input)
        {
            WarnOfDoubt(doubted);
        }

        var warnings = new Warnings(report, this);
        warnings.OnChanges();
        SumUpLoss(ProblemKind.Invalid, report);
        SumUpLoss(ProblemKind.Unmappable, report);

        // What unicat shows is not run, and a migration lists the settings of its whole tree.
        warnings.OnOutput(differs, withSettings: Settings.Mode is not (Mode.Cat or Mode.Migrate));

        Verdict = differs ? Changed : Verdict.Unchanged;
        if (Verdict == Verdict.Differs)
        {
            ReportUnlessJson($"{ReportedName}: would {Changes.Describe(report)}");
        }
    }

    private void SumUpLoss(ProblemKind kind, ConversionReport report)
    {
        long count = report.Count(kind);
        if (count == 0)
        {
            return;
        }

        bool isInvalid = kind == ProblemKind.Invalid;
        string total = isInvalid
            ? Messages.Counted(count, "invalid sequence")
            : $"{Messages.Counted(count, "character")} not in {Options.To}";
        if (IsChosen(kind))
        {
            string done = isInvalid ? Messages.Done(Options.OnInvalid) : Messages.Done(Options.OnUnmappable);
            Say(Options.IsIconv ? Severity.Detail : Severity.Warning, $"{done} {total}");
            return;
        }

        Raise(ExitStatus.LossOrDoubt);
        IEnumerable<Problem> kept = report.Problems.Where(problem => problem.Kind == kind);
        Explanation? explanation =
            (isInvalid ? kept.Take(1) : kept).Select(ExplainIfShown).FirstOrDefault(found => found is not null);
        if (explanation is not null || count > report.CountTold(kind))
        {
            explanation ??= isInvalid ? null : new("try --out-enc=utf-8 or --on-unmappable=translit");
            Say(Severity.Warning, Joined($"{total} in all", explanation));
        }
    }

    private void WarnOfReplacement(FileResult result)
    {
        if (result.Written is not { } written)
        {
            return;
        }

        void Warn(string message) => Emit(Severity.Warning, $"{Messages.Printable(written.Path)}: {message}");
        if (written.NumberedBackup is { } backup)
        {
            Warn($"it was taken for OUTPUT, and its old content is kept as {Messages.Printable(backup)}; "
                + "to convert several files, use --in-place");
        }

        if (written.BrokenLinks > 0)
        {
            Warn($"the old content stays under {Messages.Counted(written.BrokenLinks, "other hard link")}");
        }

        if (!written.KeptMetadata)
        {
            Warn("could not keep the owner, mode or attributes");
        }
    }
}
