using EditorConfig.Core;
using Uniconv.Cli.Arguments;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>Narrows a walk by <c>--include</c> and <c>--exclude</c>, and keeps it off this run's own backups.</summary>
internal sealed class PathFilter(Settings settings)
{
    private readonly List<Glob> _includes = settings.Values(Flags.Include).ConvertAll(pattern => new Glob(pattern));
    private readonly List<Glob> _excludes = settings.Values(Flags.Exclude).ConvertAll(pattern => new Glob(pattern));
    private readonly string? _backupSuffix = settings.Value(Flags.Backup);

    public bool Admits(WalkedFile entry) =>
        !_excludes.Exists(glob => glob.Matches(entry))
        && (entry.Kind == FileKind.Directory || (!IsBackup(entry) && (_includes.Count == 0 || _includes.Exists(glob => glob.Matches(entry)))));

    private bool IsBackup(WalkedFile file) => !file.IsNamed && _backupSuffix is not null && file.Path.EndsWith(_backupSuffix, StringComparison.Ordinal);

    private sealed class Glob(string pattern)
    {
        private readonly bool _isForDirectories = pattern.EndsWith('/');
        private readonly bool _isForNames = !pattern.TrimEnd('/').Contains('/', StringComparison.Ordinal);
        private readonly GlobMatcher _matcher = GlobMatcher.Create(
            Plain(pattern).Trim('/'), new GlobMatcherOptions { Dot = true, NoComment = true, NoNegate = true, IgnoreCase = OperatingSystem.IsWindows() });

        // A pattern with a slash may be meant from the named directory or from the current one.
        public bool Matches(WalkedFile entry) =>
            (!_isForDirectories || entry.Kind == FileKind.Directory)
            && (_isForNames ? _matcher.IsMatch(Path.GetFileName(entry.Path)) : _matcher.IsMatch(Plain(entry.Relative)) || _matcher.IsMatch(Plain(entry.Path).TrimStart('/')));

        private static string Plain(string path)
        {
            path = path.Replace(Path.DirectorySeparatorChar, '/');
            return path.StartsWith("./", StringComparison.Ordinal) ? path[2..] : path;
        }
    }
}
