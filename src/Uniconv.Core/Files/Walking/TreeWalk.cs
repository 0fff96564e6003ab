namespace Uniconv.Files;

/// <summary>
/// Lists the regular files under some paths, in a stable order. Symbolic links are followed only if they are among
/// those paths.
/// </summary>
internal sealed class TreeWalk(bool isRecursive)
{
    /// <summary>Called for each file and directory; returning false excludes it.</summary>
    public Func<WalkedFile, bool> Filter { get; init; } = _ => true;

    /// <summary>Leaves out what git ignores, reads attributes, and rejects a path outside a repository.</summary>
    public GitRules? Git { get; init; }

    /// <summary>Whether the directories, links and special files below the paths are listed too.</summary>
    public bool ListsEveryKind { get; init; }

    /// <summary>A directory that is never entered.</summary>
    public FileIdentity? Avoided { get; set; }

    /// <summary>Enumerates lazily, except with <see cref="Git"/>, which needs the whole list for one query.</summary>
    public IEnumerable<WalkedFile> FilesUnder(IEnumerable<string> paths)
    {
        IEnumerable<WalkedFile> files = paths.SelectMany(FilesUnder);
        return Git?.WithAttributes([.. files]) ?? files;
    }

    /// <summary>Keeps the first path of each file, and records later ones as its other names.</summary>
    public static List<WalkedFile> Distinct(IEnumerable<WalkedFile> files)
    {
        var known = new FileSet();
        Dictionary<FileIdentity, WalkedFile> firsts = [];
        List<WalkedFile> distinct = [];
        foreach (WalkedFile file in files)
        {
            if (file.Identity is { } identity)
            {
                FileIdentity first = known.Add(identity);
                if (!firsts.TryAdd(first, file))
                {
                    (firsts[first].OtherNames ??= []).Add(identity);
                    continue;
                }
            }

            distinct.Add(file);
        }

        return distinct;
    }

    /// <summary>A path that the user named, of any kind.</summary>
    public static WalkedFile Named(string path, bool followsLinks = true) =>
        Stat(path, path.Length - Path.GetFileName(path).Length, isNamed: true, followsLinks);

    private static WalkedFile Stat(string path, int rootLength, bool isNamed, bool followsLinks)
    {
        try
        {
            FileStatus status = FileSystem.Current.StatusOf(path, followsLinks)
                ?? throw new FileException(path, "No such file or directory");
            return new(path, rootLength, isNamed) { Kind = status.Kind };
        }
        catch (FileException failure)
        {
            return new(path, rootLength, isNamed) { Failure = failure };
        }
    }

    private bool Admits(WalkedFile entry) => Filter(entry) && Git?.Ignores(entry) != true;

    private bool IsAvoided(string directory) =>
        Avoided is not null && FileIdentity.TryOf(directory)?.IsSameAs(Avoided) == true;

    private IEnumerable<WalkedFile> FilesUnder(string path)
    {
        if (path == Inputs.Standard)
        {
            return [new(path, 0, IsNamed: true) { Kind = FileKind.Other }];
        }

        Git?.EnsureInRepository(path);
        WalkedFile named = Named(path);
        if (named.Kind != FileKind.Directory)
        {
            return named.Failure is not null || Admits(named) ? [named] : [];
        }

        return isRecursive
            ? Descend(path)
            : [named with { Failure = new(path, "is a directory; add -r to go through it") }];
    }

    private IEnumerable<WalkedFile> Descend(string root)
    {
        int rootLength = Path.EndsInDirectorySeparator(root) ? root.Length : root.Length + 1;
        Stack<WalkedFile> pending = new([new(root, rootLength, IsNamed: true) { Kind = FileKind.Directory }]);
        while (pending.TryPop(out WalkedFile? next))
        {
            if (next.Kind != FileKind.Directory)
            {
                yield return next;
                continue;
            }

            if (ListsEveryKind && !next.IsNamed)
            {
                yield return next;
            }

            List<WalkedFile> entries = AdmittedIn(next.Path, rootLength);
            entries.Reverse();
            entries.ForEach(pending.Push);
        }
    }

    private List<WalkedFile> AdmittedIn(string directory, int rootLength)
    {
        List<DirectoryEntry> entries;
        try
        {
            entries = FileSystem.Current.EntriesIn(directory);
        }
        catch (FileException failure)
        {
            return [new(directory, 0, IsNamed: false) { Failure = failure }];
        }

        entries.Sort((one, other) => string.CompareOrdinal(one.Name, other.Name));
        List<WalkedFile> admitted = new(entries.Count);
        foreach ((string name, FileKind? kind) in entries)
        {
            if (name is ".git" or ".hg" or ".svn" || TemporaryFiles.IsTemporary(name))
            {
                continue;
            }

            string path = Path.Join(directory, name);
            WalkedFile entry = kind is { } known
                ? new(path, rootLength, IsNamed: false) { Kind = known }
                : Stat(path, rootLength, isNamed: false, followsLinks: false);
            bool isWalkable = entry.Kind == FileKind.Regular || (entry.Kind == FileKind.Directory && !IsAvoided(path));
            if ((isWalkable || ListsEveryKind) && Admits(entry))
            {
                admitted.Add(entry);
            }
        }

        return admitted;
    }
}
