using System.Text;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Reads the encoding that a build or an editor is told to use for the files of a folder.</summary>
internal static class ProjectSettings
{
    private const int LongestFile = 64 * 1024;

    private static readonly string[] FilesOfOwnFolder =
        [".editorconfig", "pom.xml", "build.xml", "build.gradle", "gradle.properties", "Doxyfile"];

    // Editors keep theirs in a hidden folder of the project.
    private static readonly string[] FilesOfParentFolder =
        ["org.eclipse.core.resources.prefs", "encodings.xml", "settings.json"];

    // The last is the end of Eclipse's key, encoding/<project>.
    private static readonly string[] Keys = ["encoding", "charset", "project"];
    private static readonly char[] Separators = [.. " \t\r\n=:\"',<>"];

    /// <summary>The folder that a file of settings speaks for; null for any other file.</summary>
    public static string? FolderOf(string path)
    {
        string name = Path.GetFileName(path);
        string folder = Neighbours.FolderOf(path);
        if (FilesOfParentFolder.Contains(name) && Path.GetFileName(folder).StartsWith('.'))
        {
            return Neighbours.FolderOf(folder);
        }

        return FilesOfOwnFolder.Contains(name) ? folder : null;
    }

    /// <summary>The first legacy encoding that the file sets.</summary>
    public static TextEncoding? EncodingIn(OpenFile file)
    {
        string text = Encoding.Latin1.GetString(file.Fill(new byte[LongestFile]));

        // An XML declaration is about the file itself.
        int start = text.StartsWith("<?xml", StringComparison.Ordinal) ? text.IndexOf('>') + 1 : 0;
        string[] words = text[start..].Split(Separators, StringSplitOptions.RemoveEmptyEntries);
        return words.Zip(words.Skip(1))
            .Where(pair => Array.Exists(Keys, key => pair.First.EndsWith(key, StringComparison.OrdinalIgnoreCase)))
            .Select(pair => PathHints.LegacyEncoding(pair.Second))
            .FirstOrDefault(encoding => encoding is not null);
    }
}
