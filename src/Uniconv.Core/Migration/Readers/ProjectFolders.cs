using System.Text;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>
/// Tells which sources belong to a project of some kind: those under the folder of its project file, and those beside
/// any source that the project file names.
/// </summary>
internal sealed class ProjectFolders
{
    // Of a larger project file, only the start is read.
    private const int LongestProject = 4 * 1024 * 1024;

    private readonly HashSet<string> _tops = new(StringComparer.Ordinal);

    // Windows ignores the case of the paths in a project file.
    private readonly HashSet<string> _named = new(StringComparer.OrdinalIgnoreCase);

    /// <param name="rule">A rule that has projects.</param>
    /// <param name="projects">The project files of all kinds.</param>
    /// <param name="work">Reads them.</param>
    public ProjectFolders(ReaderRule rule, List<WalkedFile> projects, FileWork work)
    {
        foreach (WalkedFile project in projects.Where(file => ReaderRule.HasExtension(file.Path, rule.Projects!)))
        {
            string folder = FolderOf(project.Path);
            _tops.Add(folder);

            // The folder of an unreadable one counts all the same, and the migration reports the failure.
            string[] values = work.Read(project, TextOf, _ => "").Split(['"', '\'', '=', '\r', '\n']);
            foreach (string source in values.Where(value => ReaderRule.HasExtension(value, rule.Extensions)))
            {
                _named.Add(FolderOf(Path.Join(folder, source.Replace('\\', '/'))));
            }
        }
    }

    /// <summary>The project files in and above some paths, even those that the user's globs leave out.</summary>
    public static List<WalkedFile> ProjectFilesOf(IEnumerable<string> roots)
    {
        string extensions = string.Concat(ReaderRule.All.Select(rule => rule.Projects));
        IEnumerable<WalkedFile> below = new TreeWalk(isRecursive: true).FilesUnder(roots);
        IEnumerable<WalkedFile> above = roots.SelectMany(FoldersAboveInWorkTree).SelectMany(FilesIn);
        return [.. below.Concat(above).Where(file => ReaderRule.HasExtension(file.Path, extensions))];
    }

    public bool Has(string path) => _named.Contains(FolderOf(path)) || FoldersAbove(path).Any(_tops.Contains);

    private static string FolderOf(string path) => Path.GetDirectoryName(Paths.Full(path)) ?? "";

    private static IEnumerable<string> FoldersAbove(string path)
    {
        for (string? folder = FolderOf(path); folder?.Length > 0; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    // Outside a work tree, nothing says how far up the project reaches, so only a named file's own folder counts.
    private static IEnumerable<string> FoldersAboveInWorkTree(string root)
    {
        bool isFolder = TreeWalk.Named(root).Kind == FileKind.Directory;
        List<string> folders = [.. FoldersAbove(isFolder ? Path.Join(root, "any") : root)];
        int top = folders.FindIndex(folder => Host.Exists(Path.Join(folder, ".git")));
        return folders.Take(Math.Max(top, 0) + 1);
    }

    private static IEnumerable<WalkedFile> FilesIn(string folder) =>
        new TreeWalk(isRecursive: true) { Filter = entry => entry.Kind != FileKind.Directory }.FilesUnder([folder]);

    private static string TextOf(OpenFile project)
    {
        byte[] bytes = new byte[Math.Min(project.Status.Length, LongestProject)];
        return Encoding.UTF8.GetString(project.Fill(bytes)).Replace("\0", "", StringComparison.Ordinal);
    }
}
