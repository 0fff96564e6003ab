namespace Uniconv.Files.Native;

/// <summary>Renames that never replace a file, even in a race. They return false if the name is taken.</summary>
internal static class PosixRename
{
    private const int OwnerOnly = 0b111_000_000;

    public static bool Try(string from, string to)
    {
        if (Libc.RenameExclusively(Raw(from), Raw(to)) == 0)
        {
            return true;
        }

        int error = Libc.Error;
        if (error == Libc.InvalidArgument || error == Libc.NotSupported || error == Libc.NoSuchCall)
        {
            return TryInSteps(from, to);
        }

        return error == Libc.Exists ? false : throw PosixFile.Failure(from);
    }

    /// <summary>For a file system without the exclusive rename, such as NFS: it claims the name first.</summary>
    public static bool TryInSteps(string from, string to)
    {
        FileKind kind = (Libc.Status(Raw(from), followLinks: false) ?? throw PosixFile.Failure(from)).Kind;
        if (kind == FileKind.Regular && Libc.Link(Raw(from), Raw(to)) == 0)
        {
            return Finish(Libc.Unlink(Raw(from)), from, undo: () => Libc.Unlink(Raw(to)));
        }

        // An empty file or directory holds the name, and is all that the rename replaces.
        bool isDirectory = kind == FileKind.Directory;
        int made = isDirectory ? Libc.MakeDirectory(Raw(to), OwnerOnly) : CreateEmpty(to);
        if (made < 0)
        {
            return Libc.Error == Libc.Exists ? false : throw PosixFile.Failure(from);
        }

        int Undo() => isDirectory ? Libc.RemoveDirectory(Raw(to)) : Libc.Unlink(Raw(to));
        return Finish(Libc.Rename(Raw(from), Raw(to)), from, Undo);
    }

    private static int CreateEmpty(string path)
    {
        int file = Libc.Open(Raw(path), Libc.WriteOnly | Libc.CreateNew | Libc.CloseOnExecAndNoTty, mode: 0);
        return file < 0 ? file : Libc.Close(file);
    }

    private static bool Finish(int result, string path, Func<int> undo)
    {
        if (result == 0)
        {
            return true;
        }

        FileException failure = PosixFile.Failure(path);
        _ = undo();
        throw failure;
    }

    private static byte[] Raw(string path) => RawText.ToTerminatedBytes(path);
}
