using System.Collections.Concurrent;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Carries out the renames and relinks of a plan, and finds files that an earlier run has moved.</summary>
internal sealed class Renamer(List<PlanEntry> entries, bool isDryRun)
{
    private readonly Dictionary<string, PlanEntry> _renames =
        entries.Where(entry => entry.Action == PlanAction.Rename).ToDictionary(entry => PlanRules.KeyOf(entry.Path));

    private readonly ConcurrentDictionary<string, HashSet<string>> _listings = [];
    private readonly HashSet<string> _claimed = [];
    private readonly HashSet<string> _notRenamed = [];

    /// <summary>The renames, with each folder after all that is in it.</summary>
    public IEnumerable<PlanEntry> InOrder =>
        _renames.OrderByDescending(rename => rename.Key.AsSpan().Count('/')).Select(rename => rename.Value);

    /// <summary>Where a path of the plan is now. It or a folder above it may have been renamed.</summary>
    public string Find(string path)
    {
        string name = Path.GetFileName(path);
        if (_renames.Count == 0 || Path.GetDirectoryName(path) is not { } above)
        {
            return path;
        }

        string folder = above.Length > 0 ? Find(above) : "";
        string old = Path.Join(folder, name);
        PlanEntry? rename = name is "" or "." ? null : _renames.GetValueOrDefault(PlanRules.KeyOf(path));
        if (rename is null || Host.Exists(old))
        {
            return old;
        }

        string[] later = NameRules.FaultOf(rename.To) is null ? [rename.To, HalfwayName(rename.To)] : [];
        return later.Select(each => Path.Join(folder, each)).FirstOrDefault(Host.Exists) ?? old;
    }

    public PlanResult Rename(PlanEntry entry)
    {
        PlanResult result = Guarded(entry, RenameOnce);
        if (result.Status is PlanStatus.Refused or PlanStatus.Failed)
        {
            _notRenamed.Add(Path.GetFullPath(entry.Path));
        }

        return result;
    }

    /// <summary>Comes after all renames.</summary>
    public PlanResult Relink(PlanEntry entry) => Guarded(entry, RelinkOnce);

    private static PlanResult Guarded(PlanEntry entry, Func<PlanEntry, PlanResult> step)
    {
        try
        {
            return step(entry);
        }
        catch (FileException failure)
        {
            return new(entry, PlanStatus.Failed, failure.Message);
        }
    }

    // It depends only on the plan, so a replay finds a file that was left under it.
    private static string HalfwayName(string name) => $".uniconv-{TemporaryFiles.HashOf(name):x16}.renaming";

    private static PlanResult Taken(PlanEntry entry) => new(entry, PlanStatus.Refused, NameRules.Taken(entry.To));

    // Where two spellings are one name, the system may refuse the rename or ignore it. So it goes by a third name.
    private static bool TryRespell(string old, string halfway, string wanted)
    {
        if (!FileSystem.Current.TryRename(old, halfway))
        {
            return false;
        }

        bool isDone = false;
        try
        {
            isDone = FileSystem.Current.TryRename(halfway, wanted);
            return isDone;
        }
        finally
        {
            if (!isDone)
            {
                FileSystem.Current.TryRename(halfway, old);
            }
        }
    }

    private PlanResult RenameOnce(PlanEntry entry)
    {
        string path = Path.TrimEndingDirectorySeparator(entry.Path);
        string name = Path.GetFileName(path);
        string? fault = name is "" or "." or ".." ? "the path does not end in a name" : NameRules.FaultOf(entry.To);
        if (fault is not null)
        {
            return new(entry, PlanStatus.Refused, fault);
        }

        string above = Path.GetDirectoryName(path)!;
        string folder = above.Length > 0 ? Find(above) : ".";
        string old = Path.Join(folder, name);
        string wanted = Path.Join(folder, entry.To);
        string halfway = Path.Join(folder, HalfwayName(entry.To));

        // If a name passed from one file to another, a replay could not tell which of them has it.
        if (name != entry.To && _renames.ContainsKey(PlanRules.KeyOf(Path.Join(above, entry.To))))
        {
            return Taken(entry);
        }

        FileStatus? holder = FileSystem.Current.StatusOf(wanted, followLinks: false);
        FileStatus? file = FileSystem.Current.StatusOf(old, followLinks: false);
        if (file is null && !Host.Exists(halfway))
        {
            return holder is null
                ? new(entry, PlanStatus.Failed, "No such file or directory")
                : new(entry, PlanStatus.Unchanged);
        }

        bool isSameFile = holder is not null && holder.Value.Id == file?.Id;
        if (isSameFile && Lists(folder, entry.To))
        {
            return name == entry.To || !Lists(folder, name) ? new(entry, PlanStatus.Unchanged) : Taken(entry);
        }

        if ((holder is not null && !isSameFile) || !_claimed.Add(wanted))
        {
            return Taken(entry);
        }

        string source = file is null ? halfway : old;
        bool isRenamed = isDryRun
            || (isSameFile ? TryRespell(old, halfway, wanted) : FileSystem.Current.TryRename(source, wanted));
        return isRenamed ? new(entry, PlanStatus.Changed) : Taken(entry);
    }

    private bool Lists(string folder, string name) => _listings.GetOrAdd(folder, NameRules.NamesIn).Contains(name);

    private PlanResult RelinkOnce(PlanEntry entry)
    {
        WalkedFile link = TreeWalk.Named(Find(entry.Path), followsLinks: false);
        if (link.Failure is not null || link.Kind != FileKind.Link)
        {
            return link.Failure is null ? new(entry, PlanStatus.Refused, "not a symbolic link") : throw link.Failure;
        }

        string target = FileSystem.Current.ReadLink(link.Path);
        if (target == entry.To)
        {
            return new(entry, PlanStatus.Unchanged);
        }

        if (target != entry.From)
        {
            return new(entry, PlanStatus.Refused, $"it leads to '{target}', not to '{entry.From}'");
        }

        if (LeadsThroughRefusal(entry))
        {
            return new(entry, PlanStatus.Refused, $"its target '{target}' was not renamed");
        }

        if (!isDryRun)
        {
            FileSystem.Current.Relink(link.Path, entry.To);
        }

        return new(entry, PlanStatus.Changed);
    }

    // The new target would be missing, or be the other file that has the name.
    private bool LeadsThroughRefusal(PlanEntry link)
    {
        string? path = Path.GetFullPath(Path.Combine(Path.GetDirectoryName(link.Path) ?? "", link.From));
        foreach (string _ in link.From.Split('/').Where(name => name is not ("." or "..")))
        {
            if (path is not null && _notRenamed.Contains(path))
            {
                return true;
            }

            path = Path.GetDirectoryName(path);
        }

        return false;
    }
}
