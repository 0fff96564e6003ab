namespace Uniconv.Migration;

/// <summary>Words what a migration may break. Like findings share a line, to keep the list readable.</summary>
internal static class BreakageList
{
    // The other files of a line that are named. The rest are counted.
    private const int MostOtherFiles = 3;

    /// <param name="findings">The first of each likeness is shown.</param>
    public static IEnumerable<string> LinesOf(IEnumerable<Finding> findings) => findings
        .GroupBy(finding => (finding.Kind, finding.Likeness))
        .OrderBy(group => group.Key.Kind)
        .Select(group => LineOf([.. group]));

    private static string LineOf(List<Finding> alike)
    {
        Finding first = alike[0];
        string line = $"{first.Path}:{first.At.Line}:{first.At.Column}: {Describe(first)}: {first.Excerpt}";
        long more = alike.Sum(finding => finding.Count) - 1;
        if (more == 0)
        {
            return line;
        }

        List<string> others =
            [.. alike.DistinctBy(other => other.Path).Skip(1).Select(other => $"{other.Path}:{other.At.Line}")];
        string rest = others.Count > MostOtherFiles ? $" and {others.Count - MostOtherFiles} more" : "";
        string files = $"; other files: {string.Join(", ", others.Take(MostOtherFiles))}{rest}";
        return $"{line} ({more} more like it{(others.Count == 0 ? " in this file" : files)})";
    }

    private static string Describe(Finding finding) => finding.Kind switch
    {
        FindingKind.Setting => "this still sets an old encoding",
        FindingKind.Declaration => "this declares an old encoding, also for the text that it takes from other files",
        FindingKind.CharacterLiteral => "this character literal is several bytes in UTF-8",
        _ => "this backslash only doubles the 5C that ended the character before it, and is one too many in UTF-8",
    };
}
