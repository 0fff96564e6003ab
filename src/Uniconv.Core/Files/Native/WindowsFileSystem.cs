using Microsoft.Win32.SafeHandles;
using static Uniconv.Files.Native.WindowsFile;

namespace Uniconv.Files.Native;

internal sealed class WindowsFileSystem : FileSystem
{
    private const uint GenericRead = 0x80000000;
    private const uint GenericWrite = 0x40000000;
    private const uint AllowDirectory = 0x02000000;
    private const uint OpenLinkItself = 0x00200000;
    private const int StandardInput = -10;
    private const int LongestPlainPath = 247;

    public override OpenFile Inherited(int descriptor, string name) =>
        new WindowsFile(new SafeFileHandle(Kernel32.GetStdHandle(StandardInput - descriptor), ownsHandle: false), name);

    public override OpenFile OpenToRead(string path) =>
        Open(path, GenericRead, FileMode.Open, 0, path) ?? throw (Directory.Exists(path) ? new FileException(path, "Is a directory") : Failure(path));

    public override OpenFile OpenToWrite(string path) => Open(path, GenericWrite, FileMode.Open, 0, path) ?? throw Failure(path);

    public override OpenFile Create(string path, bool isPrivate, string shownAs) =>
        Open(path, GenericWrite, FileMode.CreateNew, 0, shownAs) ?? throw Failure(shownAs);

    public override FileStatus? StatusOf(string path, bool followLinks)
    {
        // NUL, CON and named pipes; opening a pipe just to look would use it up.
        if (path.Length > 0 && Path.GetFullPath(path) is var full && full.StartsWith(@"\\.\", StringComparison.Ordinal) && !full.Contains(':', StringComparison.Ordinal))
        {
            return new(FileKind.CharacterDevice, default, 0, 0, 1, 0);
        }

        using WindowsFile? file = Open(path, 0, FileMode.Open, AllowDirectory | (followLinks ? 0 : OpenLinkItself), path);
        if (file is null)
        {
            return Kernel32.Error is Kernel32.FileNotFound or Kernel32.PathNotFound ? null : throw Failure(path);
        }

        // Other reparse points, like a cloud drive's files, are ordinary.
        bool isLink = !followLinks && ((FileAttributes)file.Status.Mode).HasFlag(FileAttributes.ReparsePoint) && Try(path, () => new FileInfo(path).LinkTarget) is not null;
        return isLink ? file.Status with { Kind = FileKind.Link } : file.Status;
    }

    public override List<string> NamesIn(string directory) =>
        Try(directory, () => new DirectoryInfo(directory).EnumerateFileSystemInfos().Select(entry => entry.Name).ToList());

    public override string ReadLink(string path) => Try(path, () => new FileInfo(path).LinkTarget ?? path);

    public override bool IsWritable(string path, FileStatus status) => !((FileAttributes)status.Mode).HasFlag(FileAttributes.ReadOnly);

    // Replacing carries over the access list, the attributes and the named streams.
    public override bool CopyMetadata(string from, FileStatus status, OpenFile to) => true;

    public override void Replace(string from, string to) => Try(to, () =>
    {
        try
        {
            File.Replace(from, to, destinationBackupFileName: null, ignoreMetadataErrors: true);
        }
        catch (IOException) when (!File.Exists(to))
        {
            // There was no old file, or replacing got only as far as removing it.
            File.Move(from, to);
        }

        return true;
    });

    public override bool TryLink(string existing, string name) => Kernel32.CreateHardLink(Extended(name), Extended(existing), 0) != 0;

    public override void Delete(string path)
    {
        try
        {
            File.Delete(path);
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            // The caller is already reporting something worse.
        }
    }

    public override void CreateDirectory(string path) => Try(path, () => Directory.CreateDirectory(path));

    private static string Extended(string path) =>
        path.Length == 0 || path.StartsWith(@"\\?\", StringComparison.Ordinal) || Path.GetFullPath(path) is not { Length: > LongestPlainPath } full ? path
        : full.StartsWith(@"\\", StringComparison.Ordinal) ? @"\\?\UNC" + full[1..]
        : @"\\?\" + full;

    private static WindowsFile? Open(string path, uint access, FileMode mode, uint flags, string shownAs)
    {
        // FileMode has the values of Windows for these two modes.
        SafeFileHandle handle = Kernel32.CreateFile(Extended(path), access, FileShare.ReadWrite | FileShare.Delete, 0, mode, flags, 0);
        return handle.IsInvalid ? null : new WindowsFile(handle, shownAs);
    }

    private static T Try<T>(string path, Func<T> action)
    {
        try
        {
            return action();
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            throw new FileException(path, exception.Message);
        }
    }
}
