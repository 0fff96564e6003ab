using System.Runtime.InteropServices;

namespace Uniconv.Files.Native;

/// <summary>The C library of Linux and macOS on x64 and arm64, and the constants and layouts that differ.</summary>
internal static unsafe partial class Libc
{
    public const int NoSuchFile = 2;
    public const int Interrupted = 4;
    public const int Exists = 17;
    public const int InvalidArgument = 22;
    public const int BrokenPipe = 32;
    public const int WriteOnly = 1;
    public const short Readable = 1;
    public const short Writable = 4;
    public const int FileSizeSignal = 25;
    public const int LinuxSetPipeSize = 1031;
    public const int MacFullSync = 51;

    // The native build links the first two statically, which saves a library search at each start.
    private const string Name = "libc";
    private const string LinuxOnly = "libc.so.6";
    private const string MacOnly = "libSystem.dylib";
    private const int LinuxCurrentDirectory = -100;
    private const int LinuxNoFollow = 0x100;
    private const int LinuxEmptyPath = 0x1000;
    private const int StatusSize = 256;
    private const long NanosecondsPerSecond = 1_000_000_000;

    public static int Error => Marshal.GetLastPInvokeError();

    public static int WouldBlock => IsMac ? 35 : 11;

    public static int NoSuchCall => IsMac ? 78 : 38;

    public static int NotSupported => IsMac ? 45 : 95;

    public static int CloseOnExecAndNoTty => IsMac ? 0x1000000 | 0x20000 : 0x80000 | 0x100;

    /// <summary>O_CREAT and O_EXCL.</summary>
    public static int CreateNew => IsMac ? 0x200 | 0x800 : 0x40 | 0x80;

    /// <summary>Where <c>d_name</c> is in a <c>dirent</c>.</summary>
    public static int EntryNameOffset => IsMac ? 21 : 19;

    public static int OpenFilesLimit => IsMac ? 8 : 7;

    public static int AddressSpaceLimit => IsMac ? 5 : 9;

    public static bool IsMac => OperatingSystem.IsMacOS();

    // Apple's arm64 passes variadic arguments on the stack, so the eight registers are filled first.
    private static bool PadsVariadics => IsMac && RuntimeInformation.ProcessArchitecture == Architecture.Arm64;

    // On Intel Macs the plain names are the versions with 32-bit inode numbers.
    private static bool IsIntelMac => IsMac && RuntimeInformation.ProcessArchitecture == Architecture.X64;

    public static int Open(byte[] path, int flags, int mode) =>
        PadsVariadics ? OpenPadded(path, flags, 0, 0, 0, 0, 0, 0, mode) : OpenPlain(path, flags, mode);

    /// <summary>Fails with <see cref="Exists"/> instead of replacing a file.</summary>
    public static int RenameExclusively(byte[] from, byte[] to)
    {
        const uint LinuxNoReplace = 1;
        const uint MacExclusive = 4;
        return IsMac
            ? MacRename(from, to, MacExclusive)
            : LinuxRename(LinuxCurrentDirectory, from, LinuxCurrentDirectory, to, LinuxNoReplace);
    }

    /// <summary>TIOCGWINSZ: rows, then columns.</summary>
    public static int GetWindowSize(int file, ushort* size)
    {
        uint request = IsMac ? 0x40087468u : 0x5413u;
        return PadsVariadics ? IoctlPadded(file, request, 0, 0, 0, 0, 0, 0, size) : Ioctl(file, request, size);
    }

    public static nint OpenDirectory(byte[] path) => IsIntelMac ? OpenDirectory64(path) : OpenDirectoryPlain(path);

    public static byte* ReadDirectory(nint directory) =>
        IsIntelMac ? ReadDirectory64(directory) : ReadDirectoryPlain(directory);

    /// <summary>From <c>d_type</c>, the byte before the name; null where the file system does not fill it.</summary>
    public static FileKind? KindOfEntry(byte* entry)
    {
        int type = entry[EntryNameOffset - 1];
        return type == 0 ? null : KindOf(type << 12);
    }

