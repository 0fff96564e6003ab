namespace Uniconv.Files;

/// <summary>Keeps a file's content under another name before it is replaced. No backup is ever overwritten.</summary>
internal static class Backups
{
    /// <summary>False if the name is taken by other content. An interrupted run may have left an equal file.</summary>
    public static bool TryKeep(string path, string backup) =>
        TryCreate(path, backup) || IsLinkTo(backup, path) || IsCopyOf(backup, path);

    /// <summary>Returns the path of the backup.</summary>
    public static string KeepNumbered(string path)
    {
        for (int number = 1; ; number++)
        {
            string backup = $"{path}.~{number}~";
            if (TryCreate(path, backup))
            {
                return backup;
            }
        }
    }

    public static bool IsLinkTo(string backup, string path) =>
        FileIdentity.Of(backup, followLinks: false) is { Status.Links: > 1 } existing
        && FileIdentity.Of(path)?.IsSameAs(existing) == true;

    private static bool TryCreate(string path, string backup)
    {
        if (FileSystem.Current.TryLink(path, backup))
        {
            return true;
        }

        if (FileSystem.Current.StatusOf(backup, followLinks: false) is not null)
        {
            return false;
        }

        using OpenFile file = FileSystem.Current.OpenToRead(path);
        using var copy = new OutputFile(backup, new FileIdentity(path, file.Status)) { KeepsEncoding = true };
        file.CopyRestTo(copy);
        new FileReplacement { Syncs = true, Date = file.Status.Modified }.Commit(copy);
        return true;
    }

    // A symbolic link to the file would have equal content too, until the file is replaced.
    private static bool IsCopyOf(string backup, string path) =>
        FileSystem.Current.StatusOf(backup, followLinks: false) is { Kind: FileKind.Regular }
        && FileIdentity.HaveEqualContent(path, backup);
}
