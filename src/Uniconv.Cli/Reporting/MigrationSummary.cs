namespace Uniconv.Cli.Reporting;

/// <summary>Counts the files of a migration by what became of them and by encoding.</summary>
/// <param name="isDone">Whether files were written, and not only planned or tried.</param>
internal sealed class MigrationSummary(bool isDone)
{
    private readonly Dictionary<(Row Kind, string Text), int> _counts = [];

    // In the order of the summary.
    private enum Row
    {
        Changed,
        Kept,
        Doubt,
        Refused,
        Failed,
        Unchanged,
        Binary,
    }

    public int Files { get; private set; }

    public int Doubts { get; private set; }

    public void AddPassedOver(DetectionResult? reading) => Count(reading switch
    {
        null => (Row.Failed, "failed"),
        { Encoding: null } => (Row.Binary, "binary"),
        _ => (Row.Unchanged, "already ASCII or UTF-8"),
    });

    public void Add(PlanEntry entry, PlanStatus status)
    {
        Doubts += entry.Action == PlanAction.Doubt ? 1 : 0;
        string from = TextEncoding.Find(entry.From)?.Name ?? entry.From;
        Count((entry.Action, status) switch
        {
            (_, PlanStatus.Failed) => (Row.Failed, "failed"),
            (PlanAction.Keep, _) => (Row.Kept, $"{Verb("keep", "kept")} in {from}"),
            (PlanAction.Doubt, _) => (Row.Doubt, "in doubt"),
            (_, PlanStatus.Refused) => (Row.Refused, "refused"),
            (_, PlanStatus.Unchanged) => (Row.Unchanged, "already as planned"),
            (PlanAction.Convert, _) => (Row.Changed, $"{Verb("convert", "converted")} from {from}"),
            (PlanAction.Repair, _) => (Row.Changed, $"{Verb("repair", "repaired")} from {from}"),
            (PlanAction.Rename, _) => (Row.Changed, $"{Verb("rename", "renamed")} from {from}"),
            _ => (Row.Changed, Verb("relink", "relinked")),
        });
    }

    public string Describe(string thing)
    {
        int width = $"{Files}".Length;
        IEnumerable<string> rows = _counts
            .OrderBy(row => row.Key.Kind).ThenByDescending(row => row.Value)
            .Select(row => $"\n  {$"{row.Value}".PadLeft(width)}  {Messages.Printable(row.Key.Text)}");
        return $"{Messages.Counted(Files, thing)}{(Files > 0 ? ":" : "")}{string.Concat(rows)}";
    }

    private string Verb(string planned, string done) => isDone ? done : $"to {planned}";

    private void Count((Row Kind, string Text) row)
    {
        _counts[row] = _counts.GetValueOrDefault(row) + 1;
        Files++;
    }
}
