using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Manual;

/// <summary>The requests that convert nothing: help, version, lists and generated files.</summary>
internal static class Information
{
    public static string Version => typeof(Information).Assembly.GetName().Version?.ToString(3) ?? "";

    /// <summary>False if the command line is no such request.</summary>
    public static bool Show(CommandLine line, Terminal terminal)
    {
        if (line.IsEmpty && terminal.Input.Status.Kind == FileKind.CharacterDevice && (terminal.Input.IsTerminal || IsNullDevice(terminal.Input)))
        {
            OpenFile screen = terminal.Input.IsTerminal ? terminal.Output : terminal.Errors;
            screen.Write(RawText.ToBytes(HelpText.Short(line.Tool, WidthOf(screen))));
            return true;
        }

        string? text = line.Has(Flags.Help) ? HelpText.Full(line.Tool, WidthOf(terminal.Output))
            : line.Has(Flags.Version) ? $"{line.Tool.Name} {Version}\n"
            : line.Has(Flags.Generate) ? Generated(line.Tool, Flags.Generate.Choices[line.Choice(Flags.Generate) ?? 0])
            : line.Has(Flags.List) || line.Has(Flags.ListNames) ? EncodingList(line)
            : null;
        if (text is not null)
        {
            terminal.WriteOutput(text);
        }

        return text is not null;
    }

    private static bool IsNullDevice(OpenFile file) => OperatingSystem.IsWindows() || FileSystem.Current.StatusOf("/dev/null", followLinks: true)?.Id == file.Status.Id;

    private static int WidthOf(OpenFile screen) =>
        Math.Clamp(screen.TerminalWidth ?? (int.TryParse(Environment.GetEnvironmentVariable("COLUMNS"), out int columns) ? columns : 80), 30, 100);

    private static string Generated(Tool tool, string kind) => kind switch
    {
        "man" => ManPage.Of(tool),
        "bash" => Completions.Bash(tool),
        "zsh" => Completions.Zsh(tool),
        "fish" => Completions.Fish(tool),
        _ => Completions.PowerShell(tool),
    };

    private static string EncodingList(CommandLine line) => string.Concat(TextEncoding.All.Select(encoding =>
        line.Has(Flags.Json) ? $"{new JsonLine().Add("name", encoding.Name).Add("codePage", encoding.CodePage).Add("description", encoding.Description).AddArray("aliases", encoding.Aliases.Select(JsonLine.Quote))}\n"
        : line.IsIconv ? string.Concat(encoding.Aliases.Prepend(encoding.Name).Select(name => $"{name.ToUpperInvariant()}//\n"))
        : $"{encoding.Name,-17} {encoding.Description}{(encoding.Aliases.Count == 0 ? "" : $"; also {string.Join(", ", encoding.Aliases)}")}\n"));
}
