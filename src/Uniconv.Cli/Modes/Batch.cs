using System.Runtime.ExceptionServices;
using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>A mode that takes many files, works on them side by side, and reports in the order of the walk.</summary>
internal abstract class Batch(Settings settings, Terminal terminal)
{
    private const int FewFiles = 8;
    private const long FewBytes = 1024 * 1024;
    private const int MostWorkers = 32;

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

    public ExitStatus Run()
    {
        _files = ListFiles(new TreeWalk(settings.Has(Flags.Recursive)) { Filter = new PathFilter(settings).Admits });
        _finished = new Outcome?[_files.Count];
        long bytes = _files.Sum(file => file.Length);
        int workers = _files.Count <= FewFiles && bytes < FewBytes ? 1
            : Math.Min(Math.Min(_files.Count, MostWorkers), settings.Jobs ?? (Environment.ProcessorCount * WorkersPerCore));
        Options = Options with { MaxThreads = Math.Max(1, Options.MaxThreads / workers) };
        using (_progress = terminal.IsWatched ? new Progress(terminal, bytes, _files.Count) : null)
        {
            Thread[] helpers = [.. Enumerable.Range(1, workers - 1).Select(_ => new Thread(Work) { IsBackground = true })];
            Array.ForEach(helpers, helper => helper.Start());
            Work();
            _abort?.Throw();
            Array.ForEach(helpers, helper => helper.Join());
            _abort?.Throw();
        }

        if (_refusals.Describe(settings) is { } refusals)
        {
            terminal.WriteErrors(terminal.Format(Severity.Note, refusals));
        }

        if (terminal.IsWatched && (_files.Count > 1 || settings.Has(Flags.Recursive)))
        {
            IEnumerable<string> counts = Enum.GetValues<Verdict>().Where(verdict => _verdicts[(int)verdict] > 0).Select(verdict => $", {_verdicts[(int)verdict]} {WordFor(verdict)}");
            terminal.WriteErrors(terminal.Format(Severity.Note, Messages.Counted(_files.Count, "file") + string.Concat(counts)));
        }

        return _status;
    }

    protected virtual List<WalkedFile> ListFiles(TreeWalk walk) => walk.List(settings.Files);

    protected abstract void Process(WalkedFile file, OpenFile input, Outcome outcome);

    protected virtual string WordFor(Verdict verdict) => verdict == Verdict.Differs ? "to change" : verdict.ToString().ToLowerInvariant();

    protected virtual void Conclude(Outcome outcome)
    {
        if (settings.Has(Flags.Json))
        {
            outcome.ReportAsJson();
        }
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
        var outcome = new Outcome(file.Path, terminal, isHeld: true);
        long shown = 0;
        try
        {
            if (file.Failure is not null || (file.Kind != FileKind.Regular && settings.Mode is Mode.InPlace or Mode.OutDir))
            {
                throw file.Failure ?? new FileException(file.Path, "not a regular file");
            }

            using OpenFile input = StreamedInput.Open(file.Path, terminal);
            input.OnRead = _progress is null ? null : count =>
            {
                shown += count / Passes;
                _progress.Advance(count / Passes);
            };
            Process(file, input, outcome);
        }
        catch (FileException failure)
        {
            outcome.Fail(failure);
        }

        _progress?.Advance(Math.Max(0, file.Length - shown), files: 1);
        return outcome;
    }

    private void PrintInOrder(int index, Outcome outcome)
    {
        lock (_printing)
        {
            _finished[index] = outcome;
            for (; _printed < _finished.Length && _finished[_printed] is { } next; _finished[_printed++] = null)
            {
                _status = next.Status > _status ? next.Status : _status;
                _verdicts[(int)next.Verdict]++;
                if (next.Verdict == Verdict.Refused)
                {
                    _refusals.Add(next.Cause);
                }

                next.Print();
            }
        }
    }
}
