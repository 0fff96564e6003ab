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
    private readonly Dictionary<int, Outcome> _finished = [];
    private Progress? _progress;
    private ExceptionDispatchInfo? _abort;
    private ExitStatus _status;
    private bool _hasManyFiles;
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
        using FileQueue files = ChooseFiles();
        List<WalkedFile> first = files.First;
        _hasManyFiles = first.Count > 1;
        int workers = Workers.For(first, settings.Jobs ?? (Environment.ProcessorCount * WorkersPerCore));
        Options = Options with { MaxThreads = Math.Max(1, Workers.ThreadsThatFit(Options.MaxThreads) / workers) };

        // The report of a changed file must not be lost to a signal, so only the others wait.
        terminal.GathersOutput = !WritesFiles && _hasManyFiles && !terminal.Output.IsTerminal;
        long? TotalBytes() => first.Sum(file => file.Length);
        using (_progress = terminal.IsWatched ? new Progress(terminal, TotalBytes, first.Count) : null)
        {
            RunWorkers(workers, files);
        }

        terminal.FlushOutput();
        SumUp(files.Taken);
        return _status;
    }

    /// <summary>A mode that writes must finish the walk here, or it would come across its own files.</summary>
    protected virtual IEnumerable<WalkedFile> ListFiles(TreeWalk walk) => walk.FilesUnder(settings.Files);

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

    private FileQueue ChooseFiles()
    {
        var filter = new PathFilter(settings);
        var walk = new TreeWalk(settings.Has(Flags.Recursive)) { Filter = filter.Admits, Git = settings.Git };
        FileQueue files;
        try
        {
            // Only the progress line needs the total.
            files = new(ListFiles(walk), findsAll: terminal.IsWatched);
        }
        catch (GitException failure)
        {
            throw new UsageException($"--git: {Messages.Printable(failure.Message)}");
        }

        if (files.First.Count == 0 && filter.WhyNothingIsLeft() is { } reason)
        {
            terminal.WriteErrors(terminal.Format(Severity.Warning, reason));
        }

        return files;
    }

    private void RunWorkers(int count, FileQueue files)
    {
        List<Thread> helpers = [];
        try
        {
            while (helpers.Count < count - 1)
            {
                var helper = new Thread(() => Work(files), Workers.StackSize) { IsBackground = true };
                helper.Start();
                helpers.Add(helper);
            }
        }
        catch (OutOfMemoryException)
        {
            // The system allows no more threads, and those that run will do.
        }

        Work(files);

        // After a failure the others are not waited for, since one may be reading a pipe.
        _abort?.Throw();
        helpers.ForEach(helper => helper.Join());
        _abort?.Throw();
    }

    private void Work(FileQueue files)
    {
        try
        {
            while (_abort is null && files.TryTake(out WalkedFile? file, out int index))
            {
                Outcome outcome = Attempt(file);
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
        var outcome = new Outcome(file.Path, terminal, isHeld: _hasManyFiles) { IsForJson = _isForJson };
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
            while (_finished.Remove(_printed, out Outcome? next))
            {
                _printed++;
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

    private void SumUp(int files)
    {
        if (_refusals.Describe(settings) is { } refusals)
        {
            terminal.WriteErrors(terminal.Format(Severity.Note, refusals));
        }

        if (!terminal.IsWatched || (files <= 1 && !settings.Has(Flags.Recursive)))
        {
            return;
        }

        var summary = new StringBuilder(Messages.Counted(files, "file"));
        foreach (Verdict verdict in Enum.GetValues<Verdict>().Where(verdict => _verdicts[(int)verdict] > 0))
        {
            summary.Append(", ").Append(_verdicts[(int)verdict]).Append(' ').Append(WordFor(verdict));
        }

        terminal.WriteErrors(terminal.Format(Severity.Note, summary.ToString()));
    }
}
