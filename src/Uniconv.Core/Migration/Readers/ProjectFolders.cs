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
    /// <param name="roots">The paths to migrate. A project counts even if the user's globs leave its file out.</param>
    /// <param name="work">Reads the project files.</param>
    public ProjectFolders(ReaderRule rule, IEnumerable<string> roots, FileWork work)
    {
        IEnumerable<WalkedFile> below = new TreeWalk(isRecursive: true).FilesUnder(roots);
        IEnumerable<WalkedFile> above = roots.SelectMany(FilesAboveInWorkTree).Select(path => TreeWalk.Named(path));
        bool IsProject(WalkedFile file) => ReaderRule.HasExtension(file.Path, rule.Projects!);
        foreach (WalkedFile project in below.Concat(above).Where(IsProject))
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

    public bool Has(string path) => _named.Contains(FolderOf(path)) || FoldersAbove(path).Any(_tops.Contains);

    private static string FolderOf(string path) => Path.GetDirectoryName(Path.GetFullPath(path)) ?? "";

    private static IEnumerable<string> FoldersAbove(string path)
    {
        for (string? folder = FolderOf(path); folder?.Length > 0; folder = Path.GetDirectoryName(folder))
        {
            yield return folder;
        }
    }

    // Outside a work tree, nothing says how far up the project reaches, so only a named file's own folder counts.
    private static IEnumerable<string> FilesAboveInWorkTree(string root)
    {
        List<string> folders = [.. FoldersAbove(Directory.Exists(root) ? Path.Join(root, "any") : root)];
        int top = folders.FindIndex(folder => Path.Exists(Path.Join(folder, ".git")));
        return folders.Take(Math.Max(top, 0) + 1).Where(Directory.Exists)
            .SelectMany(folder => Directory.EnumerateFiles(folder, "*", new EnumerationOptions()));
    }

    private static string TextOf(OpenFile project)
    {
        byte[] bytes = new byte[Math.Min(project.Status.Length, LongestProject)];
        return Encoding.UTF8.GetString(project.Fill(bytes)).Replace("\0", "", StringComparison.Ordinal);
    }
}