    /// <summary>The soft limit of a resource.</summary>
    public static long Limit(int resource)
    {
        ulong* softAndHard = stackalloc ulong[2];
        return GetLimit(resource, softAndHard) == 0 ? long.CreateSaturating(softAndHard[0]) : long.MaxValue;
    }

    /// <summary>Leaves the time of access as it is.</summary>
    public static int SetModified(int file, long nanoseconds)
    {
        long omitted = IsMac ? -2 : (1 << 30) - 2;
        long seconds = Math.DivRem(nanoseconds, NanosecondsPerSecond, out long rest);
        if (rest < 0)
        {
            seconds--;
            rest += NanosecondsPerSecond;
        }

        return SetTimes(file, [0, omitted, seconds, rest]);
    }

    /// <summary>Null, with <see cref="Error"/> set, if it fails.</summary>
    public static FileStatus? Status(int file)
    {
        if (!IsMac)
        {
            return LinuxStatus(file, "\0"u8, LinuxEmptyPath);
        }

        byte* raw = stackalloc byte[StatusSize];
        int result = IsIntelMac ? FileStat64(file, raw) : FileStat(file, raw);
        return result < 0 ? null : MacStatus(raw);
    }

    /// <inheritdoc cref="Status(int)"/>
    public static FileStatus? Status(byte[] path, bool followLinks)
    {
        if (!IsMac)
        {
            return LinuxStatus(LinuxCurrentDirectory, path, followLinks ? 0 : LinuxNoFollow);
        }

        byte* raw = stackalloc byte[StatusSize];
        int result;
        if (followLinks)
        {
            result = IsIntelMac ? Stat64(path, raw) : Stat(path, raw);
        }
        else
        {
            result = IsIntelMac ? LinkStat64(path, raw) : LinkStat(path, raw);
        }

        return result < 0 ? null : MacStatus(raw);
    }

    [LibraryImport(Name, EntryPoint = "read", SetLastError = true)]
    public static partial nint Read(int file, Span<byte> buffer, nint count);

    [LibraryImport(Name, EntryPoint = "pread", SetLastError = true)]
    public static partial nint ReadAt(int file, Span<byte> buffer, nint count, long position);

    [LibraryImport(Name, EntryPoint = "write", SetLastError = true)]
    public static partial nint Write(int file, ReadOnlySpan<byte> buffer, nint count);

    [LibraryImport(Name, EntryPoint = "close", SetLastError = true)]
    public static partial int Close(int file);

    [LibraryImport(Name, EntryPoint = "lseek", SetLastError = true)]
    public static partial long Seek(int file, long offset, int origin);

    [LibraryImport(Name, EntryPoint = "fsync", SetLastError = true)]
    public static partial int Sync(int file);

    /// <summary>On macOS only for commands that take no argument, since it is variadic.</summary>
    [LibraryImport(Name, EntryPoint = "fcntl", SetLastError = true)]
    public static partial int Control(int file, int command, int argument);

    [LibraryImport(Name, EntryPoint = "poll", SetLastError = true)]
    public static partial int Poll(ref PollRequest request, nuint count, int milliseconds);

    [LibraryImport(Name, EntryPoint = "isatty")]
    public static partial int IsTerminal(int file);

    [LibraryImport(Name, EntryPoint = "closedir")]
    public static partial int CloseDirectory(nint directory);

    [LibraryImport(Name, EntryPoint = "readlink", SetLastError = true)]
    public static partial nint ReadLink(byte[] path, Span<byte> buffer, nint size);

    [LibraryImport(Name, EntryPoint = "realpath")]
    public static partial nint RealPath(byte[] path, Span<byte> real);

    [LibraryImport(Name, EntryPoint = "getegid")]
    public static partial uint EffectiveGroup();

    [LibraryImport(Name, EntryPoint = "_exit")]
    public static partial void Exit(int status);

