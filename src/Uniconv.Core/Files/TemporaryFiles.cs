using System.Runtime.InteropServices;

namespace Uniconv.Files;

/// <summary>Names the files that are not yet in their place, and removes them when a signal ends the process.</summary>
internal static class TemporaryFiles
{
    private const string Prefix = ".uniconv-";
    private const string Suffix = ".tmp";
    private const int RandomLength = 16;

    private static readonly HashSet<string> Live = new(StringComparer.Ordinal);

    // Making a file is a reader of this lock, and the signal its writer, so no file is made after the clean-up.
    private static readonly ReaderWriterLockSlim Making = new();

    private static PosixSignalRegistration[]? _handlers;

    /// <summary>Whether a name is one of ours, such as a killed run leaves behind.</summary>
    public static bool IsTemporary(string name) =>
        name.Length == Prefix.Length + RandomLength + Suffix.Length
        && name.StartsWith(Prefix, StringComparison.Ordinal)
        && name.EndsWith(Suffix, StringComparison.Ordinal);

    /// <summary>Calls <paramref name="make"/> with a fresh name beside the target, and returns the name.</summary>
    public static string Make(string target, Action<string> make)
    {
        string path = Path.Join(Path.GetDirectoryName(target), $"{Prefix}{Random.Shared.NextInt64():x16}{Suffix}");
        Making.EnterReadLock();
        try
        {
            lock (Live)
            {
                _handlers ??= Listen();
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

    /// <summary>Puts a temporary file in its place, or removes it if that fails.</summary>
    public static void Promote(string path, string target)
    {
        Making.EnterReadLock();
        try
        {
            FileSystem.Current.Replace(path, target);
            Forget(path);
        }
        catch (FileException)
        {
            Remove(path);
            throw;
        }
        finally
        {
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

    private static void Forget(string path)
    {
        lock (Live)
        {
            Live.Remove(path);
        }
    }

    // The handlers do not cancel the signal, so the process still ends by it.
    private static PosixSignalRegistration[] Listen()
    {
        FileSystem.Current.SurviveSizeLimit();
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        return Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, _ => RemoveAllAndStop()));
    }
}
