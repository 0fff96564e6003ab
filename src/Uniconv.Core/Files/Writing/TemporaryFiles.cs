using System.Runtime.InteropServices;
using Uniconv.Files.Native;

namespace Uniconv.Files;

/// <summary>Keeps track of temporary files, and removes them when a signal ends the process.</summary>
internal static class TemporaryFiles
{
    private const string Prefix = ".uniconv-";
    private const string Suffix = ".tmp";
    private const int HashLength = 8;
    private const int RandomLength = 8;

    private static readonly HashSet<string> Live = new(StringComparer.Ordinal);

    // Creating a file takes the read lock and the signal handler the write lock, so no file is created after clean-up.
    private static readonly ReaderWriterLockSlim Making = new();

    private static PosixSignalRegistration[]? _handlers;
    private static bool _ownsProcess;

    // Process 1, as in a container, receives only the signals that it handles, and none of them terminates it.
    private static bool IsInit => OperatingSystem.IsLinux() && Environment.ProcessId == 1;

    /// <summary>
    /// Makes signals remove the files from now on. Only the commands call this, so that the library leaves signal
    /// handling to its host.
    /// </summary>
    public static void CleanUpOnSignals()
    {
        _ownsProcess = true;
        if (IsInit)
        {
            _handlers ??= Listen();
        }
    }

    /// <summary>Whether a name is that of a temporary file, such as a killed run leaves behind.</summary>
    public static bool IsTemporary(string name) =>
        name.Length == Prefix.Length + HashLength + RandomLength + Suffix.Length
        && name.StartsWith(Prefix, StringComparison.Ordinal)
        && name.EndsWith(Suffix, StringComparison.Ordinal);

    /// <summary>A hash that is the same in every run: FNV-1a.</summary>
    public static ulong HashOf(string name) =>
        name.Aggregate(0xCBF29CE484222325UL, (hash, character) => (hash ^ character) * 0x100000001B3UL);

    /// <summary>Removes the temporary files that a killed run has left on its way to these files.</summary>
    public static void RemoveLeftovers(IEnumerable<string> targets)
    {
        foreach (IGrouping<string, string> files in targets.GroupBy(Paths.DirectoryOf))
        {
            string directory = files.Key;
            HashSet<string> prefixes = [.. files.Select(target => PrefixFor(Path.GetFileName(target)))];
            foreach (string name in TemporaryNamesIn(directory))
            {
                if (prefixes.Contains(name[..(Prefix.Length + HashLength)]))
                {
                    FileSystem.Current.Delete(Path.Join(directory, name));
                }
            }
        }
    }

    /// <summary>Calls <paramref name="make"/> with a fresh name beside the target, and returns the name.</summary>
    public static string Make(string target, Action<string> make)
    {
        string name = $"{PrefixFor(Path.GetFileName(target))}{Random.Shared.Next():x8}{Suffix}";
        string path = Path.Join(Path.GetDirectoryName(target), name);
        Making.EnterReadLock();
        try
        {
            lock (Live)
            {
                _handlers ??= _ownsProcess ? Listen() : null;
            }

            make(path);
            lock (Live)
            {
                Live.Add(path);
            }

            return path;
        }
        finally
        {
            Making.ExitReadLock();
        }
    }

    /// <summary>Puts a temporary file in its place, or removes it if that fails. False if metadata was lost.</summary>
    public static bool Promote(string path, string target)
    {
        Making.EnterReadLock();
        try
        {
            return FileSystem.Current.Replace(path, target);
        }
        catch (FileException failure) when (!failure.LeavesOnlyCopy)
        {
            FileSystem.Current.Delete(path);
            throw;
        }
        finally
        {
            Forget(path);
            Making.ExitReadLock();
        }
    }

    public static void Remove(string path)
    {
        FileSystem.Current.Delete(path);
        Forget(path);
    }

    /// <summary>For a process that is about to end: other threads can make no file after this.</summary>
    public static void RemoveAllAndStop()
    {
        if (Making.IsWriteLockHeld)
        {
            return;
        }

        Making.EnterWriteLock();
        lock (Live)
        {
            foreach (string path in Live)
            {
                FileSystem.Current.Delete(path);
            }
        }
    }

    private static string PrefixFor(string name) => $"{Prefix}{(uint)HashOf(name):x8}";

    private static List<string> TemporaryNamesIn(string directory)
    {
        try
        {
            return [.. FileSystem.Current.EntriesIn(directory).Select(entry => entry.Name).Where(IsTemporary)];
        }
        catch (FileException)
        {
            // A directory that cannot be listed may still allow the work itself.
            return [];
        }
    }

    private static void Forget(string path)
    {
        lock (Live)
        {
            Live.Remove(path);
        }
    }

    private static PosixSignalRegistration[] Listen()
    {
        FileSystem.Current.SurviveSizeLimit();
        return
        [
            Listen(PosixSignal.SIGHUP, 1),
            Listen(PosixSignal.SIGINT, 2),
            Listen(PosixSignal.SIGQUIT, 3),
            Listen(PosixSignal.SIGTERM, 15),
        ];
    }

    // The handler does not cancel the signal, so the process still ends by it, or with the status that says so.
    private static PosixSignalRegistration Listen(PosixSignal signal, int number) =>
        PosixSignalRegistration.Create(signal, _ =>
        {
            RemoveAllAndStop();
            if (IsInit)
            {
                Libc.Exit(128 + number);
            }
        });
}
