using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Plans the migration of a tree, and applies plans. The commands and the library both come in here.</summary>
internal sealed class Migrator(Request request)
{
    public FileWork Work { get; } = new(request.Batch);

    /// <summary>Is told of each file that gets no entry: its path, and its reading or why it has none.</summary>
    public Action<string, DetectionResult?, FileException?>? OnPassedOver { get; init; }

    /// <summary>Why git could not be asked about a work tree, in which case the plan is empty.</summary>
    public string? GitError { get; private set; }

    /// <summary>How many of the files that were planned have a path that is not UTF-8.</summary>
    public int LegacyPaths { get; private set; }

    /// <summary>Plans to make the content of all files UTF-8.</summary>
    public MigrationPlan PlanContent(IEnumerable<string> paths)
    {
        List<WalkedFile> files = Walk(paths);
        LegacyPaths = files.Count(file => RawText.HasRawBytes(file.Path));

        // Each file has one thread, since many are worked on at once.
        Request judging = request with
        {
            Options = request.Options with { MaxThreads = 1 },
            Target = new(TextEncoding.Utf8, Bom: null),
            AcceptsGuesses = true,
        };
        judging = judging.For(Destination.InPlace);
        List<JudgedFile> judged = new TreeJudge(judging, Work).Judge(files);

        var plan = new MigrationPlan();
        AddEntries(plan, judged, new EntryChooser(judging, Work.Cancellation), new(paths, Work));
        return plan;
    }

    /// <summary>Plans to mend the names of files and folders.</summary>
    /// <param name="paths">Their own names are mended too.</param>
    /// <param name="listsTwins">Whether names that differ only in normalization are doubts.</param>
    public MigrationPlan PlanNames(List<string> paths, bool listsTwins)
    {
        var plan = new MigrationPlan();
        var walk = new NameWalk(request.Batch);
        try
        {
            paths.ForEach(walk.Add);
        }
        catch (GitException failure)
        {
            GitError = failure.Message;
            return plan;
        }

        Request judging = (request with { AcceptsGuesses = true }).For(Destination.InPlace);
        Dictionary<Name, PlanEntry> entries = new NamePlanner(judging).Plan(walk.Names, listsTwins);
        plan.AddWithDoubtsFirst(entries.Values);
        AddRelinks(plan, entries, walk.Links);
        if (entries.Count == 0 && walk.Unentered is [string folder, ..])
        {
            plan.Warnings.Add($"{folder}: only the folder's own name was looked at; add -r to go through it");
        }

        var sound = new DetectionResult(TextEncoding.Utf8, Evidence.Structure);
        walk.Failures.ForEach(file => OnPassedOver?.Invoke(file.Path, null, file.Failure));
        HashSet<string> planned = [.. plan.Entries.Select(entry => entry.Path)];
        foreach (Name name in walk.Names.Where(name => !planned.Contains(Paths.Slashed(name.File.Path))))
        {
            OnPassedOver?.Invoke(name.File.Path, sound, null);
        }

        return plan;
    }

    /// <param name="plan">The plan.</param>
    /// <param name="report">Gets each result, with the listener if a conversion succeeded; one at a time.</param>
    /// <param name="listen">Gives the listener for a conversion.</param>
    /// <exception cref="PlanFormatException">An entry is wrong. Nothing has been touched.</exception>
    public void Apply(
        MigrationPlan plan, Action<PlanResult, IFileListener?> report, Func<PlanEntry, IFileListener>? listen = null) =>
        new PlanApplier(request.Batch, Work, report, listen).Apply(PlanRules.Checked(plan.Entries));

    private void AddRelinks(MigrationPlan plan, Dictionary<Name, PlanEntry> entries, List<Name> links)
    {
        Dictionary<string, string> newNames = entries.Where(pair => pair.Value.Action == PlanAction.Rename)
            .ToDictionary(pair => pair.Key.RealPath, pair => pair.Value.To);
        var planner = new LinkPlanner(newNames);
        foreach (Name link in newNames.Count > 0 ? links : [])
        {
            try
            {
                planner.AddTo(plan, link);
            }
            catch (FileException failure)
            {
                OnPassedOver?.Invoke(link.File.Path, null, failure);
            }
        }
    }

    private List<WalkedFile> Walk(IEnumerable<string> paths)
    {
        var filter = new PathFilter(request.Batch);
        var walk = new TreeWalk(isRecursive: true) { Filter = filter.Admits, Git = new() { IsOptional = true } };
        try
        {
            return [.. walk.FilesUnder(paths).DistinctBy(file => PlanRules.KeyOf(file.Path))];
        }
        catch (GitException failure)
        {
            GitError = failure.Message;
            return [];
        }
    }

    private void AddEntries(MigrationPlan plan, List<JudgedFile> judged, EntryChooser chooser, ReaderReview readers)
    {
        foreach (JudgedFile file in judged.Where(file => !chooser.Concerns(file)))
        {
            OnPassedOver?.Invoke(file.File.Path, file.Judgement?.Detected, file.File.Failure);
        }

        List<PlanEntry> entries = [];
        Work.Run(judged.FindAll(chooser.Concerns), file => file.File, Choose, Add);
        readers.Review(entries, judged).ForEach(plan.Warnings.Add);
        plan.AddWithDoubtsFirst(entries);

        Choice Choose(JudgedFile file) => Work.Read(
            file.File,
            input => new Choice(file, chooser.EntryFor(file, input), Failure: null),
            failure => new(file with { Judgement = null }, Entry: null, failure));

        void Add(Choice choice)
        {
            if (choice.Entry is { } entry)
            {
                entries.Add(entry);
            }
            else
            {
                OnPassedOver?.Invoke(choice.Judged.File.Path, choice.Judged.Judgement?.Detected, choice.Failure);
            }
        }
    }

    private sealed record Choice(JudgedFile Judged, PlanEntry? Entry, FileException? Failure);
}
