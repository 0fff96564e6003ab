using Uniconv.Cli.Arguments;
using Uniconv.Conversion;

namespace Uniconv.Cli.Reporting;

/// <summary>Runs the pipeline on one file, and turns what it finds into messages and an exit status.</summary>
internal sealed class ConversionReporter(Settings settings, ConversionOptions options, Outcome outcome) : IConversionListener
{
    /// <summary>Null if the conversion was refused.</summary>
    public ConversionReport? Convert(Stream input, Stream output, DetectionResult? known = null)
    {
        outcome.To = options.To;
        ConversionReport report = new Pipeline(input, output, options) { Known = known, Listener = this }.Run();
        (outcome.From, outcome.Invalid, outcome.Unmappable) = (report.Input.Encoding, report.Count(ProblemKind.Invalid), report.Count(ProblemKind.Unmappable));
        for (int i = 0; settings.Has(Flags.Json) && i < report.Problems.Count; i++)
        {
            if (report.Problems[i] is { Kind: not (ProblemKind.LineEnd or ProblemKind.NotNormalized or ProblemKind.Declaration) } problem)
            {
                outcome.AddProblem(problem.Line, problem.Column, problem.Offset, Describe(problem));
            }
        }

        if (report.Refusal is { } reason)
        {
            Refuse(reason, report);
            return null;
        }

        SumUp(report);
        return report;
    }

    public void Identified(DetectionResult input)
    {
        outcome.From = options.Repair && input.Encoding == TextEncoding.Ascii ? TextEncoding.Utf8 : input.Encoding;
        WarnOfGuess(input, "encoding");
        if (input.Rival is { } rival && !options.IsLiteral)
        {
            outcome.Say(Severity.Warning, input.Evidence == Evidence.Locale
                ? $"read as {input.Encoding}, the locale's encoding, but it looks like {rival}; try --in-enc={rival}"
                : $"starts with a {rival} BOM but is read as {input.Encoding}; --detect-bom would follow the BOM");
        }

        if (input.IsMixed && !options.Repair)
        {
            outcome.Say(Severity.Warning, "UTF-16 seems to have been appended to it; try --repair");
        }
    }

    public void Found(Problem problem)
    {
        if (problem.Kind == ProblemKind.C1Control)
        {
            outcome.Say(Severity.Warning, WithHint(Describe(problem), problem), problem);
        }
        else if (problem.IsLoss && !IsChosen(problem.Kind))
        {
            string substitute = problem.Kind == ProblemKind.Invalid && options.To.Codec.CanEncode("\uFFFD"u8) ? "U+FFFD"
                : options.To.Codec.CanEncode("?"u8) ? "'?'"
                : "nothing";
            outcome.Say(Severity.Warning, $"{Describe(problem)}; wrote {substitute}", problem);
        }
    }

    private bool IsChosen(ProblemKind loss) => loss == ProblemKind.Invalid ? settings.ChosenOnInvalid is not null : settings.ChosenOnUnmappable is not null;

    private string Describe(Problem problem) => Messages.Describe(problem, outcome.From, options.To);

    private string? HintFor(Problem? problem) => problem is null || (settings.Verbosity == Verbosity.Quiet && outcome.Verdict != Verdict.Refused) ? null : Hints.For(problem, outcome.From, options);

    private string WithHint(string message, Problem? problem, string? otherwise = null) => (HintFor(problem) ?? otherwise) is { } hint ? $"{message}; {hint}" : message;

    private void WarnOfGuess(DetectionResult input, string what)
    {
        string option = what == "encoding" ? "--in-enc" : "--fallback-enc";
        if (!input.IsSure)
        {
            outcome.Raise(ExitStatus.LossOrDoubt);
            string others = Messages.RunnersUp(input) is { } names ? $", but it may be {names}" : "";
            outcome.Say(Severity.Warning, $"unsure of the {what}: guessed {input.Encoding}{others}; choose with {option}");
        }
        else if (input.Evidence == Evidence.Statistics && !settings.AcceptsGuesses)
        {
            outcome.Say(Severity.Warning, $"guessed the {what}: {input.Encoding}; {option}={input.Encoding} says so for certain");
        }
    }

