using System.Text;
using Uniconv.Cli.Arguments;
using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv.Cli.Reporting;

/// <summary>What became of a file. The lower-case names are the values of <c>status</c> in JSON.</summary>
internal enum Verdict
{
    Converted,
    Differs,
    Unchanged,
    Skipped,
    Refused,
    Failed,
}

/// <summary>Turns what the library says about one file into messages, a report and an exit status.</summary>
internal abstract class FileReporter(string path, Settings settings, Terminal terminal) : IFileListener
{
    private HeldText? _messages;
    private HeldText? _output;
    private HeldText? _problems;
    private Action? _endProgress;
    private string? _error;
    private string? _gitCause;

    /// <summary>Whether messages wait for <see cref="Print"/>, so that many files are reported in order.</summary>
    public bool IsHeld { get; set; }

    /// <summary>The file's part in the progress line of a batch.</summary>
    public Progress.Share? Share { get; set; }

    public Verdict Verdict { get; protected set; } = Verdict.Converted;

    public ExitStatus Status { get; private set; }

    /// <summary>The heading under which a summary counts the refusal.</summary>
    public RefusalCause? Cause { get; private set; }

    /// <summary>Unknown values in <c>.editorconfig</c>. Each concerns many files, so the batch words it once.</summary>
    public (string Path, string Key, string Value)[] UnknownSettings { get; private set; } = [];

    protected Settings Settings => settings;

    protected bool IsJson { get; } = settings.Has(Flags.Json);

    protected string Path => path;

    /// <summary>The name for a person to read.</summary>
    protected string ShownName => path == "-" ? Host.InputName : Messages.Printable(path);

    /// <summary>The name in reports on standard output, which a script may use to open the file.</summary>
    protected string ReportedName => Messages.Printable(path, keepsRawBytes: true);

    /// <summary>The reading that the decision rests on; null if the file was not read.</summary>
    protected DetectionResult? Reading { get; set; }

    protected TextEncoding? From { get; set; }

    protected TextEncoding? To { get; set; }

    /// <summary>The new name of a rename, or the new target of a link.</summary>
    protected string? NewName { get; set; }

    protected long Invalid { get; set; }

    protected long Unmappable { get; set; }

    protected virtual bool PrintsSummaryAsJson => IsJson;

    public void Opened(OpenFile input, OpenFile? directOutput)
    {
        Share?.Watch(input);

        // The progress line stays away if the text could reach the same terminal, directly or through a pipe.
        bool mayShareScreen = directOutput is { IsTerminal: true } or { IsPipe: true };
        if (!settings.IsForMany && terminal.IsWatched && !input.IsTerminal && !mayShareScreen)
        {
            var progress = new Progress(terminal, () => input.CanSeek ? input.Status.Length : null, totalFiles: 1);
            _endProgress = progress.Dispose;
            input.OnRead = count => progress.Advance(count);
        }
    }

    public virtual void Decided(Decision decision)
    {
    }

    public virtual void Doubted(Decision decision)
    {
    }

    public virtual void Found(Problem problem)
    {
    }

    public void Finished(FileResult result)
    {
        Share?.Finish();
        _endProgress?.Invoke();
        Reading = result.Report?.Input ?? Reading;
        UnknownSettings = result.UnknownSettings;
        _gitCause = result.GitCause;
        if (result.Failure is { } failure)
        {
            Fail(failure);
        }
        else if (result.Skip is { } reason)
        {
            Verdict = Verdict.Skipped;
            To = settings.Mode == Mode.Check && reason == Reason.Binary ? result.Request.Target.Encoding : null;
            Say(Severity.Detail, $"skipped: {WhySkipped(reason)}");
        }
        else
        {
            Conclude(result);
            TellOfGit(result);
        }
    }

    public void Raise(ExitStatus status) => Status = status > Status ? status : Status;

    public void Say(Severity severity, string message, Place? at = null)
    {
        string name = ShownName;
        Emit(severity, at is { } place ? $"{name}:{place.Line}:{place.Column}: {message}" : $"{name}: {message}");
    }

