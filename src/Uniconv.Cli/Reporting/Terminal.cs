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

/// <summary>
/// Standard output and standard error, and the progress line, which is cleared before either is written.
/// </summary>
internal sealed class Terminal(Tool tool)
{
    public const int BufferLength = 16 * 1024;
    private const int LongestDelayMilliseconds = 100;

    private readonly Lock _writing = new();
    private readonly StringBuilder _buffer = new();
    private long _flushDue;
    private int _statusWidth;

    /// <summary>Whether reports are buffered until <see cref="FlushOutput"/>, to save system calls.</summary>
    public bool BuffersOutput { get; set; }

    /// <summary>The status to exit with if standard output turns out to be a closed pipe.</summary>
    public ExitStatus StatusIfClosed { get; set; }

    public Verbosity Verbosity { get; set; } = Verbosity.Normal;

    public OpenFile Input => field ??= Host.Input;

    public OpenFile Output => field ??= Host.Output;

    public OpenFile Errors => field ??= Host.Errors;

    /// <summary>Whether standard error is a terminal on which progress and a summary are wanted.</summary>
    public bool IsWatched => Verbosity != Verbosity.Quiet && Errors.IsTerminal;

    public bool ShowsColour => Output.TakesEscapes
        && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR"))
        && Environment.GetEnvironmentVariable("TERM") != "dumb";

    /// <summary>Text for a report that a person reads, in the locale's encoding.</summary>
    public static string ForLocale(string text) => RawText.FromBytes(InLocale(text));

    /// <summary>The text of a message as it is printed, or nothing if it is not wanted.</summary>
    public string Format(Severity severity, string message) => severity switch
    {
        Severity.Error => $"{tool.Name}: error: {message}\n",
        _ when Verbosity == Verbosity.Quiet => "",
        Severity.Warning => $"{tool.Name}: warning: {message}\n",
        Severity.Detail when Verbosity != Verbosity.Verbose => "",
        _ => $"{tool.Name}: {message}\n",
    };

    public void Say(Severity severity, string message) => WriteErrors(Format(severity, message));

    /// <summary>Writes a report. The bytes of file names pass as they are.</summary>
    public void WriteOutput(string text)
    {
        lock (_writing)
        {
            _buffer.Append(text);
            if (!BuffersOutput || _buffer.Length >= BufferLength || Environment.TickCount64 >= _flushDue)
            {
                FlushOutput();
            }
        }
    }

    public void FlushOutput()
    {
        lock (_writing)
        {
            if (_buffer.Length == 0)
            {
                return;
            }

            if (_statusWidth > 0 && Output.IsTerminal)
            {
                ShowStatus("");
            }

            byte[] bytes = RawText.ToBytes(_buffer.ToString());
            _buffer.Clear();
            _flushDue = Environment.TickCount64 + LongestDelayMilliseconds;
            Output.Write(bytes);
        }
    }

    public void WriteErrors(string text)
    {
        lock (_writing)
        {
            if (text.Length > 0)
            {
                ShowStatus("");
            }

            WriteToErrors(text);
        }
    }

    /// <summary>Replaces the progress line; an empty one removes it.</summary>
    public void ShowStatus(string status)
    {
        lock (_writing)
        {
            if (status.Length + _statusWidth > 0)
            {
                WriteToErrors($"\r{status.PadRight(_statusWidth)}{(status.Length == 0 ? "\r" : "")}");
                _statusWidth = status.Length;
            }
        }
    }

    private static byte[] InLocale(string text)
    {
        byte[] utf8 = Encoding.UTF8.GetBytes(text);
        bool needsLocale = !OperatingSystem.IsWindows() && !Ascii.IsValid(text);
        if (!needsLocale || Host.EncodingOfLocale(out _) is not { } locale || locale == TextEncoding.Utf8)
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
            // The failure cannot be reported anywhere, and the conversion can continue without messages.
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
