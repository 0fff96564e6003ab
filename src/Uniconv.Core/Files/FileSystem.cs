using Uniconv.Files.Native;

namespace Uniconv.Files;

/// <summary>A name in a directory, and its kind where the listing gives that.</summary>
internal readonly record struct DirectoryEntry(string Name, FileKind? Kind);

/// <summary>How many open files, and how many bytes of address space, the process may have.</summary>
internal readonly record struct ProcessLimits(long OpenFiles, long AddressSpace);

/// <summary>
/// The calls to the operating system. Paths are <see cref="RawText"/>, so any name works. A failure is a
/// <see cref="FileException"/>.
/// </summary>
internal abstract class FileSystem
{
    /// <summary>Tests put a faulty one here.</summary>
    public static FileSystem Current { get; set; } =
        OperatingSystem.IsWindows() ? new WindowsFileSystem() : new PosixFileSystem();

    public virtual ProcessLimits Limits => new(long.MaxValue, long.MaxValue);

    /// <summary>A descriptor that the process was given: 0, 1, 2, or more on Unix. It is never closed.</summary>
    public abstract OpenFile Inherited(int descriptor, string name);

    public abstract OpenFile OpenToRead(string path);

    /// <summary>Opens a device or pipe.</summary>
    public abstract OpenFile OpenToWrite(string path);

    /// <summary>Creates a file that must not exist yet. Errors name <paramref name="shownAs"/>.</summary>
    public abstract OpenFile Create(string path, bool isPrivate, string shownAs);

    /// <summary>Null if there is no such file.</summary>
    public abstract FileStatus? StatusOf(string path, bool followLinks);

    public abstract List<DirectoryEntry> EntriesIn(string directory);

    /// <summary>The full path without symbolic links, or the path itself if that cannot be found out.</summary>
    public abstract string RealPath(string path);

    public abstract string ReadLink(string path);

    public abstract bool IsWritable(string path, FileStatus status);

    /// <summary>Gives a new file an old one's owner, mode and extended attributes. False if some were lost.</summary>
    public abstract bool CopyMetadata(Metadata metadata, OpenFile to);

    /// <summary>Puts one file in the place of another in one step. False if the other's metadata was lost.</summary>
    public abstract bool Replace(string from, string to);

    /// <summary>Gives a file a second name; false if that is not possible.</summary>
    public abstract bool TryLink(string existing, string name);

    /// <summary>Removes a file if it can.</summary>
    public abstract void Delete(string path);

    /// <summary>
    /// Makes a directory that is open to no more people than any of the sources. Does nothing if it exists; its
    /// parent must.
    /// </summary>
    public abstract void CreateDirectory(string path, IReadOnlyList<FileStatus> sources);

    /// <summary>Makes a write past the file size limit an error instead of the end of the process.</summary>
    public virtual void SurviveSizeLimit()
    {
    }
}
