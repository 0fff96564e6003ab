using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Conversion;

namespace Uniconv.Cli.Modes;

/// <summary>Converts a file to nowhere for <c>--check</c>, and reports all that comes up as a problem.</summary>
/// <param name="settings">The command line.</param>
/// <param name="outcome">Takes the problems, and has the encoding to read the file in.</param>
/// <param name="allowsInvalid">Whether no encoding is asked for, so that only the changes count.</param>
internal sealed class CheckedPlaces(Settings settings, Outcome outcome, bool allowsInvalid) : IConversionListener
{
    // The last place of a kind gets the total, so the latest wait for the end. More than these do not.
    private const int MostWaiting = 1000;

    private readonly Queue<Problem> _waiting = [];
    private readonly TextEncoding _encoding = outcome.From!;
    private Newline? _newline;

    public void Report(Stream content, DetectionResult found, ConversionOptions asked)
    {
        _newline = asked.Newline;

        // Skipping is the quicker, but would make neighbours of what stands on either side.
        bool looksAtText = asked.ChangesCharacters || asked.Newline is not null;
        ConversionOptions options = asked with
        {
            From = _encoding,
            DetectBom = false,
            To = asked.UpdateDeclaration ? _encoding : TextEncoding.Utf8,
            OnInvalid = looksAtText ? InvalidPolicy.Replace : InvalidPolicy.Skip,
            OnUnmappable = UnmappablePolicy.Replace,
            OnDoubt = DoubtPolicy.GoOn,
            Replacement = null,
            Guess = GuessPolicy.Always,
            KnowsCause = true,
        };
        ConversionReport report = new Pipeline(content, Stream.Null, options) { Listener = this }.Run();
        outcome.Invalid = allowsInvalid ? 0 : report.Count(ProblemKind.Invalid);
        if (report.Findings.Fatal is { } fatal)
        {
            Found(fatal);
        }

        var lastOfKind = new Problem?[Findings.Kinds];
        foreach (Problem problem in _waiting)
        {
            lastOfKind[(int)problem.Kind] = problem;
        }

        foreach (Problem problem in _waiting)
        {
            bool isLast = problem == lastOfKind[(int)problem.Kind];
            string ending = isLast ? Total(problem.Kind, report) + Cause(problem.Kind, found, asked.Repair) : "";
            outcome.Flag(Describe(problem) + ending, problem.Place);
        }
    }

    public void Identified(DetectionResult input)
    {
    }

    public void Doubted(DetectionResult input)
    {
    }

    public void Found(Problem problem)
    {
        bool isAllowed = allowsInvalid && problem.Kind == ProblemKind.Invalid;
        if (isAllowed || problem.Kind is ProblemKind.C1Control or ProblemKind.Unmappable)
        {
            return;
        }

        _waiting.Enqueue(problem);
        if (_waiting.Count > MostWaiting)
        {
            Problem oldest = _waiting.Dequeue();
            outcome.Flag(Describe(oldest), oldest.Place);
        }
    }

    private static string Total(ProblemKind kind, ConversionReport report) =>
        report.Count(kind) > Math.Max(1, report.Findings.Placed(kind)) ? $" ({report.Count(kind)} in all)" : "";

    private string Cause(ProblemKind kind, DetectionResult found, bool isRepairing)
    {
        Remedy? remedy = kind == ProblemKind.Invalid ? Remedy.For(found, _encoding, isRepairing) : null;
        return Hints.For(remedy, _encoding, Flags.InEnc.Name) is { } hint ? $"; {hint.Cause}" : "";
    }

    private string Describe(Problem problem) => problem.Kind switch
    {
        ProblemKind.LineEnd => $"line end is not {Messages.Name(_newline)}",
        ProblemKind.NotNormalized => $"not in {settings.Value(Flags.Normalize)}",
        _ => Messages.Describe(problem, _encoding, _encoding),
    };
}
