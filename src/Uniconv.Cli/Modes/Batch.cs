using System.Runtime.ExceptionServices;
using System.Text;
using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>A mode that takes many files, works on them side by side, and reports in the order of the walk.</summary>
internal abstract class Batch(Settings settings, Terminal terminal)
{
    private readonly bool _isForJson = settings.Has(Flags.Json);
    private readonly Lock _printing = new();
    private readonly int[] _verdicts = new int[(int)Verdict.Failed + 1];
    private readonly RefusalSummary _refusals = new();
    private List<WalkedFile> _files = [];
    private Outcome?[] _finished = [];
    private Progress? _progress;
    private ExceptionDispatchInfo? _abort;
    private ExitStatus _status;
    private int _taken;
    private int _printed;

    protected Settings Settings => settings;

    /// <summary>The options for one file, with its share of the threads.</summary>
    protected ConversionOptions Options { get; private set; } = settings.Options;

    /// <summary>How often each file is read from start to end.</summary>
    protected virtual int Passes => 2;

    /// <summary>Workers that mostly wait for the disk are worth more than there are cores.</summary>
    protected virtual int WorkersPerCore => 1;

    private bool WritesFiles => settings.Mode is Mode.InPlace or Mode.OutDir;

    public ExitStatus Run()
    {
        _files = ChooseFiles();
        _finished = new Outcome?[_files.Count];
        int workers = Workers.For(_files, settings.Jobs ?? (Environment.ProcessorCount * WorkersPerCore));
        Options = Options with { MaxThreads = Math.Max(1, Workers.ThreadsThatFit(Options.MaxThreads) / workers) };

        // The report of a changed file must not be lost to a signal, so only the others wait.
        terminal.GathersOutput = !WritesFiles && _files.Count > 1 && !terminal.Output.IsTerminal;
        using (_progress = terminal.IsWatched ? new Progress(terminal, TotalBytes, _files.Count) : null)
        {
            RunWorkers(workers);
        }

        terminal.FlushOutput();
        SumUp();
        return _status;
    }

    protected virtual List<WalkedFile> ListFiles(TreeWalk walk) => walk.List(settings.Files);

    protected abstract void Process(WalkedFile file, OpenFile input, Outcome outcome);

    protected virtual string WordFor(Verdict verdict) =>
        verdict == Verdict.Differs ? "to change" : verdict.ToString().ToLowerInvariant();

    protected virtual void Conclude(Outcome outcome)
    {
        if (_isForJson)
        {
            outcome.ReportAsJson();
        }
    }

    private long? TotalBytes() => _files.Sum(file => file.Length);

    private List<WalkedFile> ChooseFiles()
    {
        var filter = new PathFilter(settings);
        var walk = new TreeWalk(settings.Has(Flags.Recursive)) { Filter = filter.Admits, Git = settings.Git };
        List<WalkedFile> files;
        try
        {
            files = ListFiles(walk);
        }
        catch (GitException failure)
        {
            throw new UsageException($"--git: {Messages.Printable(failure.Message)}");
        }

        if (files.Count == 0 && filter.WhyNothingIsLeft() is { } reason)
        {
            terminal.WriteErrors(terminal.Format(Severity.Warning, reason));
        }

        return files;
    }

    private void RunWorkers(int count)
    {
        List<Thread> helpers = [];
        try
        {
            while (helpers.Count < count - 1)
            {
                var helper = new Thread(Work, Workers.StackSize) { IsBackground = true };
                helper.Start();
                helpers.Add(helper);
            }
        }
        catch (OutOfMemoryException)
        {
            // The system allows no more threads, and those that run will do.
        }

        Work();

        // After a failure the others are not waited for, since one may be reading a pipe.
        _abort?.Throw();
        helpers.ForEach(helper => helper.Join());
        _abort?.Throw();
    }

    private void Work()
    {
        try
        {
            while (_abort is null && Interlocked.Increment(ref _taken) - 1 is int index && index < _files.Count)
            {
                Outcome outcome = Attempt(_files[index]);
                Conclude(outcome);
                PrintInOrder(index, outcome);
            }
        }
        catch (Exception exception)
        {
            _abort ??= ExceptionDispatchInfo.Capture(exception);
        }
    }

    private Outcome Attempt(WalkedFile file)
    {
        var outcome = new Outcome(file.Path, terminal, isHeld: _files.Count > 1) { IsForJson = _isForJson };
        Progress.Share? share = _progress?.ForFile(Passes);
        try
        {
            using OpenFile input = Open(file);
            share?.Watch(input);
            Process(file, input, outcome);
        }
        catch (FileException failure)
        {
            outcome.Fail(failure);
        }

        share?.Finish();
        return outcome;
    }

    private OpenFile Open(WalkedFile file)
    {
        if (file.Failure is { } failure)
        {
            throw failure;
        }

        if (file.Kind == FileKind.Regular)
        {
            return LoadedFile.IfSmall(StreamedInput.Open(file.Path, terminal));
        }

        if (WritesFiles)
        {
            throw new FileException(file.Path, "not a regular file");
        }

        // This may take any time.
        terminal.FlushOutput();
        return StreamedInput.Open(file.Path, terminal);
    }

    private void PrintInOrder(int index, Outcome outcome)
    {
        lock (_printing)
        {
            _finished[index] = outcome;
            while (_printed < _finished.Length && _finished[_printed] is { } next)
            {
                _finished[_printed++] = null;
                Count(next);
                next.Print();
            }
        }
    }

    private void Count(Outcome outcome)
    {
        _status = outcome.Status > _status ? outcome.Status : _status;
        _verdicts[(int)outcome.Verdict]++;
        if (outcome.Verdict == Verdict.Refused)
        {
            _refusals.Add(outcome.Cause);
        }
    }

    private void SumUp()
    {
        if (_refusals.Describe(settings) is { } refusals)
        {
            terminal.WriteErrors(terminal.Format(Severity.Note, refusals));
        }

        if (!terminal.IsWatched || (_files.Count <= 1 && !settings.Has(Flags.Recursive)))
        {
            return;
        }

        var summary = new StringBuilder(Messages.Counted(_files.Count, "file"));
        foreach (Verdict verdict in Enum.GetValues<Verdict>().Where(verdict => _verdicts[(int)verdict] > 0))
        {
            summary.Append(", ").Append(_verdicts[(int)verdict]).Append(' ').Append(WordFor(verdict));
        }

        terminal.WriteErrors(terminal.Format(Severity.Note, summary.ToString()));
    }
}
