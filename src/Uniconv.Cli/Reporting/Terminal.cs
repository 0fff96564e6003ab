using System.Text;
using Uniconv.Cli.Arguments;
using Uniconv.Files;

namespace Uniconv.Cli.Reporting;

internal enum Verbosity
{
    Quiet,
    Normal,
    Verbose,
}

/// <summary>Standard output and standard error, and the progress line that must keep out of their way.</summary>
internal sealed class Terminal(Tool tool)
{
    private readonly Lock _writing = new();
    private int _statusWidth;

    public Verbosity Verbosity { get; set; } = Verbosity.Normal;

    public OpenFile Input => field ??= FileSystem.Current.Inherited(0, Messages.StandardInput);

    public OpenFile Output => field ??= FileSystem.Current.Inherited(1, "<stdout>");

    public OpenFile Errors => field ??= FileSystem.Current.Inherited(2, "<stderr>");

    /// <summary>Whether a person is watching, and wants to be told how it goes.</summary>
    public bool IsWatched => Verbosity != Verbosity.Quiet && Errors.IsTerminal;

    /// <summary>The text of a message as it is printed, or nothing if it is not wanted.</summary>
    public string Format(Severity severity, string message) =>
        severity == Severity.Error ? $"{tool.Name}: error: {message}\n"
        : severity == Severity.Warning && Verbosity != Verbosity.Quiet ? $"{tool.Name}: warning: {message}\n"
        : (severity == Severity.Note && Verbosity != Verbosity.Quiet) || Verbosity == Verbosity.Verbose ? $"{tool.Name}: {message}\n"
        : "";

    public void Error(string? message) => WriteErrors(message is null ? "" : Format(Severity.Error, message));

    /// <summary>Writes a report. The bytes of file names pass as they are.</summary>
    public void WriteOutput(string text)
    {
        lock (_writing)
        {
            ShowStatus(text.Length > 0 && _statusWidth > 0 && Output.IsTerminal ? "" : null);
            Output.Write(RawText.ToBytes(text));
        }
    }

    public void WriteErrors(string text)
    {
        lock (_writing)
        {
            ShowStatus(text.Length > 0 ? "" : null);
            WriteToErrors(text);
        }
    }

    /// <summary>Replaces the progress line; an empty one removes it.</summary>
    public void ShowStatus(string? status)
    {
        lock (_writing)
        {
            if (status is not null && status.Length + _statusWidth > 0)
            {
                WriteToErrors($"\r{status.PadRight(_statusWidth)}{(status.Length == 0 ? "\r" : "")}");
                _statusWidth = status.Length;
            }
        }
    }

    private static byte[] InLocale(string text)
    {
        byte[] utf8 = Encoding.UTF8.GetBytes(text);
        if (OperatingSystem.IsWindows() || Ascii.IsValid(text) || LocaleEncoding.Current(out _) is not { } locale || locale == TextEncoding.Utf8)
        {
            return utf8;
        }

        using var converted = new MemoryStream();
        Transcoder.Convert(new MemoryStream(utf8), converted, new() { From = TextEncoding.Utf8, To = locale });
        return converted.ToArray();
    }

    private void WriteToErrors(string text)
    {
        try
        {
            Errors.Write(InLocale(text));
        }
        catch (FileException)
        {
            // There is nowhere left to say so, and the work itself can go on.
        }
    }
}

internal enum Severity
{
    /// <summary>Shown only with <c>-v</c>.</summary>
    Detail,
    Note,
    Warning,
    Error,
}
