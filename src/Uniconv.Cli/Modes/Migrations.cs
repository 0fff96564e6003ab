using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;
using Uniconv.Migration;

namespace Uniconv.Cli.Modes;

/// <summary>The modes that work by a plan, which they make or read, print or apply, and sum up.</summary>
internal sealed class Migrations(Settings settings, Terminal terminal) : IDisposable
{
    private readonly MigrationSummary _summary = new(isDone: !settings.Has(Flags.Plan) && !settings.Has(Flags.DryRun));
    private Progress? _progress;
    private ExitStatus _status;

    public static ExitStatus Run(Settings settings, Terminal terminal)
    {
        using var run = new Migrations(settings, terminal);
        return run.Run();
    }

    public void Dispose() => _progress?.Dispose();

    private ExitStatus Run()
    {
        // If the report is cut short then so is the work, unless the report is the work.
        terminal.StatusIfClosed = settings.Has(Flags.Plan) ? ExitStatus.Done : ExitStatus.ClosedPipe;
        Migrator migrator = Describe();
        MigrationPlan plan = settings.Mode switch
        {
            Mode.Migrate => migrator.PlanContent(settings.Files),
            Mode.Names => migrator.PlanNames(settings.Files, listsTwins: settings.Has(Flags.Check)),
            _ => ReadPlan(),
        };
        if (migrator.GitError is { } error)
        {
            throw new UsageException($"git must be asked which files to leave, but {Messages.Printable(error)}");
        }

        if (settings.Has(Flags.Plan))
        {
            Print(plan);
        }
        else if (settings.Has(Flags.Check))
        {
            ListNames(plan);
        }
        else
        {
            migrator.Apply(plan, (result, listener) => Conclude(result, (PlanReporter?)listener), ReporterFor);
        }

        _progress?.Dispose();
        SumUp(plan, migrator);
        return _status;
    }

    private Migrator Describe() => new(settings.Request)
    {
        Work = { OnPass = terminal.IsWatched ? BeginPass : null, OnOpened = terminal.IsWatched ? Watch : null },
        OnPassedOver = PassOver,
    };

    private MigrationPlan ReadPlan()
    {
        using OpenFile input = Host.Open(settings.Value(Flags.Apply)!);
        try
        {
            return MigrationPlan.Read(input);
        }
        catch (PlanFormatException wrong)
        {
            throw new UsageException($"{Messages.Printable(input.Path)}:{wrong.Line}: {wrong.Fault}");
        }
    }

    private void Print(MigrationPlan plan)
    {
        _progress?.Dispose();
        plan.Write(terminal.Output);
        foreach (PlanEntry entry in plan.Entries)
        {
            _summary.Add(entry, PlanStatus.Changed);
        }
    }

    private void ListNames(MigrationPlan plan)
    {
        foreach (PlanEntry entry in plan.Entries.Where(entry => entry.Action != PlanAction.Relink))
        {
            PlanReporter reporter = ReporterFor(entry);
            reporter.FlagName(entry);
            Print(reporter);
        }
    }

    private void BeginPass(int files, Func<long?> countBytes)
    {
        _progress?.Dispose();
        _progress = new(terminal, countBytes, files);
    }

    private Action Watch(OpenFile input)
    {
        Progress.Share share = _progress!.ForFile(passes: 2);
        share.Watch(input);
        return share.Finish;
    }

    private PlanReporter ReporterFor(PlanEntry entry) => new(entry.Path, settings, terminal) { IsHeld = true };

    private void PassOver(string path, DetectionResult? reading, FileException? failure)
    {
        var reporter = new PlanReporter(path, settings, terminal);
        reporter.PassOver(reading, failure);
        _summary.AddPassedOver(reading);
        Print(reporter);
    }

    private void Conclude(PlanResult result, PlanReporter? listener)
    {
        PlanReporter reporter = listener ?? ReporterFor(result.Entry);
        reporter.Conclude(result, isWorded: listener is not null);
        _summary.Add(result.Entry, result.Status);
        Print(reporter);
    }

    private void Print(PlanReporter reporter)
    {
        _status = reporter.Status > _status ? reporter.Status : _status;
        reporter.Print();
    }

    private void SumUp(MigrationPlan plan, Migrator migrator)
    {
        foreach (string warning in plan.Warnings)
        {
            terminal.Say(Severity.Warning, Messages.Printable(warning));
        }

        if (settings.Has(Flags.Check))
        {
            return;
        }

        terminal.Say(Severity.Note, _summary.Describe(settings.Mode == Mode.Names ? "name" : "file"));
        if (_summary.Files == 0 && settings.Mode == Mode.Migrate)
        {
            terminal.Say(Severity.Warning, "no file was found; what git ignores or --exclude matches is passed over");
        }

        if (_summary.Doubts > 0)
        {
            terminal.Say(Severity.Note, HowToSettleDoubts());
        }

        if (migrator.LegacyPaths > 0)
        {
            string files = Messages.Counted(migrator.LegacyPaths, "file");
            terminal.Say(Severity.Note, $"the path of {files} is not UTF-8; uniconv --names -r mends names");
        }
    }

    private string HowToSettleDoubts()
    {
        string actions = settings.Mode == Mode.Names ? "'rename'" : "'convert', 'repair'";
        string edit = $"change 'doubt' to {(settings.Mode == Mode.Apply ? "an action" : actions)} or 'keep'";
        return settings.Has(Flags.Plan) || settings.Mode == Mode.Apply
            ? $"to settle a doubt, {edit} in the plan"
            : $"to settle the doubts, save the output of --plan, {edit} in it, and run uniconv --apply=FILE";
    }
}