    [LibraryImport(Name, EntryPoint = "access")]
    public static partial int Access(byte[] path, int mode);

    [LibraryImport(Name, EntryPoint = "fchown")]
    public static partial int ChangeOwner(int file, uint owner, uint group);

    [LibraryImport(Name, EntryPoint = "fchmod")]
    public static partial int ChangeMode(int file, int mode);

    [LibraryImport(Name, EntryPoint = "rename", SetLastError = true)]
    public static partial int Rename(byte[] from, byte[] to);

    [LibraryImport(Name, EntryPoint = "link")]
    public static partial int Link(byte[] existing, byte[] name);

    [LibraryImport(Name, EntryPoint = "unlink", SetLastError = true)]
    public static partial int Unlink(byte[] path);

    [LibraryImport(Name, EntryPoint = "symlink", SetLastError = true)]
    public static partial int MakeSymbolicLink(byte[] target, byte[] path);

    [LibraryImport(Name, EntryPoint = "lchown")]
    public static partial int ChangeOwnerOfLink(byte[] path, uint owner, uint group);

    [LibraryImport(Name, EntryPoint = "rmdir")]
    public static partial int RemoveDirectory(byte[] path);

    [LibraryImport(Name, EntryPoint = "mkdir", SetLastError = true)]
    public static partial int MakeDirectory(byte[] path, int mode);

    [LibraryImport(Name, EntryPoint = "signal")]
    public static partial nint Signal(int signal, nint handler);

    [LibraryImport(LinuxOnly, EntryPoint = "listxattr")]
    public static partial nint LinuxListAttributes(byte[] path, Span<byte> names, nint size);

    [LibraryImport(LinuxOnly, EntryPoint = "getxattr")]
    public static partial nint LinuxGetAttribute(byte[] path, ReadOnlySpan<byte> name, Span<byte> value, nint size);

    [LibraryImport(LinuxOnly, EntryPoint = "fsetxattr")]
    public static partial int LinuxSetAttribute(
        int file, ReadOnlySpan<byte> name, ReadOnlySpan<byte> value, nint size, int flags);

    [LibraryImport(LinuxOnly, EntryPoint = "fremovexattr")]
    public static partial int LinuxRemoveAttribute(int file, ReadOnlySpan<byte> name);

    [LibraryImport(MacOnly, EntryPoint = "fremovexattr")]
    public static partial int MacRemoveAttribute(int file, ReadOnlySpan<byte> name, int options);

    [LibraryImport(MacOnly, EntryPoint = "fcopyfile")]
    public static partial int MacCopyFile(int from, int to, nint state, uint flags);

    // Unlike stat, statx has one layout on every processor.
    private static FileStatus? LinuxStatus(int directory, ReadOnlySpan<byte> path, int flags)
    {
        const uint BasicFields = 0x7FF;
        byte* raw = stackalloc byte[StatusSize];
        if (Statx(directory, path, flags, BasicFields, raw) < 0)
        {
            return null;
        }

        int mode = *(ushort*)(raw + 28);
        return new(
            KindOf(mode),
            new FileId(Device: *(ulong*)(raw + 136), Number: *(ulong*)(raw + 32)),
            Length: *(long*)(raw + 40),
            Modified: Nanoseconds(raw + 112),
            Links: (int)*(uint*)(raw + 16),
            Mode: mode & 0xFFF,
            Owner: *(uint*)(raw + 20),
            Group: *(uint*)(raw + 24))
        {
            Changed = Nanoseconds(raw + 96),
            DeviceNumber = *(ulong*)(raw + 128),
        };
    }

    private static FileStatus MacStatus(byte* raw)
    {
        int mode = *(ushort*)(raw + 4);
        return new(
            KindOf(mode),
            new FileId(Device: *(uint*)raw, Number: *(ulong*)(raw + 8)),
            Length: *(long*)(raw + 96),
            Modified: Nanoseconds(raw + 48),
            Links: *(ushort*)(raw + 6),
            Mode: mode & 0xFFF,
            Owner: *(uint*)(raw + 16),
            Group: *(uint*)(raw + 20))
        {
            Changed = Nanoseconds(raw + 64),
            DeviceNumber = *(uint*)(raw + 24),
        };
    }

