using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary><c>--check</c>: the file is converted from its target to nowhere, and all that comes up is a problem.</summary>
internal sealed class Check(Settings settings, Terminal terminal) : Batch(settings, terminal)
{
    private readonly Targets _targets = new(settings);

    protected override string WordFor(Verdict verdict) => verdict switch
    {
        Verdict.Unchanged => "fine",
        Verdict.Differs => "with problems",
        _ => base.WordFor(verdict),
    };

    protected override void Process(WalkedFile file, OpenFile input, Outcome outcome)
    {
        if (_targets.For(file.Path, outcome) is not { } target)
        {
            return;
        }

        TextEncoding wanted = outcome.To = target.Encoding ?? TextEncoding.Utf8;
        using FileStream? spooled = input.CanSeek && file.Path != "-" ? null : Spool(input);
        Stream content = (Stream?)spooled ?? input;

        // Judged as if the target were the locale, a file is told apart only by sure statistics.
        ConversionOptions judging = wanted.IsUnicode || Options.From == wanted ? Options.ForStructureOnly() : new() { Locale = wanted, Language = Options.Language };
        DetectionResult found = WholeInput.Identify(content, judging, withLineEnds: false).Result;
        if (found.Encoding is null && !(file.IsNamed && Options.From is not null))
        {
            if (file.IsNamed)
            {
                outcome.Refuse("binary data, not text");
            }
            else
            {
                outcome.Skip("binary");
            }

            return;
        }

        outcome.Verdict = Verdict.Unchanged;
        bool isEmpty = (spooled?.Length ?? input.Status.Length) == 0;
        target = target with { Encoding = wanted };
        if (!isEmpty && OtherEncoding(found, target) is { } other)
        {
            outcome.From = other;
            Flag(outcome, $"is {other}, not {wanted}");
            return;
        }

        // Almost any even number of bytes is valid UTF-16, so that proves nothing.
        if (!isEmpty && wanted.IsWide && !target.IsMetBy(found.Encoding) && Options.From != wanted)
        {
            Flag(outcome, $"does not look like {wanted}");
            return;
        }

        if (!isEmpty && target.Bom is { } bom && bom != found.HasBom)
        {
            Flag(outcome, bom ? "lacks a BOM" : "has a BOM");
        }

        if (found.IsMixed && !Options.Repair)
        {
            Flag(outcome, "has UTF-16 appended to it");
        }

        spooled?.Position = 0;
        if (spooled is null)
        {
            input.Rewind();
        }

        FlagPlaces(content, outcome.From = target.IsMetBy(found.Encoding) ? found.Encoding! : wanted, outcome);
    }

    private static TextEncoding? OtherEncoding(DetectionResult found, Target target)
    {
        if (found.Evidence is not (Evidence.Bom or Evidence.Structure))
        {
            return found.Rival;
        }

        // Where only ASCII is allowed, the places say more than the name.
        bool readsAsTarget = target.IsMetBy(found.Encoding) || (found.Encoding == TextEncoding.Ascii && target.Encoding!.SharesAscii)
            || (found.Encoding == TextEncoding.Utf8 && target.Encoding == TextEncoding.Ascii)
            || (found.Encoding?.Family == "iso2022" && target.Encoding!.Family == "iso2022");
        return readsAsTarget ? null : found.Encoding;
    }

    private static void Flag(Outcome outcome, string message, Problem? at = null)
    {
        outcome.Verdict = Verdict.Differs;
        outcome.Raise(ExitStatus.LossOrDoubt);
        outcome.AddProblem(at?.Line ?? 1, at?.Column ?? 1, at?.Offset ?? 0, message);
        outcome.Report($"{Messages.Printable(outcome.Path, keepsRawBytes: true)}:{at?.Line ?? 1}:{at?.Column ?? 1}: {message}");
    }

    // A pipe can be read only once, and a check reads twice.
    private static FileStream Spool(OpenFile input)
    {
        try
        {
            var copy = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
            File.Delete(copy.Name);
            input.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
        catch (Exception exception) when (exception is (IOException and not FileException) or UnauthorizedAccessException)
        {
            throw new FileException(input.Path, $"cannot keep a temporary copy: {exception.Message}");
        }
    }

    private void FlagPlaces(Stream content, TextEncoding encoding, Outcome outcome)
    {
        ConversionOptions options = Options with
        {
            From = encoding,
            DetectBom = false,
            To = Options.UpdateDeclaration ? encoding : TextEncoding.Utf8,
            OnInvalid = InvalidPolicy.Replace,
            OnUnmappable = UnmappablePolicy.Replace,
            Guess = GuessPolicy.Always,
        };
        ConversionReport report = new Pipeline(content, Stream.Null, options).Run();
        outcome.Invalid = report.Count(ProblemKind.Invalid);
        List<Problem> places = report.Findings.Places.FindAll(problem => problem.Kind is not (ProblemKind.C1Control or ProblemKind.Unmappable));
        foreach (Problem problem in places)
        {
            List<Problem> ofKind = places.FindAll(other => other.Kind == problem.Kind);
            string message = problem.Kind == ProblemKind.LineEnd ? $"line end is not {Settings.Value(Flags.Newline)}"
                : problem.Kind == ProblemKind.NotNormalized ? $"not in {Settings.Value(Flags.Normalize)}"
                : Messages.Describe(problem, encoding, encoding);
            if (problem == ofKind[^1])
            {
                message += report.Count(problem.Kind) > ofKind.Count ? $" ({report.Count(problem.Kind)} in all)" : "";
                message += Hints.For(ofKind[0], encoding, options) is { } hint ? $"; {hint.Split(", try")[0]}" : "";
            }

            Flag(outcome, message, problem);
        }
    }
}
