using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Decisions;

namespace Uniconv.Cli.Modes;

/// <summary>The modes that take many files. They run the library's batch, print each report, and sum up.</summary>
internal sealed class Batch(Settings settings, Terminal terminal)
{
    private static readonly Verdict[] SummaryOrder =
        [Verdict.Converted, Verdict.Differs, Verdict.Unchanged, Verdict.Skipped, Verdict.Refused, Verdict.Failed];

    private readonly int[] _counts = new int[SummaryOrder.Length];
    private readonly RefusalSummary _refusals = new();
    private readonly HashSet<(string Path, string Key, string Value)> _warnedOf = [];
    private ExitStatus _status;

    // How many times a file is usually read, for the progress line.
    private int Passes => settings.Mode switch
    {
        Mode.Detect => 1,
        Mode.Explain => 5,
        _ => 2,
    };

    public ExitStatus Run()
    {
        using FileBatch batch = Describe();
        Prepare(batch);
        if (batch.GitError is { } error)
        {
            throw new UsageException($"--git: {Messages.Printable(error)}");
        }

        if (batch.IsEmpty && WhyNothingIsLeft() is { } reason)
        {
            terminal.Say(Severity.Warning, reason);
        }

        // If the report is cut short then so is the work, and status 0 would claim that all files are in order.
        bool onlyInforms = (settings.Mode & Mode.Identifying) != 0 && !settings.Has(Flags.Strict);
        terminal.StatusIfClosed = onlyInforms ? ExitStatus.Done : ExitStatus.ClosedPipe;

        // The report of a changed file must not be lost to a signal, so only the modes that read buffer theirs.
        bool hasManyFiles = batch.ListedFiles > 1;
        bool onlyReads = settings.Mode is Mode.Check or Mode.Detect or Mode.Explain;
        terminal.BuffersOutput = onlyReads && hasManyFiles && !terminal.Output.IsTerminal;
        long? TotalBytes() => batch.ListedBytes;
        using (Progress? progress = terminal.IsWatched ? new(terminal, TotalBytes, batch.ListedFiles) : null)
        {
            batch.Run(path => ReporterFor(path, hasManyFiles, progress), Print);
        }

        terminal.FlushOutput();
        SumUp();
        return _status;
    }

    private FileBatch Describe()
    {
        string implied = settings.Has(Flags.Recursive) ? "." : "-";
        return new(settings.Request, settings.Files.Count > 0 ? settings.Files : [implied])
        {
            ListsAllFirst = terminal.IsWatched,
            BeforeWaiting = terminal.FlushOutput,
        };
    }

    private void Prepare(FileBatch batch)
    {
        switch (settings.Mode)
        {
            case Mode.Detect:
                batch.PrepareDetection(countsLineEnds: !settings.Has(Flags.Brief));
                break;
            case Mode.Explain:
                batch.PrepareExplanation();
                break;
            case Mode.Check:
                batch.PrepareCheck();
                break;
            case Mode.InPlace:
                batch.PrepareInPlace();
                break;
            default:
                batch.PrepareCopies(settings.Value(Flags.OutDir)!);
                break;
        }
    }

    private FileReporter ReporterFor(string path, bool isHeld, Progress? progress)
    {
        FileReporter reporter = settings.Mode switch
        {
            Mode.Detect => new DetectionReporter(path, settings, terminal),
            Mode.Explain => new ExplanationReporter(path, settings, terminal),
            Mode.Check => new CheckReporter(path, settings, terminal),
            _ => new ConversionReporter(path, settings, terminal),
        };
        reporter.IsHeld = isHeld;
        reporter.Share = progress?.ForFile(Passes);
        return reporter;
    }

    private void Print(FileReporter reporter)
    {
        _status = reporter.Status > _status ? reporter.Status : _status;
        _counts[Array.IndexOf(SummaryOrder, reporter.Verdict)]++;
        if (reporter.Verdict == Verdict.Refused)
        {
            _refusals.Add(reporter.Cause);
        }

        Array.ForEach(reporter.UnknownSettings, WarnOnce);
        reporter.Print();
    }

    private void WarnOnce((string Path, string Key, string Value) setting)
    {
        if (_warnedOf.Add(setting))
        {
            string problem = $"unknown {setting.Key} {Messages.Quoted(setting.Value)}, which is ignored";
            terminal.FlushOutput();
            terminal.Say(Severity.Warning, $"{Messages.Printable(setting.Path)}: {problem}");
        }
    }

    private string? WhyNothingIsLeft()
    {
        Flag[] given = Array.FindAll([Flags.Include, Flags.Exclude, Flags.Git], settings.Has);
        if (given.Length == 0)
        {
            return null;
        }

        string message = $"no file is left after {string.Join(" and ", given.Select(flag => flag.Name))}";
        bool hasBareList = settings.Values(Flags.Include).Exists(text => text.Contains(',') && !text.Contains('{'));
        return hasBareList ? $"{message}; for several patterns repeat it, or write '*.{{c,h}}'" : message;
    }

    private void SumUp()
    {
        if (_refusals.Describe(settings) is { } refusals)
        {
            terminal.Say(Severity.Note, refusals);
        }

        int files = _counts.Sum();
        if (!terminal.IsWatched || (files <= 1 && !settings.Has(Flags.Recursive)))
        {
            return;
        }

        string summary = Messages.Counted(files, "file");
        foreach ((Verdict verdict, int count) in SummaryOrder.Zip(_counts).Where(entry => entry.Second > 0))
        {
            summary += $", {count} {WordFor(verdict)}";
        }

        terminal.Say(Severity.Note, summary);
    }

    private string WordFor(Verdict verdict) => (settings.Mode, verdict) switch
    {
        (Mode.Check, Verdict.Unchanged) => "fine",
        (Mode.Check, Verdict.Differs) => "with problems",
        (Mode.Detect or Mode.Explain, Verdict.Unchanged) => "identified",
        (Mode.Detect or Mode.Explain, Verdict.Differs) => "unsure",
        (Mode.Detect or Mode.Explain, Verdict.Skipped) when !settings.Has(Flags.Git) => "binary",
        (_, Verdict.Differs) => "to change",
        _ => Messages.Name(verdict),
    };
}
