using System.Text;
using Uniconv.Files;

namespace Uniconv.Cli.Reporting;

/// <summary>In the order of the summary. The lower-case names are the JSON values.</summary>
internal enum Verdict
{
    Converted,
    Differs,
    Unchanged,
    Skipped,
    Refused,
    Failed,
}

/// <summary>What became of one file, and what there is to say about it.</summary>
/// <param name="path">The file, or <c>-</c>.</param>
/// <param name="terminal">Where its messages go.</param>
/// <param name="isHeld">Whether they wait for <see cref="Print"/>, so that many files are reported in order.</param>
internal sealed class Outcome(string path, Terminal terminal, bool isHeld)
{
    // Output that need not wait is still written in pieces of this size, since a file may have millions of places.
    private const int OutputPiece = 16 * 1024;

    private StringBuilder? _messages;
    private StringBuilder? _output;
    private List<string>? _problems;

    public string Path => path;

    /// <summary>The name in messages.</summary>
    public string Name => path == "-" ? Messages.StandardInput : Messages.Printable(path);

    /// <summary>Whether it will be reported as JSON, so that its problems are kept.</summary>
    public bool IsForJson { get; init; }

    public Verdict Verdict { get; set; } = Verdict.Converted;

    public ExitStatus Status { get; private set; }

    public TextEncoding? From { get; set; }

    public TextEncoding? To { get; set; }

    public long Invalid { get; set; }

    public long Unmappable { get; set; }

    /// <summary>Why it was refused, or failed.</summary>
    public string? Error { get; private set; }

    /// <summary>What the summary of many refusals counts it under.</summary>
    public RefusalCause? Cause { get; private set; }

    public void Raise(ExitStatus status) => Status = status > Status ? status : Status;

    public void Say(Severity severity, string message, Place? at = null) =>
        Emit(severity, at is { } place ? $"{Name}:{place.Line}:{place.Column}: {message}" : $"{Name}: {message}");

    public void Skip(string reason)
    {
        Verdict = Verdict.Skipped;
        if (terminal.Verbosity == Verbosity.Verbose)
        {
            Say(Severity.Detail, $"skipped: {reason}");
        }
    }

    /// <summary>Gives the verdict on a conversion that went through.</summary>
    public void Conclude(bool differs, bool isDryRun)
    {
        Verdict changed = isDryRun ? Verdict.Differs : Verdict.Converted;
        Verdict = differs ? changed : Verdict.Unchanged;
    }

    public void Refuse(string message, Place? at = null, RefusalCause? cause = null)
    {
        Cause = cause;
        Verdict = Verdict.Refused;
        Error = message;
        Raise(ExitStatus.Refused);
        Say(Severity.Error, message, at);
    }

    public void Fail(FileException failure)
    {
        Verdict = Verdict.Failed;
        Error = failure.Message;
        Raise(ExitStatus.FileError);
        Emit(Severity.Error, Messages.Of(failure));
    }

    /// <summary>Warns of what replacing a file could not keep.</summary>
    public void NoteReplacement(OutputFile output, int linksKept = 1)
    {
        string name = Messages.Printable(output.Target);
        if (output.Replaced?.Links - linksKept is > 0 and int broken)
        {
            string links = Messages.Counted(broken, "other hard link");
            Emit(Severity.Warning, $"{name}: the old content stays under {links}");
        }

        if (!output.KeptMetadata)
        {
            Emit(Severity.Warning, $"{name}: could not keep the owner, mode or attributes");
        }
    }

    /// <summary>Adds a line for standard output.</summary>
    public void Report(string line)
    {
        _output ??= new(line.Length + 1);
        _output.Append(line).Append('\n');
        if (!isHeld && !IsForJson && _output.Length >= OutputPiece)
        {
            terminal.WriteOutput(_output.ToString());
            _output.Clear();
        }
    }

    /// <summary>Reports what a check found, by default at the start of the file.</summary>
    public void Flag(string message, Place? at = null)
    {
        Place place = at ?? Place.Start;
        Verdict = Verdict.Differs;
        Raise(ExitStatus.LossOrDoubt);
        AddProblem(place, message);
        if (!IsForJson)
        {
            Report($"{Messages.Printable(path, keepsRawBytes: true)}:{place.Line}:{place.Column}: {message}");
        }
    }

    public void AddProblem(Place place, string message)
    {
        if (!IsForJson)
        {
            return;
        }

        JsonLine problem = new JsonLine()
            .Add("line", place.Line)
            .Add("column", place.Column)
            .Add("offset", place.Offset)
            .Add("message", message);
        (_problems ??= []).Add(problem.ToString());
    }

    public void ReportAsJson()
    {
        JsonLine json = new JsonLine()
            .Add("path", path)
            .Add("status", Verdict.ToString().ToLowerInvariant())
            .Add("from", From?.Name)
            .Add("to", To?.Name)
            .Add("invalid", Invalid)
            .Add("unmappable", Unmappable)
            .AddArray("problems", _problems ?? []);
        if (Error is not null)
        {
            json.Add("error", Error);
        }

        _output = null;
        Report(json.ToString());
    }

    public void Print()
    {
        if (_messages is not null)
        {
            // Both may go to one file, and must be in order there.
            terminal.FlushOutput();
            terminal.WriteErrors(_messages.ToString());
        }

        if (_output is not null)
        {
            terminal.WriteOutput(_output.ToString());
        }
    }

    private void Emit(Severity severity, string message)
    {
        if (terminal.Format(severity, message) is not { Length: > 0 } line)
        {
            return;
        }

        if (isHeld)
        {
            (_messages ??= new()).Append(line);
        }
        else
        {
            terminal.WriteErrors(line);
        }
    }
}
