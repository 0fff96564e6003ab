using Uniconv.Codecs;

namespace Uniconv.Files;

/// <summary>Tells whether two paths lead to one file. An equal ID is only the first piece of the evidence.</summary>
/// <param name="path">One of the file's names.</param>
/// <param name="status">Of the file that it leads to.</param>
internal sealed class FileIdentity(string path, FileStatus status)
{
    private const int Chunk = 64 * 1024;

    private bool? _hasOwnId;

    public string Path => path;

    public FileStatus Status => status;

    public string RealPath => field ??= FileSystem.Current.RealPath(path);

    /// <summary>
    /// Whether it could also have another real path: as a hard link, under a second mount, or in other letter case.
    /// Only the link count or an ID of its own can show that.
    /// </summary>
    public bool MayHaveOtherPaths => (status.Kind == FileKind.Regular && status.Links > 1) || HasOwnId;

    // Where all files have one ID, their directory has it too.
    private bool HasOwnId => _hasOwnId ??= !status.Id.IsPlaceholder && IdOfDirectory() != status.Id;

    /// <summary>Null if there is no such file.</summary>
    public static FileIdentity? Of(string path, bool followLinks = true) =>
        FileSystem.Current.StatusOf(path, followLinks) is { } status ? new(path, status) : null;

    /// <summary>
    /// Whether an open file may be the other one, for callers that only take more care if it is. A file that is being
    /// written to gets the benefit of the doubt.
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

    private FileId? IdOfDirectory()
    {
        string? directory = System.IO.Path.GetDirectoryName(RealPath);
        try
        {
            return directory is null ? null : FileSystem.Current.StatusOf(directory, followLinks: true)?.Id;
        }
        catch (FileException)
        {
            return status.Id;
        }
    }

    private bool HasContentOf(FileIdentity other)
    {
        try
        {
            using OpenFile ours = FileSystem.Current.OpenToRead(path);
            using OpenFile theirs = FileSystem.Current.OpenToRead(other.Path);
            using var buffer = new ByteBuffer();
            Span<byte> room = buffer.Room(2 * Chunk);
            while (true)
            {
                ReadOnlySpan<byte> chunk = Filled(ours, room[..Chunk]);
                if (!chunk.SequenceEqual(Filled(theirs, room.Slice(Chunk, Chunk))))
                {
                    return false;
                }

                if (chunk.Length < Chunk)
                {
                    return true;
                }
            }
        }
        catch (FileException)
        {
            // Nothing is proved. Whoever opens the file next reports why.
            return false;
        }
    }

    private static Span<byte> Filled(OpenFile file, Span<byte> room) =>
        room[..file.ReadAtLeast(room, room.Length, throwOnEndOfStream: false)];
}
