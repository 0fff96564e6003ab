using System.Text.RegularExpressions;

namespace Uniconv.Tests.Library;

/// <summary>Each folder names only those below it, and no line is too long to read.</summary>
public partial class LayerTests
{
    private const int LongestLine = 120;
    private const int MostInternalTypes = 15;

    private static readonly string Core = Path.Join(Repository, "src", "Uniconv.Core");
    private static readonly string Commands = Path.Join(Repository, "src", "Uniconv.Cli");
    private static readonly string[] SharedFolders = ["Options", "Results"];

    [Theory]
    [InlineData("Data", "")]
    [InlineData("Encodings", "Data Codecs")]
    [InlineData("Codecs", "Data Encodings")]
    [InlineData("Detection", "Data Encodings Codecs")]
    [InlineData("Transforms", "Data Encodings Codecs Detection")]
    [InlineData("Conversion", "Data Encodings Codecs Detection Transforms")]
    [InlineData("Files", "Data Encodings Codecs Detection Transforms Conversion")]
    [InlineData("Decisions", "Data Encodings Codecs Detection Transforms Conversion Files")]
    [InlineData("Migration", "Data Encodings Codecs Detection Transforms Conversion Files Decisions")]
    public void AFolderNamesOnlyThoseBelowIt(string folder, string below) =>
        Sources(Path.Join(Core, folder)).SelectMany(Named).Should().BeSubsetOf([folder, .. below.Split(' ')]);

    // Every layer may name these, so they must not lead back up. Transcoder is the way in, and above all of them.
    [Fact]
    public void TheOptionsAndResultsNameOnlyTheLowestLayer() =>
        Directory.GetFiles(Core, "*.cs").Concat(SharedFolders.SelectMany(folder => Sources(Path.Join(Core, folder))))
            .Where(path => !Path.GetFileName(path).StartsWith("Transcoder", StringComparison.Ordinal))
            .SelectMany(Named).Should().BeSubsetOf(["Encodings", "Codecs"]);

    [Fact]
    public void TheCommandsNameOnlyTheUpperLayers() =>
        Sources(Commands).SelectMany(Named).Should().BeSubsetOf(["Conversion", "Files", "Decisions", "Migration"]);

    [Fact]
    public void TheCommandsNameFewInternalTypes()
    {
        Type[] internals = Array.FindAll(typeof(Transcoder).Assembly.GetTypes(), type => type.IsNotPublic);
        HashSet<string> named = [];
        foreach (string path in Sources(Commands))
        {
            string code = CommentsAndStrings().Replace(File.ReadAllText(path), "");
            HashSet<string> words = [.. TypeNames().Matches(code).Select(match => match.Value)];
            bool IsInScope(Type type) => type.Namespace == "Uniconv" || code.Contains($"using {type.Namespace};");
            named.UnionWith(internals.Where(IsInScope).Select(type => type.Name).Where(words.Contains));
        }

        named.Should().HaveCountLessThanOrEqualTo(MostInternalTypes).And.Contain("Request");
    }

    [Fact]
    public void EveryKindOfProblemHasItsPlaceInTheOrder() =>
        ProblemLog.AllKinds.Should().BeEquivalentTo(Enum.GetValues<ProblemKind>());

    [Fact]
    public void NoLineIsTooLong() =>
        Sources(Path.Join(Repository, "src")).Concat(Sources(Path.Join(Repository, "tests")))
            .Where(path => File.ReadLines(path).Any(line => line.Length > LongestLine))
            .Should().BeEmpty();

    private static IEnumerable<string> Sources(string folder) =>
        Directory.GetFiles(folder, "*.cs", SearchOption.AllDirectories)
            .Where(path => !path.Split(Path.DirectorySeparatorChar).Contains("obj"));

    private static IEnumerable<string> Named(string path) =>
        FolderNames().Matches(File.ReadAllText(path)).Select(match => match.Groups["folder"].Value)
            .Concat(UsesTranscoder(path) ? ["Transcoder"] : []);

    private static bool UsesTranscoder(string path) =>
        path.StartsWith(Core, StringComparison.Ordinal) && Path.GetDirectoryName(path) != Core
        && File.ReadAllText(path).Contains("Transcoder.", StringComparison.Ordinal);

    [GeneratedRegex("""//.*|(?<![$])"([^"\\\n]|\\.)*" """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex CommentsAndStrings();

    // A name that is neither a member of something nor being assigned to.
    [GeneratedRegex(@"(?<![\w.])[A-Z]\w+\b(?! = |:)")]
    private static partial Regex TypeNames();

    // A using, or a name that starts with the folder's.
    [GeneratedRegex("""
        \bUniconv\.(?<folder>Data|Encodings|Codecs|Detection|Transforms|Conversion|Files|Decisions|Migration)\b
        | (?<![\w.])(?<folder>Codecs|Detection|Conversion)\.[A-Z]
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex FolderNames();
}
