using Uniconv.Cli.Arguments;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>Narrows a walk by <c>--include</c> and <c>--exclude</c>, and keeps it off this run's backups.</summary>
internal sealed class PathFilter(Settings settings)
{
    private readonly List<Pattern> _includes = settings.Values(Flags.Include).ConvertAll(text => new Pattern(text));
    private readonly List<Pattern> _excludes = settings.Values(Flags.Exclude).ConvertAll(text => new Pattern(text));
    private readonly string? _backupSuffix = settings.Value(Flags.Backup);

    /// <summary>What to say of a walk that found no file; null if nothing narrowed it.</summary>
    public string? WhyNothingIsLeft()
    {
        Flag[] given = Array.FindAll([Flags.Include, Flags.Exclude, Flags.Git], settings.Has);
        if (given.Length == 0)
        {
            return null;
        }

        string message = $"no file is left after {string.Join(" and ", given.Select(flag => flag.Name))}";
        bool hasBareList = settings.Values(Flags.Include).Exists(text => text.Contains(',') && !text.Contains('{'));
        return hasBareList ? $"{message}; for several patterns repeat it, or write '*.{{c,h}}'" : message;
    }

    public bool Admits(WalkedFile entry)
    {
        if (AnyMatches(_excludes, entry))
        {
            return false;
        }

        bool isIncluded = _includes.Count == 0 || AnyMatches(_includes, entry);
        return entry.Kind == FileKind.Directory || (isIncluded && !IsBackup(entry));
    }

    private static bool AnyMatches(List<Pattern> patterns, WalkedFile entry)
    {
        foreach (Pattern pattern in patterns)
        {
            if (pattern.Matches(entry))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsBackup(WalkedFile file) =>
        !file.IsNamed && _backupSuffix is not null && file.Path.EndsWith(_backupSuffix, StringComparison.Ordinal);

    private sealed class Pattern(string text)
    {
        private readonly bool _isForDirectories = Plain(text).EndsWith('/');
        private readonly bool _isForNames = !Slashed(text).TrimEnd('/').Contains('/', StringComparison.Ordinal);
        private readonly Glob _glob = new(Plain(text).Trim('/'), ignoresCase: OperatingSystem.IsWindows());

        public bool Matches(WalkedFile entry)
        {
            if (_isForDirectories && entry.Kind != FileKind.Directory)
            {
                return false;
            }

            if (_isForNames)
            {
                return _glob.Matches(Path.GetFileName(entry.Path.AsSpan()));
            }

            // A pattern with a slash may be meant from the named directory or from the current one.
            return _glob.Matches(Plain(entry.Relative)) || _glob.Matches(Plain(entry.Path).TrimStart('/'));
        }

        private static string Slashed(string path) => path.Replace(Path.DirectorySeparatorChar, '/');

        private static string Plain(string path)
        {
            path = Slashed(path);
            return path.StartsWith("./", StringComparison.Ordinal) ? path[2..] : path;
        }
    }
}
