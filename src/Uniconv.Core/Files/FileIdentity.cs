using Uniconv.Codecs;

namespace Uniconv.Files;

/// <summary>Decides whether two paths lead to the same file. Equal file IDs alone do not prove that.</summary>
/// <param name="path">One of the file's names.</param>
/// <param name="status">The status of the file that the path leads to.</param>
internal sealed class FileIdentity(string path, FileStatus status)
{
    private const int Chunk = 64 * 1024;

    private bool? _hasUniqueId;

    public string Path => path;

    public FileStatus Status => status;

    public string RealPath => field ??= FileSystem.Current.RealPath(path);

    /// <summary>
    /// Whether the file could have another real path: a hard link, a second mount, or a different letter case. Only a
    /// link count above one or a meaningful ID can show that.
    /// </summary>
    public bool MayHaveOtherPaths => (status.Kind == FileKind.Regular && status.Links > 1) || HasUniqueId;

    private bool HasUniqueId => _hasUniqueId ??= !status.Id.IsPlaceholder && DiffersFromDirectory();

    /// <summary>Null if there is no such file.</summary>
    public static FileIdentity? Of(string path, bool followLinks = true) =>
        FileSystem.Current.StatusOf(path, followLinks) is { } status ? new(path, status) : null;

    /// <summary>Null on any error too, for callers that leave reporting it to whoever opens the file.</summary>
    public static FileIdentity? TryOf(string path)
    {
        try
        {
            return Of(path);
        }
        catch (FileException)
        {
            return null;
        }
    }

    /// <summary>
    /// Whether an open file may be the same as another, for callers that take extra care if so. A file that changes
    /// during the comparison counts as the same.
    /// </summary>
    public static bool MayBeSame(OpenFile file, Func<FileStatus?> otherNow)
    {
        FileStatus before = file.ReadStatus();
        if (before.Kind != FileKind.Regular || otherNow() is not { } other || other.Id != before.Id)
        {
            return false;
        }

        return other == before || file.ReadStatus() != before;
    }

    public static bool HaveEqualContent(string onePath, string otherPath)
    {
        using OpenFile one = FileSystem.Current.OpenToRead(onePath);
        using OpenFile other = FileSystem.Current.OpenToRead(otherPath);
        using var buffer = new ByteBuffer();
        Span<byte> room = buffer.Room(2 * Chunk);
        ReadOnlySpan<byte> chunk;
        bool isEqual;
        do
        {
            chunk = one.Fill(room[..Chunk]);
            isEqual = chunk.SequenceEqual(other.Fill(room.Slice(Chunk, Chunk)));
        }
        while (isEqual && chunk.Length == Chunk);

        return isEqual;
    }

    public bool IsSameAs(FileIdentity other)
    {
        if (status.Id != other.Status.Id || status.Kind != other.Status.Kind)
        {
            return false;
        }

        if (RealPath == other.RealPath)
        {
            return true;
        }

        return status == other.Status && MayHaveOtherPaths && (status.Kind != FileKind.Regular || HasContentOf(other));
    }

    // On a file system that gives all files the same ID, the directory has that ID too.
    private bool DiffersFromDirectory() =>
        System.IO.Path.GetDirectoryName(RealPath) is not { } directory
        || (TryOf(directory) is { } above && above.Status.Id != status.Id);

    private bool HasContentOf(FileIdentity other)
    {
        try
        {
            return HaveEqualContent(path, other.Path);
        }
        catch (FileException)
        {
            // Treat the files as different. The next attempt to open the file reports the error.
            return false;
        }
    }
}
