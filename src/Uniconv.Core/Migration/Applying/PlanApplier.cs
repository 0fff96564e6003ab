using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>
/// Carries out a plan. Each step is atomic and does nothing where it has been done, so a plan can be replayed.
/// </summary>
internal sealed class PlanApplier(
    BatchOptions batch,
    FileWork work,
    Action<PlanResult, IFileListener?> report,
    Func<PlanEntry, IFileListener>? listen)
{
    /// <param name="entries">Entries that have passed <see cref="PlanRules"/>.</param>
    public void Apply(List<PlanEntry> entries)
    {
        var renamer = new Renamer(entries, batch.IsDryRun);
        List<PlanEntry> relinks = entries.FindAll(entry => entry.Action == PlanAction.Relink);
        List<PlanEntry> left = entries.FindAll(entry => entry.Action is PlanAction.Doubt or PlanAction.Keep);
        List<Conversion> conversions = Conversions(entries, renamer);
        if (!batch.IsDryRun)
        {
            IEnumerable<WalkedFile> links = relinks.Select(entry => Find(entry, renamer));
            TemporaryFiles.RemoveLeftovers(Existing(links).Concat(conversions.SelectMany(PathsWrittenBy)));
        }

        ApplyEach(left, entry => Leave(entry, Find(entry, renamer)));
        work.Run(conversions, conversion => conversion.File, Convert, Report, replacesFiles: true);
        ApplyEach(renamer.InOrder, renamer.Rename);
        ApplyEach(relinks, renamer.Relink);
    }

    private static WalkedFile Find(PlanEntry entry, Renamer renamer) =>
        TreeWalk.Named(renamer.Find(entry.Path), followsLinks: entry.Converts);

    // On Windows, the temporary file of one that is missing may be its only copy.
    private static IEnumerable<string> Existing(IEnumerable<WalkedFile> files) =>
        files.Where(file => file.Failure is null).Select(file => file.Path);

    private static PlanResult Leave(PlanEntry entry, WalkedFile file)
    {
        if (file.Failure is { } failure)
        {
            return new(entry, PlanStatus.Failed, failure.Message);
        }

        return entry.Action == PlanAction.Keep
            ? new(entry, PlanStatus.Kept, entry.Note)
            : new(entry, PlanStatus.Refused, entry.Note.Length > 0 ? $"in doubt: {entry.Note}" : "in doubt");
    }

    // Hard links that are to be converted alike stay one file.
    private static List<Conversion> Conversions(List<PlanEntry> entries, Renamer renamer)
    {
        var linked = new FileSet();
        Dictionary<FileIdentity, Conversion> firsts = [];
        List<Conversion> conversions = [];
        foreach (PlanEntry entry in entries.Where(entry => entry.Converts))
        {
            var conversion = new Conversion(entry, Find(entry, renamer), Aliases: []);
            if (FileIdentity.TryOf(conversion.File.Path) is { Status.Kind: FileKind.Regular } identity)
            {
                FileIdentity known = linked.Add(identity);
                if (!firsts.TryAdd(known, conversion) && PlanRules.Agree(firsts[known].Entry, entry))
                {
                    firsts[known].Aliases.Add(entry);
                    (firsts[known].File.OtherNames ??= []).Add(identity);
                    continue;
                }
            }

            conversions.Add(conversion);
        }

        return conversions;
    }

    private void ApplyEach(IEnumerable<PlanEntry> steps, Func<PlanEntry, PlanResult> apply)
    {
        foreach (PlanEntry step in steps)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            report(apply(step), null);
        }
    }

    private IEnumerable<string> PathsWrittenBy(Conversion conversion)
    {
        IEnumerable<string> otherNames = conversion.File.OtherNames?.Select(name => name.Path) ?? [];
        List<string> paths = [.. Existing([conversion.File]).Concat(otherNames).Select(OutputFile.FollowLinks)];
        return batch.BackupSuffix is { } suffix ? paths.Concat(paths.Select(path => path + suffix)) : paths;
    }

    private Converted Convert(Conversion conversion) => work.Read(
        conversion.File,
        input => Convert(conversion, input),
        failure => new(conversion, new(conversion.Entry, PlanStatus.Failed, failure.Message)));

    private Converted Convert(Conversion conversion, OpenFile input)
    {
        PlanEntry entry = conversion.Entry;
        IFileListener? listener = listen?.Invoke(entry);
        (Request request, Decision decision) = PlannedConversion.Decide(entry, input, work.Cancellation);
        var applier = new Applier(request, listener, work.Cancellation);
        FileResult result = applier.Apply(decision, input, batch.SinkFor(conversion.File, input));
        ConversionReport found = result.Report!;
        if (found.Refusal is not null)
        {
            string why = Notes.WhyRefused(found);
            Place? at = Notes.PlaceOf(found);
            return new(conversion, new(entry, PlanStatus.Refused, why) { Reading = found.Decision?.Input, At = at });
        }

        listener?.Finished(result);
        PlanStatus status = result.Differs ? PlanStatus.Changed : PlanStatus.Unchanged;
        return new(conversion, new(entry, status) { Reading = found.Input }, listener);
    }

    private void Report(Converted done)
    {
        PlanResult result = done.Result;
        report(result, done.Listener);
        foreach (PlanEntry alias in done.Conversion.Aliases)
        {
            report(new(alias, result.Status, result.Message) { Reading = result.Reading, At = result.At }, null);
        }
    }

    // The aliases are the entries of the file's other names.
    private sealed record Conversion(PlanEntry Entry, WalkedFile File, List<PlanEntry> Aliases);

    private sealed record Converted(Conversion Conversion, PlanResult Result, IFileListener? Listener = null);
}
