using System.Globalization;

namespace Uniconv.Files;

/// <summary>
/// A named output that appears whole at <see cref="Commit"/>, or not at all. It is written beside its target and
/// renamed over it; a device, pipe or inherited descriptor is written directly.
/// </summary>
internal sealed class OutputFile : SequentialStream
{
    private const int MostLinks = 40;

    private readonly OpenFile _file;
    private string? _temporary;

    public OutputFile(string path)
    {
        FileSystem system = FileSystem.Current;
        Target = FollowLinks(path);
        if (DescriptorOf(Target) is { } descriptor)
        {
            _file = system.Inherited(descriptor, path);
            return;
        }

        FileStatus? existing = system.StatusOf(path, followLinks: true);
        if (existing is { Kind: not FileKind.Regular })
        {
            _file = system.OpenToWrite(path);
            return;
        }

        if (existing is { } old && !system.IsWritable(Target, old))
        {
            throw new FileException(path, "the file is read-only");
        }

        Replaced = existing;
        bool isPrivate = existing is not null;
        OpenFile? created = null;
        _temporary = TemporaryFiles.Make(Target, name => created = system.Create(name, isPrivate, shownAs: path));
        _file = created!;
    }

    /// <summary>The path with its symbolic links followed.</summary>
    public string Target { get; }

    /// <summary>The regular file that is being replaced, if any.</summary>
    public FileStatus? Replaced { get; }

    /// <summary>The file itself, where it is written directly.</summary>
    public OpenFile? Direct => _temporary is null ? _file : null;

    /// <summary>Whether the owner, mode and attributes could all be carried over.</summary>
    public bool KeptMetadata { get; private set; } = true;

    public static string FollowLinks(string path)
    {
        for (int links = 0; links < MostLinks && IsFollowedLink(path); links++)
        {
            path = Path.Combine(Path.GetDirectoryName(path) ?? "", FileSystem.Current.ReadLink(path));
        }

        return path;
    }

    public override void Write(ReadOnlySpan<byte> buffer) => _file.Write(buffer);

    /// <summary>Does all that can fail or take time before the rename.</summary>
    /// <param name="sync">Whether to wait for the disk, as is needed when the old file is the only copy.</param>
    /// <param name="modelPath">A file to take the metadata from when none is replaced.</param>
    public void Prepare(bool sync, string? modelPath = null)
    {
        if (_temporary is null)
        {
            return;
        }

        FileSystem system = FileSystem.Current;
        if (Replaced is { } old)
        {
            KeptMetadata = system.CopyMetadata(Target, old, _file);
        }
        else if (modelPath is not null && system.StatusOf(modelPath, followLinks: true) is { } model)
        {
            system.CopyMetadata(modelPath, model, _file);
        }

        if (sync)
        {
            _file.Sync();
        }

        _file.Complete();
    }

    public void Commit()
    {
        if (Interlocked.Exchange(ref _temporary, null) is { } finished)
        {
            TemporaryFiles.Promote(finished, Target);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _file.Dispose();
        if (Interlocked.Exchange(ref _temporary, null) is { } unfinished)
        {
            TemporaryFiles.Remove(unfinished);
        }

        base.Dispose(disposing);
    }

    private static bool IsFollowedLink(string path) =>
        DescriptorOf(path) is null && FileSystem.Current.StatusOf(path, followLinks: false) is { Kind: FileKind.Link };

    // Opening these anew would lose the offset, and the appending, of a redirection.
    private static int? DescriptorOf(string path) => path switch
    {
        _ when OperatingSystem.IsWindows() => null,
        "/dev/stdout" => 1,
        "/dev/stderr" => 2,
        _ when Path.GetDirectoryName(path) is "/dev/fd" or "/proc/self/fd" => NumberIn(Path.GetFileName(path)),
        _ => null,
    };

    private static int? NumberIn(string name) =>
        int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
