using Uniconv.Cli.Arguments;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Cli.Reporting;

/// <summary>Words what a migration does with a file. A conversion that succeeds is worded like any other.</summary>
internal sealed class PlanReporter(string path, Settings settings, Terminal terminal)
    : ConversionReporter(path, settings, terminal)
{
    /// <summary>For a file that gets no entry in the plan.</summary>
    public void PassOver(DetectionResult? reading, FileException? failure)
    {
        if (failure is not null)
        {
            Fail(failure);
            return;
        }

        Reading = reading;
        From = reading!.Encoding;
        To = From is null ? null : TextEncoding.Utf8;
        Verdict = From is null ? Verdict.Skipped : Verdict.Unchanged;
        Say(Severity.Detail, From is null ? "skipped: binary" : $"unchanged: {From}");
    }

    /// <summary>Words what became of an entry, unless this reporter has done so by following its conversion.</summary>
    public void Conclude(PlanResult result, bool isWorded)
    {
        PlanEntry entry = result.Entry;
        Reading = entry.Reading ?? result.Reading;
        if (isWorded)
        {
            return;
        }

        From = result.Reading?.Encoding ?? KnownNames.Find(entry.From);
        To = entry.Converts || Settings.Mode == Mode.Migrate ? KnownNames.Find(entry.To) : null;
        NewName = entry.Action is PlanAction.Rename or PlanAction.Relink ? entry.To : null;
        string message = Messages.Printable(result.Message);
        switch (result.Status)
        {
            case PlanStatus.Failed:
                Fail(new(entry.Path, result.Message));
                break;
            case PlanStatus.Refused:
                AddProblem(result.At ?? Place.Start, message);
                bool isGuess = entry.Action == PlanAction.Doubt && From is not null && From != TextEncoding.Utf8;
                Refuse(isGuess ? $"{message} (best guess: {From})" : message, result.At);
                break;
            case PlanStatus.Kept:
                To = null;
                Verdict = Verdict.Skipped;
                Say(Severity.Detail, message.Length > 0 ? $"kept: {message}" : "kept");
                break;
            case PlanStatus.Changed:
                Verdict = Changed;
                SayChanged(entry);
                break;
            default:
                Verdict = Verdict.Unchanged;
                break;
        }
    }

    /// <summary>For a name that fails a check.</summary>
    public void FlagName(PlanEntry entry)
    {
        bool isRename = entry.Action == PlanAction.Rename;
        string finding = isRename ? $"would be {Change(entry)}" : entry.Note;
        bool isUtf8 = !RawText.HasRawBytes(System.IO.Path.GetFileName(Path));
        string message = Messages.Printable(isUtf8 ? finding : $"is not UTF-8; {finding}");
        Reading = entry.Reading;
        From = KnownNames.Find(entry.From);
        NewName = isRename ? entry.To : null;
        FailCheck(Messages.Printable(Path), message, Place.Start);
    }

    private static string Change(PlanEntry entry) => entry.Action switch
    {
        PlanAction.Rename => $"renamed to {entry.To}{(entry.Note.Length > 0 ? $" ({entry.Note})" : "")}",
        PlanAction.Relink => $"linked to {entry.To}",
        _ => "converted with its other hard link",
    };

    private void SayChanged(PlanEntry entry)
    {
        string change = Messages.Printable(Change(entry));
        if (Verdict == Verdict.Differs)
        {
            ReportUnlessJson($"{Messages.Printable(Path)}: would be {change}");
        }
        else
        {
            Say(Severity.Detail, change);
        }
    }
}
