using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>How many files to work on at once.</summary>
internal static class Workers
{
    /// <summary>Nothing here recurses far, and the usual 8 MB would count against a limit on address space.</summary>
    public const int StackSize = 1024 * 1024;

    private const int FewFiles = 8;
    private const long FewBytes = 1024 * 1024;
    private const int Most = 32;

    // An input, the same again to compare with, the new file, and a backup or a directory.
    private const int OpenFilesEach = 4;

    // The standard three, the runtime's, and some that the caller may have left open.
    private const int OpenFilesBesides = 12;

    // glibc reserves a heap of 64 MB for each thread, and twice that for a moment to align it.
    private const long AddressSpaceEach = 160L * 1024 * 1024;

    /// <summary>Of a long walk, the start is enough to tell.</summary>
    public static int For(List<WalkedFile> files, int wanted)
    {
        if (files.Count <= FewFiles && (files.Count <= 1 || files.Sum(file => file.Length) < FewBytes))
        {
            return 1;
        }

        ProcessLimits limits = FileSystem.Current.Limits;
        long byOpenFiles = (limits.OpenFiles - OpenFilesBesides) / OpenFilesEach;
        int useful = Math.Min(Math.Min(files.Count, Most), wanted);
        return ThreadsThatFit((int)Math.Clamp(byOpenFiles, 1, useful));
    }

    /// <summary>Fewer than are wanted, if the address space is limited.</summary>
    public static int ThreadsThatFit(int wanted)
    {
        // The runtime reserves most of a limited address space for its own heap.
        long spare = FileSystem.Current.Limits.AddressSpace / 4;
        return (int)Math.Clamp(spare / AddressSpaceEach, 1, wanted);
    }
}
