namespace Uniconv.Files;

/// <summary>Makes the other names of a replaced file follow it; otherwise they would keep the old text.</summary>
internal static class HardLinks
{
    /// <summary>Returns how many names were linked to the new file.</summary>
    /// <param name="replaced">The path of the new file.</param>
    /// <param name="old">The file that it replaced.</param>
    /// <param name="otherNames">Paths that were proved to lead to the old file, with their status at that time.</param>
    public static int Follow(string replaced, FileStatus old, IEnumerable<FileIdentity> otherNames)
    {
        if (old.Links < 2)
        {
            return 0;
        }

        HashSet<string> linked = [FileSystem.Current.RealPath(replaced)];
        foreach (FileIdentity other in otherNames)
        {
            bool hasNamesLeft = linked.Count < old.Links;
            if (hasNamesLeft && IsAsProved(other) && linked.Add(other.RealPath))
            {
                string name = OutputFile.FollowLinks(other.Path);
                string link = TemporaryFiles.Make(name, temporary => Link(replaced, temporary, name));
                TemporaryFiles.Promote(link, name);
            }
        }

        return linked.Count - 1;
    }

    // Replacing the first name has moved the time of change, and a backup may have restored the link count.
    private static bool IsAsProved(FileIdentity file) =>
        FileSystem.Current.StatusOf(file.Path, followLinks: true) is { } now
        && now.IsUnchangedSince(file.Status with { Changed = now.Changed });

    private static void Link(string existing, string temporary, string name)
    {
        if (!FileSystem.Current.TryLink(existing, temporary))
        {
            throw new FileException(name, "could not be linked to its converted content; run again to convert it");
        }
    }
}
