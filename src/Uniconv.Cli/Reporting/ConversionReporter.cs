using Uniconv.Cli.Arguments;
using Uniconv.Conversion;

namespace Uniconv.Cli.Reporting;

/// <summary>Runs the pipeline on one file, and turns what it finds into messages and an exit status.</summary>
internal sealed class ConversionReporter(Settings settings, ConversionOptions options, Outcome outcome)
    : IConversionListener
{
    private static readonly RefusalCause Invalid = new("invalid bytes");
    private static readonly RefusalCause Unmappable = new("characters that the target lacks");

    private DetectionResult? _input;

    /// <summary>What the conversion found, once it has run.</summary>
    public ConversionReport? Report { get; private set; }

    // Among many files, an encoding that is named for one must not be forced on the others.
    private string NamingOption =>
        (settings.Mode & Mode.Many) != 0 && options.From is null ? "--fallback-enc" : "--in-enc";

    /// <summary>Null if the conversion was refused.</summary>
    public ConversionReport? Convert(Stream input, Stream output, DetectionResult? known = null)
    {
        outcome.To = options.To;
        ConversionReport report = new Pipeline(input, output, options) { Known = known, Listener = this }.Run();
        Report = report;
        _input = report.Input;
        outcome.From = report.Input.Encoding;
        outcome.Invalid = report.Count(ProblemKind.Invalid);
        outcome.Unmappable = report.Count(ProblemKind.Unmappable);
        switch (report.Refusal)
        {
            case null:
                SumUp(report);
                return report;
            case RefusalReason.Problem:
                RefuseAt(report.Problems[^1]);
                return null;
            case RefusalReason reason:
                bool isOfPart = report.LegacyPart is not null && !options.Accepts(report.LegacyPart);
                new Refusals(settings, outcome).Say(reason, isOfPart ? report.LegacyPart! : report.Input, isOfPart);
                return null;
        }
    }

    public void Identified(DetectionResult input)
    {
        _input = input;
        outcome.From = options.Repair && input.Encoding == TextEncoding.Ascii ? TextEncoding.Utf8 : input.Encoding;
        if (options.EditsBytes || options.IsLiteral)
        {
            return;
        }

        if (!input.IsMixed)
        {
            WarnOfGuess(input, "encoding", NamingOption);
        }

        Doubted(input);
    }

    public void Doubted(DetectionResult input)
    {
        if (input.Mixture is { At: { } place } mixture && !options.Repair)
        {
            Doubt($"{Hints.Describe(mixture)}, read as {input.Encoding}; try --repair", place);
        }
        else if (input is { Evidence: Evidence.User, Contradiction: { } marked })
        {
            string conflict = $"starts with a {marked.Encoding} BOM but is read as {input.Encoding}";
            outcome.Say(Severity.Warning, $"{conflict}; --detect-bom would follow the BOM");
        }
        else if (input.Contradiction is { } likelier)
        {
            bool autoWouldDo = likelier.From is null && likelier.IsSure;
            string wayOut = autoWouldDo ? "--in-enc=auto" : $"--in-enc={likelier.Encoding}";
            string instead = Hints.Instead(likelier, input.Encoding);
            Doubt($"read as {input.Encoding}, but {instead}; try {wayOut}", likelier.From);
        }
    }

    public void Found(Problem problem)
    {
        bool wasAskedFor = problem.Kind
            is ProblemKind.LineEnd or ProblemKind.LoneCr or ProblemKind.NotNormalized or ProblemKind.Declaration
            or ProblemKind.Stripped or ProblemKind.Unescaped;
        if (outcome.IsForJson && !wasAskedFor)
        {
            outcome.AddProblem(problem.Place, Describe(problem));
        }

        if (problem.Kind == ProblemKind.C1Control && _input?.Contradiction is not { Evidence: not Evidence.Bom })
        {
            outcome.Say(Severity.Warning, WithHint(Describe(problem), HintFor(problem)), problem.Place);
        }
        else if (problem.IsLoss && !IsChosen(problem.Kind))
        {
            outcome.Say(Severity.Warning, $"{Describe(problem)}; wrote {SubstituteFor(problem.Kind)}", problem.Place);
        }
    }

    private static string WithHint(string message, Hint? hint) => hint is null ? message : $"{message}; {hint}";

    private string SubstituteFor(ProblemKind loss)
    {
        if (loss == ProblemKind.Invalid && options.WritesReplacementCharacter)
        {
            return "U+FFFD";
        }

        return options.WritesQuestionMark ? "'?'" : "nothing";
    }

    private bool IsChosen(ProblemKind loss) =>
        loss == ProblemKind.Invalid ? settings.ChosenOnInvalid is not null : settings.ChosenOnUnmappable is not null;

    private string Describe(Problem problem) => Messages.Describe(problem, outcome.From, options.To);

    private Remedy? RemedyFor(Problem problem) => Remedy.For(problem, _input!, options);

    // Telling a cause takes time, which is not spent on a warning that nobody sees.
    private Hint? HintFor(Problem problem) =>
        settings.Verbosity == Verbosity.Quiet ? null : Hints.For(RemedyFor(problem), options.To, NamingOption);

    private void Doubt(string message, Place? at)
    {
        outcome.Raise(ExitStatus.LossOrDoubt);
        outcome.Say(Severity.Warning, message, at);
        outcome.AddProblem(at ?? Place.Start, message);
    }

    private void WarnOfGuess(DetectionResult input, string what, string option)
    {
        if (!input.IsSure)
        {
            outcome.Raise(ExitStatus.LossOrDoubt);
            string others = Messages.RunnersUp(input) is { } names ? $", but it may be {names}" : "";
            string guess = $"guessed {input.Encoding}{others}";
            outcome.Say(Severity.Warning, $"unsure of the {what}: {guess}; choose with {option}");
        }
        else if (input.Evidence == Evidence.Statistics && !settings.AcceptsGuesses)
        {
            string confirmation = $"{option}={input.Encoding} says so for certain";
            outcome.Say(Severity.Warning, $"guessed the {what}: {input.Encoding}; {confirmation}");
        }
    }

    private void RefuseAt(Problem fatal)
    {
        Remedy? remedy = RemedyFor(fatal);
        bool isInvalid = fatal.Kind == ProblemKind.Invalid;
        Hint? hint = Hints.For(remedy, options.To, NamingOption);
        if (hint is null && fatal.Kind == ProblemKind.Unmappable && options.LacksReplacement)
        {
            hint = new("nor is the text of --replacement");
        }
        else if (hint is null && fatal.IsLoss)
        {
            string asIconv = isInvalid ? "-c would leave it out" : "//TRANSLIT or -c would go on";
            Flag policy = isInvalid ? Flags.OnInvalid : Flags.OnUnmappable;
            hint = new(options.IsLiteral ? asIconv : $"{policy.Name} chooses what to write instead");
        }

        RefusalCause? cause = fatal.Kind switch
        {
            _ when remedy?.Kind == RemedyKind.RepairMixture => new Refusals(settings, outcome).Mixed,
            ProblemKind.Invalid => Invalid,
            ProblemKind.Unmappable => Unmappable,
            _ => null,
        };
        outcome.AddProblem(fatal.Place, Describe(fatal));
        outcome.Refuse(WithHint(Describe(fatal), hint), fatal.Place, cause);
    }

    private void SumUp(ConversionReport report)
    {
        if (settings.Verbosity == Verbosity.Verbose)
        {
            string written = options.WriteBom ? $"{options.To} with a BOM" : options.To.Name;
            string reason = Messages.Reason(report.Input);
            outcome.Say(Severity.Detail, $"read as {report.Input.Encoding} ({reason}), written as {written}");
        }

        if (report.LegacyPart is { } legacy && (legacy != report.Input || legacy.IsMixed))
        {
            WarnOfGuess(legacy, "encoding of what is not UTF-8", "--fallback-enc");
        }

        if (report.LegacyPart is { Contradiction: not null } doubted && doubted != report.Input)
        {
            Doubted(doubted);
        }

        var remarks = new Remarks(report, options, outcome);
        remarks.OnChanges();
        SumUpLoss(ProblemKind.Invalid, report);
        SumUpLoss(ProblemKind.Unmappable, report);
        remarks.OnOutput();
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
            : $"{Messages.Counted(count, "character")} not in {options.To}";
        if (IsChosen(kind))
        {
            string done = isInvalid ? Messages.Done(options.OnInvalid) : Messages.Done(options.OnUnmappable);
            outcome.Say(options.IsLiteral ? Severity.Detail : Severity.Warning, $"{done} {total}");
            return;
        }

        outcome.Raise(ExitStatus.LossOrDoubt);
        List<Problem> kept = [.. report.Problems.Where(problem => problem.Kind == kind)];
        Hint? hint = kept.Take(isInvalid ? 1 : kept.Count).Select(HintFor).FirstOrDefault(found => found is not null);
        if (hint is not null || count > report.Findings.Placed(kind))
        {
            hint ??= isInvalid ? null : new Hint("try --out-enc=utf-8 or --on-unmappable=translit");
            outcome.Say(Severity.Warning, WithHint($"{total} in all", hint));
        }
    }
}
