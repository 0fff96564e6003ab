using System.Collections.Concurrent;
using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Lists the names under some paths, of folders, links and special files too. Each is listed once.</summary>
internal sealed class NameWalk(BatchOptions batch)
{
    private readonly PathFilter _filter = new(batch);
    private readonly GitRules? _git = batch.UsesGit ? new() : null;
    private readonly ConcurrentDictionary<string, string> _realFolders = [];
    private readonly HashSet<(string Folder, string Name)> _seen = [];

    /// <summary>The names that may be changed.</summary>
    public List<Name> Names { get; } = [];

    /// <summary>The symbolic links, even those that the filter leaves out: their targets may be renamed.</summary>
    public List<Name> Links { get; } = [];

    public List<WalkedFile> Failures { get; } = [];

    /// <summary>The folders that were named, and not entered.</summary>
    public List<string> Unentered { get; } = [];

    public void Add(string path)
    {
        while (Path.TrimEndingDirectorySeparator(path) != path)
        {
            path = Path.TrimEndingDirectorySeparator(path);
        }

        WalkedFile named = TreeWalk.Named(path, followsLinks: false);
        Add(named);
        if (named.Failure is not null || TreeWalk.Named(path).Kind != FileKind.Directory)
        {
            return;
        }

        if (!batch.IsRecursive)
        {
            Unentered.Add(path);
            return;
        }

        var walk = new TreeWalk(isRecursive: true)
        {
            ListsEveryKind = true,
            Filter = entry => entry.Kind == FileKind.Link || _filter.Admits(entry),
            Git = _git,
        };
        foreach (WalkedFile entry in walk.FilesUnder([path == Inputs.Standard ? Path.Join(".", path) : path]))
        {
            Add(entry);
        }
    }

    private void Add(WalkedFile entry)
    {
        if (entry.Failure is not null)
        {
            Failures.Add(entry);
            return;
        }

        var name = new Name(entry, _realFolders.GetOrAdd(Paths.DirectoryOf(entry.Path), FileSystem.Current.RealPath));
        if (name.Old is "" or "." or ".." || !_seen.Add((name.Folder, name.Old)))
        {
            return;
        }

        if (entry.Kind == FileKind.Link)
        {
            Links.Add(name);
        }

        // The walk enters every folder, but only one that --include matches is renamed.
        if (_filter.Admits(entry.Kind == FileKind.Directory ? entry with { Kind = FileKind.Regular } : entry))
        {
            Names.Add(name);
        }
    }
}