    private void Refuse(RefusalReason reason, ConversionReport report)
    {
        outcome.Verdict = Verdict.Refused;
        DetectionResult guess = report.LegacyPart ?? report.Input;
        string option = report.LegacyPart is null ? "--in-enc" : "--fallback-enc";
        if (reason == RefusalReason.Binary)
        {
            outcome.Refuse("binary data, not text; --in-enc would read it anyway");
        }
        else if (reason == RefusalReason.Guess && guess.IsSure)
        {
            outcome.Refuse($"it looks like {guess.Encoding}, but that is a guess; confirm it with --fallback-enc={guess.Encoding}, or accept sure guesses with --in-enc=auto");
        }
        else if (reason == RefusalReason.Guess)
        {
            outcome.Refuse($"cannot tell the encoding; the likeliest would read{Hints.Readings(guess)}\nchoose one with {option}=NAME, or help the guess with --language");
        }
        else
        {
            Problem fatal = report.Problems[^1];
            string? wayOut = !fatal.IsLoss ? null
                : options.IsLiteral ? (fatal.Kind == ProblemKind.Invalid ? "-c would leave it out" : "//TRANSLIT or -c would go on")
                : $"{(fatal.Kind == ProblemKind.Invalid ? Flags.OnInvalid : Flags.OnUnmappable).Name} chooses what to write instead";
            outcome.Refuse(WithHint(Describe(fatal), fatal, wayOut), fatal);
        }
    }

    private void SumUp(ConversionReport report)
    {
        if (settings.Verbosity == Verbosity.Verbose)
        {
            outcome.Say(Severity.Detail, $"read as {report.Input.Encoding} ({Messages.Reason(report.Input)}), written as {options.To}{(options.WriteBom ? " with a BOM" : "")}");
        }

        if (report.LegacyPart is { } legacy)
        {
            WarnOfGuess(legacy, "encoding of what is not UTF-8");
        }

        foreach (Problem first in report.Findings.Places)
        {
            if (Messages.Repaired(first.Kind, report.Count(first.Kind), report.LegacyPart?.Encoding) is { } repaired)
            {
                outcome.Say(Severity.Note, $"{repaired}; this is the first", first);
            }
        }

        SumUpLoss(ProblemKind.Invalid, report);
        SumUpLoss(ProblemKind.Unmappable, report);
        if (report.StaleDeclaration is { } declared)
        {
            outcome.Say(Severity.Warning, $"it still declares {declared} but is now {options.To}; --update-declaration would rewrite that");
        }

        if (report.PutsBomBeforeShebang)
        {
            outcome.Say(Severity.Warning, "a BOM before #! keeps a script from running; --no-write-bom leaves it out");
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
        string total = isInvalid ? Messages.Counted(count, "invalid sequence") : $"{Messages.Counted(count, "character")} not in {options.To}";
        if (IsChosen(kind))
        {
            string done = (isInvalid ? options.OnInvalid.ToString() : options.OnUnmappable.ToString()) switch
            {
                "Replace" => "replaced",
                "Skip" => "skipped",
                "Transliterate" => "transliterated",
                _ => "escaped",
            };
            outcome.Say(options.IsLiteral ? Severity.Detail : Severity.Warning, $"{done} {total}");
            return;
        }

        outcome.Raise(ExitStatus.LossOrDoubt);
        List<Problem> shown = report.Findings.Places.FindAll(problem => problem.Kind == kind);
        string? hint = (isInvalid ? shown.Take(1) : shown).Select(HintFor).FirstOrDefault(found => found is not null);
        if (hint is not null || count > shown.Count)
        {
            outcome.Say(Severity.Warning, WithHint($"{total} in all", null, hint ?? (isInvalid ? null : "try --out-enc=utf-8 or --on-unmappable=translit")));
        }
    }
}