    private static FileKind KindOf(int mode) => (mode & 0xF000) switch
    {
        0x8000 => FileKind.Regular,
        0x4000 => FileKind.Directory,
        0xA000 => FileKind.Link,
        0x2000 => FileKind.CharacterDevice,
        _ => FileKind.Other,
    };

    private static long Nanoseconds(byte* time) => (*(long*)time * NanosecondsPerSecond) + *(uint*)(time + 8);

    [LibraryImport(Name, EntryPoint = "getrlimit")]
    private static partial int GetLimit(int resource, ulong* softAndHard);

    [LibraryImport(Name, EntryPoint = "futimens")]
    private static partial int SetTimes(int file, ReadOnlySpan<long> accessedAndModified);

    [LibraryImport(Name, EntryPoint = "open", SetLastError = true)]
    private static partial int OpenPlain(byte[] path, int flags, int mode);

    [LibraryImport(Name, EntryPoint = "open", SetLastError = true)]
    private static partial int OpenPadded(
        byte[] path, int flags, nint x2, nint x3, nint x4, nint x5, nint x6, nint x7, nint mode);

    [LibraryImport(Name, EntryPoint = "ioctl")]
    private static partial int Ioctl(int file, nuint request, void* argument);

    [LibraryImport(Name, EntryPoint = "ioctl")]
    private static partial int IoctlPadded(
        int file, nuint request, nint x2, nint x3, nint x4, nint x5, nint x6, nint x7, void* argument);

    [LibraryImport(LinuxOnly, EntryPoint = "renameat2", SetLastError = true)]
    private static partial int LinuxRename(int fromDirectory, byte[] from, int toDirectory, byte[] to, uint flags);

    [LibraryImport(MacOnly, EntryPoint = "renamex_np", SetLastError = true)]
    private static partial int MacRename(byte[] from, byte[] to, uint flags);

    [LibraryImport(LinuxOnly, EntryPoint = "statx", SetLastError = true)]
    private static partial int Statx(int directory, ReadOnlySpan<byte> path, int flags, uint fields, byte* status);

    [LibraryImport(MacOnly, EntryPoint = "stat", SetLastError = true)]
    private static partial int Stat(byte[] path, byte* status);

    [LibraryImport(MacOnly, EntryPoint = "lstat", SetLastError = true)]
    private static partial int LinkStat(byte[] path, byte* status);

    [LibraryImport(MacOnly, EntryPoint = "fstat", SetLastError = true)]
    private static partial int FileStat(int file, byte* status);

    [LibraryImport(MacOnly, EntryPoint = "stat$INODE64", SetLastError = true)]
    private static partial int Stat64(byte[] path, byte* status);

    [LibraryImport(MacOnly, EntryPoint = "lstat$INODE64", SetLastError = true)]
    private static partial int LinkStat64(byte[] path, byte* status);

    [LibraryImport(MacOnly, EntryPoint = "fstat$INODE64", SetLastError = true)]
    private static partial int FileStat64(int file, byte* status);

    [LibraryImport(Name, EntryPoint = "opendir", SetLastError = true)]
    private static partial nint OpenDirectoryPlain(byte[] path);

    [LibraryImport(MacOnly, EntryPoint = "opendir$INODE64", SetLastError = true)]
    private static partial nint OpenDirectory64(byte[] path);

    [LibraryImport(Name, EntryPoint = "readdir", SetLastError = true)]
    private static partial byte* ReadDirectoryPlain(nint directory);

    [LibraryImport(MacOnly, EntryPoint = "readdir$INODE64", SetLastError = true)]
    private static partial byte* ReadDirectory64(nint directory);

    [StructLayout(LayoutKind.Sequential)]
    public struct PollRequest
    {
        public int File;
        public short Events;
        public short Happened;
    }
}
