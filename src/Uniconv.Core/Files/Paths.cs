namespace Uniconv.Files;

internal static class Paths
{
    /// <summary>The path with <c>/</c> between its names on every system, as plans and globs have it.</summary>
    public static string Slashed(string path) => path.Replace(Path.DirectorySeparatorChar, '/');

    /// <summary>The absolute path. .NET's own current directory loses the bytes that are not UTF-8.</summary>
    public static string Full(string path) => Path.GetFullPath(Path.Combine(FileSystem.Current.RealPath("."), path));

    /// <summary>The directory that a path is in, which is <c>.</c> for a bare name.</summary>
    public static string DirectoryOf(string path) => Path.GetDirectoryName(path) is { Length: > 0 } named ? named : ".";
}
