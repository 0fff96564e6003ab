namespace Uniconv.Files;

/// <summary>Lists the regular files under some paths, in a stable order. It follows only named links.</summary>
internal sealed class TreeWalk(bool isRecursive)
{
    /// <summary>Asked about each file and directory; false leaves it out.</summary>
    public Func<WalkedFile, bool> Filter { get; init; } = _ => true;

    /// <summary>Leaves out what git ignores or marks, and makes a path outside a repository an error.</summary>
    public GitRules? Git { get; init; }

    /// <summary>A directory that is never entered.</summary>
    public FileIdentity? Avoided { get; set; }

    public List<WalkedFile> List(IEnumerable<string> paths)
    {
        List<WalkedFile> files = [];
        foreach (string path in paths)
        {
            if (path == "-")
            {
                files.Add(new(path, 0, IsNamed: true) { Kind = FileKind.Other });
                continue;
            }

            Git?.EnsureInRepository(path);
            WalkedFile named = Look(path, path.Length - Path.GetFileName(path).Length, isNamed: true);
            if (named.Kind != FileKind.Directory)
            {
                if (named.Failure is not null || Admits(named))
                {
                    files.Add(named);
                }
            }
            else if (isRecursive)
            {
                int rootLength = Path.EndsInDirectorySeparator(path) ? path.Length : path.Length + 1;
                Enter(path, rootLength, files);
            }
            else
            {
                files.Add(named with { Failure = new(path, "is a directory; add -r to go through it") });
            }
        }

        return Git?.WithoutMarked(files) ?? files;
    }

    /// <summary>Keeps the first path of each file, and hangs the others on it.</summary>
    public static List<WalkedFile> Distinct(List<WalkedFile> files)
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

    private static WalkedFile Look(string path, int rootLength, bool isNamed)
    {
        try
        {
            FileStatus status = FileSystem.Current.StatusOf(path, followLinks: isNamed)
                ?? throw new FileException(path, "No such file or directory");
            return new(path, rootLength, isNamed) { Kind = status.Kind };
        }
        catch (FileException failure)
        {
            return new(path, rootLength, isNamed) { Failure = failure };
        }
    }

    private bool Admits(WalkedFile entry) => Filter(entry) && Git?.Ignores(entry) != true;

    private bool IsAvoided(string directory)
    {
        try
        {
            return Avoided is not null && FileIdentity.Of(directory)?.IsSameAs(Avoided) == true;
        }
        catch (FileException)
        {
            // Entering it will fail too, and say why.
            return false;
        }
    }

    private void Enter(string directory, int rootLength, List<WalkedFile> files)
    {
        List<DirectoryEntry> entries;
        try
        {
            entries = FileSystem.Current.EntriesIn(directory);
        }
        catch (FileException failure)
        {
            files.Add(new(directory, 0, IsNamed: false) { Failure = failure });
            return;
        }

        entries.Sort((one, other) => string.CompareOrdinal(one.Name, other.Name));
        foreach ((string name, FileKind? kind) in entries)
        {
            if (name is ".git" or ".hg" or ".svn" || TemporaryFiles.IsTemporary(name))
            {
                continue;
            }

            string path = Path.Join(directory, name);
            WalkedFile entry = kind is { } known
                ? new(path, rootLength, IsNamed: false) { Kind = known }
                : Look(path, rootLength, isNamed: false);
            if (entry.Kind == FileKind.Directory && !IsAvoided(path) && Admits(entry))
            {
                Enter(entry.Path, rootLength, files);
            }
            else if (entry.Kind == FileKind.Regular && Admits(entry))
            {
                files.Add(entry);
            }
        }
    }
}
