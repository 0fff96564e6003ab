using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Manual;

/// <summary>Handles the requests that convert nothing: help, version, lists and generated files.</summary>
internal static class Information
{
    public static string Version => typeof(Information).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>Prints the requested information, or returns false if none was requested.</summary>
    public static bool Show(CommandLine line, Terminal terminal)
    {
        if (line.IsEmpty && Host.IsTerminalOrNull(terminal.Input))
        {
            OpenFile screen = terminal.Input.IsTerminal ? terminal.Output : terminal.Errors;
            screen.Write(RawText.ToBytes(HelpText.Short(line.Tool, WidthOf(screen))));
            return true;
        }

        if (Requested(line, terminal) is not { } text)
        {
            return false;
        }

        terminal.WriteOutput(text);
        return true;
    }

    private static string? Requested(CommandLine line, Terminal terminal)
    {
        if (line.Has(Flags.Help))
        {
            return HelpText.Full(line.Tool, WidthOf(terminal.Output));
        }

        if (line.Has(Flags.Version))
        {
            return $"{line.Tool.Name} {Version}\n";
        }

        return line.Choice(Flags.Generate) switch
        {
            "man" => ManPage.Of(line.Tool),
            "bash" => Completions.Bash(line.Tool),
            "zsh" => Completions.Zsh(line.Tool),
            "fish" => Completions.Fish(line.Tool),
            "powershell" => Completions.PowerShell(line.Tool),
            _ => line.Has(Flags.List) || line.Has(Flags.ListNames) ? EncodingList.For(line) : null,
        };
    }

    private static int WidthOf(OpenFile screen)
    {
        int preset = int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) ? columns : 80;
        return Math.Clamp(screen.TerminalWidth ?? preset, 30, 100);
    }
}
