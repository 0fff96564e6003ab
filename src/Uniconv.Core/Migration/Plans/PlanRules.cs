using System.Text;
using Uniconv.Conversion;
using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Collects the entries of a plan, and rejects one that is wrong or disagrees with an earlier one.</summary>
internal sealed class PlanRules
{
    private const int LongestShown = 60;

    // A file's content, its name and a link's target are separate subjects. Convert stands for the content.
    private readonly Dictionary<(string Path, PlanAction Subject), (PlanEntry Entry, int Line)> _earlier = [];

    /// <summary>The entries so far, without those that repeat an earlier one.</summary>
    public List<PlanEntry> Entries { get; } = [];

    /// <summary>Checks the entries of a plan in memory.</summary>
    public static List<PlanEntry> Checked(IList<PlanEntry> entries)
    {
        var rules = new PlanRules();
        for (int index = 0; index < entries.Count; index++)
        {
            rules.Add(entries[index], line: index + 1);
        }

        return rules.Entries;
    }

    /// <summary>
    /// The form that a TO column names; null if it is not allowed. A converted file must be recognizable as such, or a
    /// replay would convert it again.
    /// </summary>
    public static Target? TargetOf(string name)
    {
        TextEncoding? encoding = KnownNames.Find(name);
        if (encoding == TextEncoding.Utf8 || encoding is { Name: "java" })
        {
            return new(encoding, Bom: KnownNames.WithBom(name) is not null);
        }

        return encoding is { UsuallyHasBom: true } ? new(encoding, Bom: true) : null;
    }

    /// <summary>One spelling for paths that differ only in <c>./</c> and in extra separators.</summary>
    public static string KeyOf(string path)
    {
        var key = new StringBuilder(path.StartsWith('/') ? "/" : "", path.Length);
        string separator = "";
        foreach (Range name in path.AsSpan().SplitAny('/', Path.DirectorySeparatorChar))
        {
            if (path.AsSpan(name) is not ("" or "."))
            {
                key.Append(separator).Append(path.AsSpan(name));
                separator = "/";
            }
        }

        return key.Equals(path.AsSpan()) ? path : key.ToString();
    }

    public static string Shown(string column) =>
        $"'{PathQuoting.EscapeControls(column.Length > LongestShown ? column[..LongestShown] + "..." : column)}'";

    /// <exception cref="PlanFormatException">The entry is wrong.</exception>
    public void Add(PlanEntry entry, int line)
    {
        if (FaultOf(entry) is { } fault)
        {
            throw new PlanFormatException(line, fault);
        }

        PlanAction subject = entry.Action is PlanAction.Rename or PlanAction.Relink ? entry.Action : PlanAction.Convert;
        (string, PlanAction) key = (KeyOf(entry.Path), subject);
        if (_earlier.TryAdd(key, (entry, line)))
        {
            Entries.Add(entry);
            return;
        }

        (PlanEntry other, int otherLine) = _earlier[key];
        if (!Agree(entry, other))
        {
            throw new PlanFormatException(line, $"this disagrees with line {otherLine} on {Shown(entry.Path)}");
        }
    }

    public static bool Agree(PlanEntry one, PlanEntry other) => one.Action == other.Action && one.Action switch
    {
        PlanAction.Keep or PlanAction.Doubt => true,
        PlanAction.Rename => one.To == other.To,
        PlanAction.Relink => one.From == other.From && one.To == other.To,
        _ => KnownNames.Find(one.From) == KnownNames.Find(other.From) && TargetOf(one.To) == TargetOf(other.To),
    };

    // The TO of a keep or a doubt is free, so that changing one word turns any line into either.
    private static string? FaultOf(PlanEntry entry)
    {
        string[] columns = [entry.From, entry.To, entry.Path];
        if (Array.Exists(columns, column => string.IsNullOrEmpty(column) || column.Contains('\0')))
        {
            return "FROM, TO and PATH can neither be empty nor have a NUL";
        }

        bool needsSource = entry.Converts || (entry.Action != PlanAction.Relink && entry.From != PlanEntry.None);
        if (needsSource && KnownNames.Find(entry.From) is null)
        {
            return $"unknown encoding {Shown(entry.From)}; uniconv --list shows all";
        }

        if (entry.Converts && TargetOf(entry.To) is null)
        {
            return $"TO must be utf-8, utf-8-bom, a form of UTF-16 or UTF-32, or java, not {Shown(entry.To)}";
        }

        bool leavesFolder = entry.Action == PlanAction.Rename && Paths.Slashed(entry.To).Contains('/');
        return leavesFolder ? $"the new name {Shown(entry.To)} has a folder; a rename stays in its own" : null;
    }
}
