using System.Collections.Concurrent;
using Uniconv.Conversion;
using Uniconv.Decisions;
using Uniconv.Detection.Declared;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Fits a plan to the programs that read the tree, and lists what may break all the same.</summary>
/// <param name="roots">The paths to migrate.</param>
/// <param name="work">Makes the pass over the files.</param>
internal sealed class ReaderReview(IEnumerable<string> roots, FileWork work)
{
    // The declaration of such a file matters only if a file of the kind that it includes is converted.
    private static readonly (string Includer, string Included)[] Inclusions =
        [(" .rc ", " .rc2 "), (" .tex .sty .cls ", " .tex .bib ")];

    private readonly ConcurrentDictionary<ReaderRule, ProjectFolders> _projects = [];

    private List<WalkedFile> ProjectFiles => field ??= ProjectFolders.ProjectFilesOf(roots);

    /// <summary>Changes the entries where a reader needs that, and returns the lines of the list.</summary>
    public List<string> Review(List<PlanEntry> entries, List<JudgedFile> files)
    {
        foreach (PlanEntry entry in entries.Where(entry => entry.Action != PlanAction.Keep))
        {
            if (RuleFor(entry) is { To: null } rule)
            {
                entry.Keep(rule.Reason);
            }
        }

        if (entries.TrueForAll(entry => entry.Action == PlanAction.Keep))
        {
            return [];
        }

        Dictionary<string, PlanEntry> byPath = entries.ToDictionary(entry => entry.Path, StringComparer.Ordinal);
        PlanEntry? EntryOf(JudgedFile file) => byPath.GetValueOrDefault(Paths.Slashed(file.File.Path));
        List<Finding> findings = [];
        work.Run(
            files.FindAll(file => file.Findings.Length > 0 || EntryOf(file) is not null),
            file => file.File,
            file => EntryOf(file) is { } entry ? Inspect(file.File, entry) : [.. file.Findings],
            findings.AddRange);

        List<TextEncoding> old = [.. entries.Where(entry => entry.Converts).Select(SourceOf).Distinct()];
        old.RemoveAll(encoding => encoding.IsUnicode && encoding.Name != "gb18030");
        bool IsOld(TextEncoding named) => old.Exists(encoding => ReaderNames.AreConfused(named, encoding));
        findings.RemoveAll(finding => finding.Encoding is { } named && !IsOld(named));
        foreach ((string includer, string included) in Inclusions)
        {
            if (!entries.Exists(entry => entry.Converts && ReaderRule.HasExtension(entry.Path, included)))
            {
                findings.RemoveAll(finding =>
                    finding.Kind == FindingKind.Declaration && ReaderRule.HasExtension(finding.Path, includer));
            }
        }

        // Of like findings, one in a file that is itself converted is the likeliest to matter.
        return [.. BreakageList.LinesOf(findings.OrderBy(finding => !byPath.ContainsKey(finding.Path)))];
    }

    private static TextEncoding SourceOf(PlanEntry entry) => KnownNames.Find(entry.From)!;

    // A file that is UTF-8 already, and only gets repaired, has a reader that takes it as it is.
    private static bool IsUtf8(PlanEntry entry) => entry.Reading?.Encoding == TextEncoding.Utf8;

    private static void AddNote(PlanEntry entry, string note) =>
        entry.Note = $"{entry.Note}; {note}".TrimStart(';', ' ');

    private static void Doubt(PlanEntry entry, long line, string reason)
    {
        entry.Action = PlanAction.Doubt;
        AddNote(entry, $"line {line}: {reason}");
    }

    private ReaderRule? RuleFor(PlanEntry entry) => IsUtf8(entry) ? null : Array.Find(
        ReaderRule.All,
        rule => ReaderRule.HasExtension(entry.Path, rule.Extensions)
            && (!rule.IsOnlyForUtf16 || SourceOf(entry).Family == "utf16")
            && (rule.Projects is null || _projects.GetOrAdd(rule, _ => new(rule, ProjectFiles, work)).Has(entry.Path)));

    // Gives the entry its reader's form, and returns the findings that are for the list.
    private List<Finding> Inspect(WalkedFile file, PlanEntry entry)
    {
        TextEncoding from = SourceOf(entry);
        bool stays = entry.Action == PlanAction.Keep;
        using var inspection = new Inspection(Paths.Slashed(file.Path), stays ? null : from);
        bool InspectAndTestForPragma(OpenFile input)
        {
            Request decoding = Request.Of(new() { From = from, To = TextEncoding.Utf8 });
            new Applier(decoding, listener: null, work.Cancellation).Convert(input, inspection);
            return !stays && ResourceScript.FirstLineFor(entry, input) is not null;
        }

        // The file could be read a moment ago. Applying its entry reports a failure.
        bool getsPragma = work.Read(file, InspectAndTestForPragma, _ => false);
        List<Finding> findings = inspection.Finish();
        if (stays)
        {
            findings.RemoveAll(finding => finding.Encoding?.Name == entry.From);
        }
        else
        {
            Fit(entry, inspection, getsPragma);
        }

        return findings;
    }

    private void Fit(PlanEntry entry, Inspection text, bool getsPragma)
    {
        // A BOM would keep the script from running, and the PowerShell of Unix needs none.
        if (RuleFor(entry) is { To: { } to } rule && !(rule.AddsBom && text.StartsWithShebang))
        {
            entry.To = to;
            AddNote(entry, rule.Reason);
        }

        if (getsPragma)
        {
            AddNote(entry, $"the resource compiler needs {ResourceScript.Pragma}");
        }

        if (text.SerializedLine is { } serialized)
        {
            Doubt(entry, serialized, "serialized PHP, whose lengths count bytes");
        }
        else if (entry.To == ReaderRule.Escapes && text.BackslashLine is { } backslash)
        {
            Doubt(entry, backslash, "a backslash would undo the escape of the character after it");
        }
    }
}
