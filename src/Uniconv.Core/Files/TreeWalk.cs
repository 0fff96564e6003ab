namespace Uniconv.Files;

/// <summary>A file to work on, or a path that could not be looked at.</summary>
/// <param name="Path">As the user would write it.</param>
/// <param name="RootLength">How much of the path is the directory that was named.</param>
/// <param name="IsNamed">Whether the user named this very file.</param>
internal sealed record WalkedFile(string Path, int RootLength, bool IsNamed)
{
    public FileKind Kind { get; init; }

    public FileId Id { get; init; }

    public long Length { get; init; }

    public FileException? Failure { get; init; }

    /// <summary>The later paths that lead to the same file.</summary>
    public List<WalkedFile>? OtherNames { get; set; }

    /// <summary>The path below the named directory, or the base name of a named file.</summary>
    public string Relative => Path[RootLength..];
}

/// <summary>Lists the regular files under some paths, in a stable order. It follows only named links.</summary>
internal sealed class TreeWalk(bool isRecursive)
{
    /// <summary>Asked about each file and directory; false leaves it out.</summary>
    public Func<WalkedFile, bool> Filter { get; init; } = _ => true;

    /// <summary>A directory that is never entered.</summary>
    public FileId? Avoided { get; set; }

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

            WalkedFile named = Look(path, path.Length - Path.GetFileName(path).Length, isNamed: true);
            if (named.Kind != FileKind.Directory)
            {
                if (named.Failure is not null || Filter(named))
                {
                    files.Add(named);
                }
            }
            else if (isRecursive)
            {
                Enter(path, Path.Join(path, "x").Length - 1, files);
            }
            else
            {
                files.Add(named with { Failure = new(path, "is a directory; add -r to go through it") });
            }
        }

        return files;
    }

    /// <summary>Keeps the first path of each file, and hangs the others on it.</summary>
    public static List<WalkedFile> Distinct(List<WalkedFile> files)
    {
        Dictionary<FileId, WalkedFile> firsts = [];
        List<WalkedFile> distinct = [];
        foreach (WalkedFile file in files)
        {
            if (file is { Failure: null, Kind: FileKind.Regular, Id.Number: not 0 } && !firsts.TryAdd(file.Id, file))
            {
                (firsts[file.Id].OtherNames ??= []).Add(file);
            }
            else
            {
                distinct.Add(file);
            }
        }

        return distinct;
    }

    private static WalkedFile Look(string path, int rootLength, bool isNamed)
    {
        try
        {
            FileStatus status = FileSystem.Current.StatusOf(path, followLinks: isNamed)
                ?? throw new FileException(path, "No such file or directory");
            return new(path, rootLength, isNamed) { Kind = status.Kind, Id = status.Id, Length = status.Length };
        }
        catch (FileException failure)
        {
            return new(path, rootLength, isNamed) { Failure = failure };
        }
    }

    private void Enter(string directory, int rootLength, List<WalkedFile> files)
    {
        List<string> names;
        try
        {
            names = FileSystem.Current.NamesIn(directory);
        }
        catch (FileException failure)
        {
            files.Add(new(directory, 0, IsNamed: false) { Failure = failure });
            return;
        }

        names.Sort(StringComparer.Ordinal);
        foreach (string name in names)
        {
            if (name is ".git" or ".hg" or ".svn" || TemporaryFiles.IsTemporary(name))
            {
                continue;
            }

            WalkedFile entry = Look(Path.Join(directory, name), rootLength, isNamed: false);
            if (entry.Kind == FileKind.Directory && entry.Id != Avoided && Filter(entry))
            {
                Enter(entry.Path, rootLength, files);
            }
            else if (entry.Kind == FileKind.Regular && Filter(entry))
            {
                files.Add(entry);
            }
        }
    }
}
