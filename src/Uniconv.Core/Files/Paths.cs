namespace Uniconv.Files;

internal static class Paths
{
    /// <summary>The path with <c>/</c> between its names on every system, as plans and globs have it.</summary>
    public static string Slashed(string path) => path.Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>The directory that a path is in, which is <c>.</c> for a bare name.</summary>
    public static string DirectoryOf(string path) => Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
}
