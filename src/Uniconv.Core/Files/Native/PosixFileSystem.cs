using System.Runtime.InteropServices;
using static Uniconv.Files.Native.PosixFile;

namespace Uniconv.Files.Native;

internal sealed class PosixFileSystem : FileSystem
{
    private const int ReadAndWriteForOwner = 0b110_000_000;
    private const int ReadAndWriteForAll = 0b110_110_110;
    private const int AnyWriteBit = 0b010_010_010;
    private const int AllForAll = 0b111_111_111;
    private const int SetGroupBit = 0b010_000_000_000;
    private const int LongestPath = 4096;
    private const int GetDescriptorFlags = 1;
    private const int CloseOnExec = 1;
    private const int NoDescriptor = -1;

    private readonly bool _lacksStandardStream;

    // If a standard stream was closed at the start, the next file opened would take its number and receive what is
    // meant for the stream. The null device keeps the number taken.
    public PosixFileSystem()
    {
        for (int descriptor = 0; descriptor <= 2; descriptor++)
        {
            _lacksStandardStream |= !IsInherited(descriptor);
            if (Libc.Control(descriptor, GetDescriptorFlags, 0) < 0)
            {
                _ = Libc.Open(Raw("/dev/null"), Libc.CloseOnExecAndNoTty, 0);
            }
        }
    }

    public override ProcessLimits Limits => new(Libc.Limit(Libc.OpenFilesLimit), Libc.Limit(Libc.AddressSpaceLimit));

    public static PosixFile Open(string path, int flags, int mode, string shownAs)
    {
        int descriptor;
        do
        {
            descriptor = Libc.Open(Raw(path), flags | Libc.CloseOnExecAndNoTty, mode);
        }
        while (descriptor < 0 && Libc.Error == Libc.Interrupted);

        return descriptor >= 0 ? new PosixFile(descriptor, shownAs, isOwned: true) : throw Failure(shownAs);
    }

    public override OpenFile Inherited(int descriptor, string name) =>
        new PosixFile(IsInherited(descriptor) ? descriptor : NoDescriptor, name, isOwned: false);

    public override OpenFile OpenToRead(string path)
    {
        // A path such as /dev/stdin must not lead to the file that took the number of a closed stream.
        int? descriptor = _lacksStandardStream ? OutputFile.DescriptorOf(OutputFile.FollowLinks(path)) : null;
        return descriptor is { } number && !IsInherited(number) ? Inherited(number, path) : Open(path, 0, 0, path);
    }

    public override OpenFile OpenToWrite(string path) => Open(path, Libc.WriteOnly, 0, path);

    public override OpenFile Create(string path, bool isPrivate, string shownAs) =>
        Open(path, Libc.WriteOnly | Libc.CreateNew, isPrivate ? ReadAndWriteForOwner : ReadAndWriteForAll, shownAs);

    public override FileStatus? StatusOf(string path, bool followLinks) =>
        Libc.Status(Raw(path), followLinks) ?? (Libc.Error == Libc.NoSuchFile ? null : throw Failure(path));

    public override unsafe List<DirectoryEntry> EntriesIn(string directory)
    {
        nint listing = Libc.OpenDirectory(Raw(directory));
        if (listing == 0)
        {
            throw Failure(directory);
        }

        List<DirectoryEntry> entries = [];
        for (byte* entry; (entry = Libc.ReadDirectory(listing)) != null;)
        {
            ReadOnlySpan<byte> name = MemoryMarshal.CreateReadOnlySpanFromNullTerminated(entry + Libc.EntryNameOffset);
            if (!name.SequenceEqual("."u8) && !name.SequenceEqual(".."u8))
            {
                entries.Add(new(RawText.FromBytes(name), Libc.KindOfEntry(entry)));
            }
        }

        FileException? failure = Libc.Error == 0 ? null : Failure(directory);
        _ = Libc.CloseDirectory(listing);
        return failure is null ? entries : throw failure;
    }

    public override string RealPath(string path)
    {
        Span<byte> real = stackalloc byte[LongestPath];
        return Libc.RealPath(Raw(path), real) == 0 ? path : RawText.FromBytes(real[..real.IndexOf((byte)0)]);
    }

    public override string ReadLink(string path)
    {
        Span<byte> target = stackalloc byte[LongestPath];
        int length = (int)Libc.ReadLink(Raw(path), target, target.Length);
        return length >= 0 ? RawText.FromBytes(target[..length]) : throw Failure(path);
    }

    // The mode is checked for root too, since a file without any write bit is meant to stay unchanged.
    public override bool IsWritable(string path, FileStatus status) =>
        (status.Mode & AnyWriteBit) != 0 && Libc.Access(Raw(path), mode: 2) == 0;

    public override bool CopyMetadata(Metadata metadata, OpenFile to) => PosixMetadata.Copy(metadata, (PosixFile)to);

    public override bool Replace(string from, string to)
    {
        if (Libc.Rename(Raw(from), Raw(to)) < 0)
        {
            throw Failure(to);
        }

        return true;
    }

    public override bool TryRename(string from, string to) => PosixRename.Try(from, to);

    public override void Relink(string path, string target)
    {
        FileStatus old = Libc.Status(Raw(path), followLinks: false) ?? throw Failure(path);
        TemporaryFiles.Promote(TemporaryFiles.Make(path, MakeLink), path);

        void MakeLink(string name)
        {
            if (Libc.MakeSymbolicLink(Raw(target), Raw(name)) < 0)
            {
                throw Failure(path);
            }

            _ = Libc.ChangeOwnerOfLink(Raw(name), old.Owner, old.Group);
        }
    }

    public override bool TryLink(string existing, string name) => Libc.Link(Raw(existing), Raw(name)) == 0;

    public override void Delete(string path) => _ = Libc.Unlink(Raw(path));

    public override void CreateDirectory(string path, IReadOnlyList<FileStatus> sources)
    {
        int mode = AllForAll;
        foreach (FileStatus source in sources)
        {
            mode = PosixMetadata.Within(source, mode, GroupOfNew(path));
        }

        if (Libc.MakeDirectory(Raw(path), mode) < 0 && Libc.Error != Libc.Exists)
        {
            throw Failure(path);
        }
    }

    public override void SurviveSizeLimit() => Libc.Signal(Libc.FileSizeSignal, handler: 1);

    // The runtime opens files before Main, and they take the numbers of closed streams. It marks them close-on-exec,
    // which no descriptor that came through exec can be.
    private static bool IsInherited(int descriptor) =>
        Libc.Control(descriptor, GetDescriptorFlags, 0) is >= 0 and int flags && (flags & CloseOnExec) == 0;

    private static byte[] Raw(string path) => RawText.ToTerminatedBytes(path);

    private uint? GroupOfNew(string path)
    {
        FileStatus? directory = StatusOf(Paths.DirectoryOf(path), followLinks: true);
        bool isInherited = Libc.IsMac || (directory?.Mode & SetGroupBit) != 0;
        return isInherited ? directory?.Group : Libc.EffectiveGroup();
    }
}
