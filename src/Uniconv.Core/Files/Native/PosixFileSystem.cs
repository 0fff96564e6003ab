using System.Runtime.InteropServices;
using static Uniconv.Files.Native.PosixFile;

namespace Uniconv.Files.Native;

internal sealed class PosixFileSystem : FileSystem
{
    private const int ReadAndWriteForOwner = 0b110_000_000;
    private const int ReadAndWriteForAll = 0b110_110_110;
    private const int AnyWriteBit = 0b010_010_010;
    private const int SetIdBits = 0b110_000_000_000;
    private const int LargestAttribute = 64 * 1024;

    // If the process was started with standard error closed, the next file opened would receive the warnings.
    // The null device, opened to read, holds such a place and still fails writes.
    public PosixFileSystem()
    {
        int descriptor;
        do
        {
            descriptor = Libc.Open(Raw("/dev/null"), 0, 0);
        }
        while (descriptor is >= 0 and <= 2);

        _ = Libc.Close(descriptor);
    }

    public override OpenFile Inherited(int descriptor, string name) => new PosixFile(descriptor, name, isOwned: false);

    public override OpenFile OpenToRead(string path) => Open(path, 0, 0, path);

    public override OpenFile OpenToWrite(string path) => Open(path, Libc.WriteOnly, 0, path);

    public override OpenFile Create(string path, bool isPrivate, string shownAs) =>
        Open(path, Libc.WriteOnly | Libc.CreateNew, isPrivate ? ReadAndWriteForOwner : ReadAndWriteForAll, shownAs);

    public override FileStatus? StatusOf(string path, bool followLinks) =>
        Libc.Status(Raw(path), followLinks) ?? (Libc.Error == Libc.NoSuchFile ? null : throw Failure(path));

    public override unsafe List<string> NamesIn(string directory)
    {
        nint listing = Libc.OpenDirectory(Raw(directory));
        if (listing == 0)
        {
            throw Failure(directory);
        }

        List<string> names = [];
        for (byte* entry; (entry = Libc.ReadDirectory(listing)) != null;)
        {
            ReadOnlySpan<byte> name = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(entry + Libc.EntryNameOffset);
            if (!name.SequenceEqual("."u8) && !name.SequenceEqual(".."u8))
            {
                names.Add(RawText.FromBytes(name));
            }
        }

        FileException? failure = Libc.Error == 0 ? null : Failure(directory);
        _ = Libc.CloseDirectory(listing);
        return failure is null ? names : throw failure;
    }

    public override string ReadLink(string path)
    {
        Span<byte> target = stackalloc byte[4096];
        int length = (int)Libc.ReadLink(Raw(path), target, target.Length);
        return length >= 0 ? RawText.FromBytes(target[..length]) : throw Failure(path);
    }

    // The mode counts for root too: a file that nobody may write was meant to stay as it is.
    public override bool IsWritable(string path, FileStatus status) =>
        (status.Mode & AnyWriteBit) != 0 && Libc.Access(Raw(path), mode: 2) == 0;

    public override bool CopyMetadata(string from, FileStatus status, OpenFile to)
    {
        int file = ((PosixFile)to).Descriptor;
        bool hasOwner = to.Status.Owner == status.Owner && to.Status.Group == status.Group;
        bool keptOwner = hasOwner || Libc.ChangeOwner(file, status.Owner, status.Group) == 0;
        if (!keptOwner)
        {
            _ = Libc.ChangeOwner(file, uint.MaxValue, status.Group);
        }

        bool keptAttributes = Libc.IsMac ? CopyMacAttributes(from, file) : CopyLinuxAttributes(Raw(from), file);

        // Last, since changing the owner clears the set-ID bits. They must not pass to another owner.
        int mode = keptOwner ? status.Mode : status.Mode & ~SetIdBits;
        bool keptMode = Libc.ChangeMode(file, mode) == 0 || to.Status.Mode == status.Mode;
        return keptOwner && keptAttributes && keptMode;
    }

    public override void Replace(string from, string to)
    {
        if (Libc.Rename(Raw(from), Raw(to)) < 0)
        {
            throw Failure(to);
        }
    }

    public override bool TryLink(string existing, string name) => Libc.Link(Raw(existing), Raw(name)) == 0;

    public override void Delete(string path) => _ = Libc.Unlink(Raw(path));

    public override void CreateDirectory(string path)
    {
        if (Libc.MakeDirectory(Raw(path), 0b111_111_111) < 0 && Libc.Error != Libc.Exists)
        {
            throw Failure(path);
        }
    }

    public override void SurviveSizeLimit() => Libc.Signal(Libc.FileSizeSignal, handler: 1);

    private static byte[] Raw(string path) => RawText.ToTerminatedBytes(path);

    private static PosixFile Open(string path, int flags, int mode, string shownAs)
    {
        int descriptor;
        do
        {
            descriptor = Libc.Open(Raw(path), flags | Libc.Quietly, mode);
        }
        while (descriptor < 0 && Libc.Error == Libc.Interrupted);

        return descriptor >= 0 ? new PosixFile(descriptor, shownAs, isOwned: true) : throw Failure(shownAs);
    }

    private static bool CopyMacAttributes(string from, int to)
    {
        const uint AccessListAndAttributes = 1 | 4;
        using PosixFile old = Open(from, 0, 0, from);
        return Libc.MacCopyFile(old.Descriptor, to, 0, AccessListAndAttributes) == 0;
    }

    private static bool CopyLinuxAttributes(byte[] from, int to)
    {
        // An access list that the new file got from its directory would let in more users than the old one did.
        _ = Libc.LinuxRemoveAttribute(to, "system.posix_acl_access\0"u8);
        if (Libc.LinuxListAttributes(from, [], 0) <= 0)
        {
            return true;
        }

        byte[] list = new byte[LargestAttribute];
        byte[] value = new byte[LargestAttribute];
        int listLength = (int)Libc.LinuxListAttributes(from, list, list.Length);
        ReadOnlySpan<byte> names = list.AsSpan(0, Math.Max(0, listLength));
        bool keptAll = true;
        for (; !names.IsEmpty; names = names[(names.IndexOf((byte)0) + 1)..])
        {
            nint size = Libc.LinuxGetAttribute(from, names, value, value.Length);
            bool isCopied = size >= 0 && Libc.LinuxSetAttribute(to, names, value, size, 0) == 0;

            // The system labels a new file itself, and may not let us.
            keptAll &= isCopied || names.StartsWith("security."u8);
        }

        return keptAll;
    }
}
