using System.Text;

namespace Uniconv.Files;

/// <summary>
/// Applies git's ignore rules and <c>.gitattributes</c> to a walk. Each file belongs to the nearest repository above
/// it, so a submodule's own rules apply inside it.
/// </summary>
internal sealed class GitRules
{
    // The answer takes about two kilobytes of memory for each path.
    private const int MostPathsPerQuery = 4096;

    private static readonly string[] ListIgnored =
        ["ls-files", "-z", "--others", "--ignored", "--exclude-standard", "--directory"];

    private static readonly string[] ListLineEnds = ["ls-files", "-z", "--eol"];

    private static readonly string[] CheckAttributes = ["check-attr", "-z", "--stdin", .. GitAttributes.Names];

    private readonly Dictionary<string, GitPath?> _directories = new(StringComparer.Ordinal);
    private readonly Dictionary<string, Repository> _repositories = new(StringComparer.Ordinal);

    /// <summary>Whether line ends are to change. If not, git is spared reading every file for them.</summary>
    public bool NeedsLineEnds { get; init; }

    /// <summary>Only git for macOS obeys <c>core.precomposeUnicode</c>.</summary>
    public bool IsMac { get; init; } = OperatingSystem.IsMacOS();

    /// <summary>Whether paths outside any repository are walked too.</summary>
    public bool IsOptional { get; init; }

    /// <summary>Throws if a named path is outside any repository. The walk reports a missing path.</summary>
    public void EnsureInRepository(string path)
    {
        bool isInRepository = KindOf(path) switch
        {
            FileKind.Directory => GitPathOfDirectory(path) is not null,
            FileKind.Regular => GitPathOf(path) is not null,
            _ => true,
        };
        if (!isInRepository && !IsOptional)
        {
            throw new GitException($"{path} is not in a git repository");
        }
    }

    public bool Ignores(WalkedFile entry)
    {
        GitPath? gitPath = GitPathOf(entry.Path);

        // A directory found by the walk is no symbolic link, so its real path need not be resolved name by name.
        if (entry is { Kind: FileKind.Directory, IsNamed: false } && !IsWorkTree(entry.Path))
        {
            _directories[entry.Path] = gitPath;
        }

        return gitPath is { IsIgnored: true };
    }

    /// <summary>Sets each file's <see cref="WalkedFile.Attributes"/>, with few queries.</summary>
    public List<WalkedFile> WithAttributes(List<WalkedFile> files)
    {
        Dictionary<Repository, List<(WalkedFile File, string Inside)>> byRepository = [];
        foreach (WalkedFile file in files)
        {
            if (file is { Kind: FileKind.Regular, Failure: null } && GitPathOf(file.Path) is { } gitPath)
            {
                byRepository.TryAdd(gitPath.Repository, []);
                byRepository[gitPath.Repository].Add((file, gitPath.Path));
            }
        }

        foreach ((Repository repository, List<(WalkedFile File, string Inside)> paths) in byRepository)
        {
            foreach ((WalkedFile File, string Inside)[] some in paths.Chunk(MostPathsPerQuery))
            {
                ReadAttributes(repository, some);
            }
        }

        return files;
    }

    // A submodule has a file there. Like git, this takes no directory for a repository unless it has objects.
    private static bool IsWorkTree(string directory) => KindOf(Path.Join(directory, ".git")) switch
    {
        FileKind.Directory => KindOf(Path.Join(directory, ".git", "objects")) is not null,
        var other => other is not null,
    };

    private static FileKind? KindOf(string path) => FileIdentity.TryOf(path)?.Status.Kind;

    private void ReadAttributes(Repository repository, (WalkedFile File, string Inside)[] paths)
    {
        // For each path and attribute in turn: the path, the attribute and its value.
        const int FieldsPerValue = 3;
        string[] values = new string[GitAttributes.Names.Length];
        string[] answer = Git.Run(repository.WorkTree, CheckAttributes, paths.Select(path => path.Inside));
        if (answer.Length != FieldsPerValue * values.Length * paths.Length)
        {
            throw new GitException($"git check-attr gave an answer of another form in {repository.WorkTree}");
        }

        int field = FieldsPerValue - 1;
        foreach ((WalkedFile file, string inside) in paths)
        {
            for (int i = 0; i < values.Length; i++, field += FieldsPerValue)
            {
                values[i] = answer[field];
            }

            bool IsCommittedWithCr() => NeedsLineEnds && repository.CommittedWithCr.Contains(inside);
            file.Attributes = GitAttributes.Of(values, repository.Settings, IsCommittedWithCr);
        }
    }

    private GitPath? GitPathOf(string path) =>
        GitPathOfDirectory(Paths.DirectoryOf(path))?.Below(Path.GetFileName(path));

    private GitPath? GitPathOfDirectory(string directory)
    {
        if (!_directories.TryGetValue(directory, out GitPath? gitPath))
        {
            gitPath = Locate(directory);
            _directories[directory] = gitPath;
        }

        return gitPath;
    }

    private GitPath? Locate(string directory)
    {
        string real = FileSystem.Current.RealPath(directory);
        if (!IsWorkTree(real))
        {
            bool isRoot = string.IsNullOrEmpty(Path.GetDirectoryName(real));
            return isRoot ? null : GitPathOf(real);
        }

        _repositories.TryAdd(real, new Repository(real, IsMac));
        return new(_repositories[real], "", parent: null);
    }

    // A path as git writes it: relative to the top of the work tree, with slashes.
    private sealed class GitPath(Repository repository, string path, GitPath? parent)
    {
        private bool? _isIgnored;

        public Repository Repository => repository;

        public string Path => path;

        // Git lists a directory that is ignored as a whole instead of its files.
        public bool IsIgnored =>
            _isIgnored ??= parent is not null && (parent.IsIgnored || repository.Ignored.Contains(path));

        public GitPath Below(string name)
        {
            string own = repository.AsGitSpells(name);
            return new(repository, parent is null ? own : $"{path}/{own}", this);
        }
    }

    private sealed class Repository(string workTree, bool isMac)
    {
        public string WorkTree => workTree;

        public GitSettings Settings => field ??= new(workTree);

        public HashSet<string> Ignored =>
            field ??= [.. Git.Run(workTree, ListIgnored, []).Select(path => path.TrimEnd('/'))];

        // An entry starts with the line ends in the index, and has its path after a tab.
        public HashSet<string> CommittedWithCr => field ??=
        [
            .. Git.Run(workTree, ListLineEnds, [])
                .Where(entry => entry.Split(' ', 2)[0] is "i/crlf" or "i/mixed")
                .Select(entry => entry.Split('\t', 2)[1]),
        ];

        // Git composes a name by converting it from UTF-8-MAC, and leaves one that it cannot convert.
        public string AsGitSpells(string name) => isMac && !Ascii.IsValid(name) && Settings.PrecomposesNames
            ? TextEncoding.Get("utf-8-mac").Codec.DecodeOrNull(RawText.ToBytes(name)) ?? name
            : name;
    }
}
