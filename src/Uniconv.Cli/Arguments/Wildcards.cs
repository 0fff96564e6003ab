namespace Uniconv.Cli.Arguments;

/// <summary>Expands <c>*</c> and <c>?</c>, which Windows shells leave to the program.</summary>
internal static class Wildcards
{
    /// <summary>As in a Unix shell, a pattern that matches nothing stays as it is.</summary>
    public static List<string> Expand(List<string> arguments) =>
        [.. arguments.SelectMany(argument => HasWildcard(argument) && Matches(argument).ToList() is { Count: > 0 } matches ? matches : [argument])];

    private static bool HasWildcard(string path) => path.AsSpan(Path.GetPathRoot(path.AsSpan()).Length).ContainsAny('*', '?');

    private static IEnumerable<string> Matches(string pattern)
    {
        string parent = Path.GetDirectoryName(pattern) ?? "";
        var options = new EnumerationOptions { MatchType = MatchType.Simple, AttributesToSkip = FileAttributes.Hidden };
        return (HasWildcard(parent) ? Matches(parent) : [parent])
            .Where(directory => directory.Length == 0 || Directory.Exists(directory))
            .SelectMany(directory => Directory.EnumerateFileSystemEntries(directory.Length == 0 ? "." : directory, Path.GetFileName(pattern), options)
                .Select(entry => Path.Join(directory, Path.GetFileName(entry)))
                .Order(StringComparer.Ordinal));
    }
}
