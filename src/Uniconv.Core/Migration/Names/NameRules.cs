using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Which new names are allowed. Planning and applying both ask, since a plan may have been edited.</summary>
internal static class NameRules
{
    // In bytes on Linux, and in UTF-16 code units on Windows and macOS.
    private const int LongestName = 255;

    private static readonly char[] Forbidden = Path.GetInvalidFileNameChars();

    /// <summary>Why no file may be given this name; null if one may.</summary>
    public static string? FaultOf(string name)
    {
        int length = OperatingSystem.IsLinux() ? RawText.ToBytes(name).Length : name.Length;
        return name switch
        {
            "" => "the new name would be empty",
            "." or ".." => $"the new name would be '{name}'",
            _ when length > LongestName => $"the new name would be too long: {length}, where {LongestName} fit",
            _ when name.IndexOfAny(Forbidden) is >= 0 and int at => $"the new name '{name}' would have a '{name[at]}'",
            _ => null,
        };
    }

    public static string Taken(string name) => $"the new name '{name}' is another file's";

    /// <summary>Whether no other file has the new path, as far as that can be told beforehand.</summary>
    public static bool IsFree(string path, string oldPath)
    {
        try
        {
            FileStatus? holder = FileSystem.Current.StatusOf(path, followLinks: false);
            if (holder is null)
            {
                return true;
            }

            // A file system that ignores case or normalization finds the file under both names, and lists only one.
            bool IsListed() => NamesIn(Path.GetDirectoryName(path)!).Contains(Path.GetFileName(path));
            return holder.Value.Id == FileSystem.Current.StatusOf(oldPath, followLinks: false)?.Id
                && (holder.Value is { Links: 1, Id.IsPlaceholder: false } || !IsListed());
        }
        catch (FileException)
        {
            // The rename meets the same failure, and reports it.
            return true;
        }
    }

    public static HashSet<string> NamesIn(string folder) =>
        [.. FileSystem.Current.EntriesIn(folder).Select(entry => entry.Name)];
}