    public void Refuse(string message, Place? at = null, RefusalCause? cause = null)
    {
        Cause = cause;
        Verdict = Verdict.Refused;
        _error = message;
        Raise(ExitStatus.Refused);
        Say(Severity.Error, message, at);
    }

    /// <summary>Adds to the <c>problems</c> of the JSON report.</summary>
    public void AddProblem(Place place, string message)
    {
        if (!IsJson)
        {
            return;
        }

        JsonLine problem = new JsonLine()
            .Add("line", place.Line)
            .Add("column", place.Column)
            .Add("offset", place.Offset)
            .Add("message", message);
        _problems?.Append(",");
        (_problems ??= new()).Append(problem.ToString());
    }

    public void Print()
    {
        if (_messages is not null)
        {
            // Both streams may go to one file, and must be in order there.
            terminal.FlushOutput();
            _messages.Release(terminal.WriteErrors);
        }

        _output?.Release(terminal.WriteOutput);
        if (PrintsSummaryAsJson)
        {
            PrintJson();
        }
    }

    /// <summary>Called for a file that was neither skipped nor unreadable.</summary>
    protected abstract void Conclude(FileResult result);

    protected void Fail(FileException failure)
    {
        Verdict = Verdict.Failed;
        _error = failure.Message;
        Raise(ExitStatus.FileError);
        Emit(Severity.Error, Messages.Of(failure));
    }

    /// <summary>Adds a line for standard output.</summary>
    protected void Report(string line) => (_output ??= new(IsHeld ? null : terminal.WriteOutput)).Append(line + "\n");

    /// <summary>Adds a line for standard output, unless that carries JSON.</summary>
    protected void ReportUnlessJson(string line)
    {
        if (!IsJson)
        {
            Report(line);
        }
    }

    /// <summary>Records how a file fails a check. The prefix is its name, with the place if it has one.</summary>
    protected void FailCheck(string prefix, string message, Place place)
    {
        Verdict = Verdict.Differs;
        Raise(ExitStatus.LossOrDoubt);
        AddProblem(place, message);
        ReportUnlessJson($"{prefix}: {message}");
    }

    protected void Emit(Severity severity, string message)
    {
        if (terminal.Format(severity, message) is not { Length: > 0 } line)
        {
            return;
        }

        if (IsHeld)
        {
            (_messages ??= new()).Append(line);
        }
        else
        {
            terminal.WriteErrors(line);
        }
    }

    private void TellOfGit(FileResult result)
    {
        if (_gitCause is not null)
        {
            Say(Severity.Detail, $"keeps its line ends because of git's {_gitCause}");
        }

        if (result.IsCorruptedByGit)
        {
            string harm = $"git's attributes make it text, and git's line-end conversion corrupts {To}";
            Say(Severity.Warning, $"{harm}; give it -text or a working-tree-encoding");
        }
    }

    private string WhySkipped(Reason reason) => reason switch
    {
        Reason.Binary => "binary",
        Reason.ExcludedByGit => $"git's attributes give it {Messages.Printable(_gitCause!)}",
        _ when !settings.UsesEditorConfig => "its .editorconfig sets no end_of_line",
        _ when !settings.UsesEditorConfigLineEnds => "its .editorconfig sets no charset",
        _ => "its .editorconfig sets no charset or end_of_line",
    };

    private void PrintJson()
    {
        JsonLine before = new JsonLine()
            .Add("path", path)
            .Add("status", Messages.Name(Verdict))
            .Add("from", From?.Name)
            .Add("to", To?.Name)
            .Add("invalid", Invalid)
            .Add("unmappable", Unmappable);
        JsonLine after = new JsonLine()
            .AddUnlessNull("error", _error)
            .AddUnlessNull("git", _gitCause)
            .AddUnlessNull("new", NewName)
            .AddEvidence(Reading);

        // The line is written at once unless it is long, so that a signal cannot leave half of it.
        var line = new StringBuilder($"{{{before.Members},\"problems\":[");
        _problems?.Release(piece =>
        {
            if (line.Append(piece).Length >= Terminal.BufferLength)
            {
                terminal.WriteOutput(line.ToString());
                line.Clear();
            }
        });
        terminal.WriteOutput($"{line}],{after.Members}}}\n");
    }
}
