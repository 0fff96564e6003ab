using System.Runtime.ExceptionServices;
using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>Works on several files at once, with as many threads as are useful and allowed.</summary>
internal static class Workers
{
    // Nothing here recurses far, and the usual 8 MB would count against a limit on address space.
    private const int StackSize = 1024 * 1024;

    private const int FewFiles = 8;
    private const long FewBytes = 1024 * 1024;
    private const int Most = 32;

    // The input, a second reader of it for comparison, the new file, and a backup or a directory.
    private const int OpenFilesEach = 4;

    // The standard three, the runtime's, and some that the caller may have left open.
    private const int OpenFilesBesides = 12;

    // glibc reserves a heap of 64 MB for each thread, and twice that for a moment to align it.
    private const long AddressSpaceEach = 160L * 1024 * 1024;

    /// <summary>The number of workers. For a long walk, its first files are enough to decide.</summary>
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

    /// <summary>Reduces a number of threads if the address space is limited.</summary>
    public static int ThreadsThatFit(int wanted)
    {
        // The runtime reserves most of a limited address space for its own heap.
        long spare = FileSystem.Current.Limits.AddressSpace / 4;
        return (int)Math.Clamp(spare / AddressSpaceEach, 1, wanted);
    }

    /// <summary>Processes the files in parallel, and reports them one at a time in the queue's order.</summary>
    public static void Run<T>(int count, FileQueue files, Action<T> report, Func<WalkedFile, int, T> process)
        where T : class
    {
        Dictionary<int, T> finished = [];
        int reported = 0;
        ExceptionDispatchInfo? failure = null;
        List<Thread> helpers = StartThreads(count - 1, Work);
        Work();

        // After a failure the others are not waited for, since one may be reading a pipe.
        failure?.Throw();
        helpers.ForEach(helper => helper.Join());
        failure?.Throw();

        void Work()
        {
            try
            {
                while (failure is null && files.TryTake(out WalkedFile? file, out int index))
                {
                    ReportInOrder(index, process(file, index));
                }
            }
            catch (Exception exception)
            {
                failure ??= ExceptionDispatchInfo.Capture(exception);
            }
        }

        void ReportInOrder(int index, T result)
        {
            lock (finished)
            {
                finished[index] = result;
                while (finished.Remove(reported, out T? next))
                {
                    report(next);
                    reported++;
                }
            }
        }
    }

    private static List<Thread> StartThreads(int count, ThreadStart work)
    {
        List<Thread> threads = [];
        try
        {
            while (threads.Count < count)
            {
                var thread = new Thread(work, StackSize) { IsBackground = true };
                thread.Start();
                threads.Add(thread);
            }
        }
        catch (OutOfMemoryException)
        {
            // The system allows no more threads; those that have started will do.
        }

        return threads;
    }
}
