namespace Uniconv.Files;

/// <summary>A file found by a walk, or a path that could not be examined.</summary>
/// <param name="Path">As the user would write it.</param>
/// <param name="RootLength">The length of the prefix that is the directory named by the user.</param>
/// <param name="IsNamed">Whether the user named this file itself, rather than a directory above it.</param>
internal sealed record WalkedFile(string Path, int RootLength, bool IsNamed)
{
    private bool _hasReadIdentity;

    public FileKind Kind { get; init; }

    public FileException? Failure { get; init; }

    /// <summary>Null unless this is a regular file that still exists. Read lazily, to save a system call.</summary>
    public FileIdentity? Identity
    {
        get
        {
            if (!_hasReadIdentity)
            {
                field = Kind == FileKind.Regular && Failure is null ? FileIdentity.TryOf(Path) : null;
                _hasReadIdentity = true;
            }

            return field;
        }
    }

    public long Length => Identity?.Status.Length ?? 0;

    /// <summary>Null unless git was asked.</summary>
    public GitAttributes? Attributes { get; set; }

    /// <summary>Other paths in the walk that lead to the same file.</summary>
    public List<FileIdentity>? OtherNames { get; set; }

    /// <summary>The path below the named directory, or the base name of a named file.</summary>
    public string Relative => Path[RootLength..];

    /// <summary>Fails unless it is a regular file. Opening a FIFO would wait for its writer.</summary>
    public OpenFile OpenRegular() => Failure is null && Kind == FileKind.Regular
        ? LoadedFile.IfSmall(FileSystem.Current.OpenToRead(Path))
        : throw Failure ?? new FileException(Path, "not a regular file");
}
