using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>Filters a walk by <c>--include</c> and <c>--exclude</c>, and leaves out this run's backups.</summary>
internal sealed class PathFilter(BatchOptions batch)
{
    private readonly List<Pattern> _includes = batch.Includes.ConvertAll(text => new Pattern(text));
    private readonly List<Pattern> _excludes = batch.Excludes.ConvertAll(text => new Pattern(text));

    public bool Admits(WalkedFile entry)
    {
        bool IsIn(List<Pattern> patterns) => patterns.Exists(pattern => pattern.Matches(entry));
        bool isIncluded = entry.Kind == FileKind.Directory
            || ((_includes.Count == 0 || IsIn(_includes)) && !IsBackup(entry));
        return isIncluded && !IsIn(_excludes);
    }

    private bool IsBackup(WalkedFile file) =>
        !file.IsNamed && batch.BackupSuffix is { } suffix && file.Path.EndsWith(suffix, StringComparison.Ordinal);

    private sealed class Pattern(string text)
    {
        private readonly bool _isForDirectories = Plain(text).EndsWith('/');
        private readonly bool _isForNames = !Paths.Slashed(text).TrimEnd('/').Contains('/', StringComparison.Ordinal);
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

        private static string Plain(string path)
        {
            path = Paths.Slashed(path);
            return path.StartsWith("./", StringComparison.Ordinal) ? path[2..] : path;
        }
    }
}
