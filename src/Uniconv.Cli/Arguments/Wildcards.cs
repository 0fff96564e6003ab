namespace Uniconv.Cli.Arguments;

/// <summary>Expands <c>*</c> and <c>?</c>, which Windows shells leave to the program.</summary>
internal static class Wildcards
{
    /// <summary>As in a Unix shell, a pattern that matches nothing stays as it is.</summary>
    public static List<string> Expand(string argument) =>
        HasWildcard(argument) && Matches(argument) is { Count: > 0 } matches ? matches : [argument];

    private static bool HasWildcard(string path) =>
        path.AsSpan(Path.GetPathRoot(path.AsSpan()).Length).ContainsAny('*', '?');

    private static List<string> Matches(string pattern)
    {
        string parent = Path.GetDirectoryName(pattern) ?? "";

        // On Windows, *.* also matches names without a dot.
        string names = Path.GetFileName(pattern) is "*.*" ? "*" : Path.GetFileName(pattern);
        var options = new EnumerationOptions { MatchType = MatchType.Simple, AttributesToSkip = FileAttributes.Hidden };
        List<string> matches = [];
        foreach (string directory in HasWildcard(parent) ? Matches(parent) : [parent])
        {
            string listed = directory.Length == 0 ? "." : directory;
            if (Directory.Exists(listed))
            {
                matches.AddRange(Directory.EnumerateFileSystemEntries(listed, names, options)
                    .Select(entry => Path.Join(directory, Path.GetFileName(entry)))
                    .Order(StringComparer.Ordinal));
            }
        }

        return matches;
    }
}
