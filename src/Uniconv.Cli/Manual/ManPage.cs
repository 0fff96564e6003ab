using Uniconv.Cli.Arguments;

namespace Uniconv.Cli.Manual;

internal static class ManPage
{
    public static string Of(Tool tool)
    {
        Tool other = tool == Tool.Unicat ? Tool.Uniconv : Tool.Unicat;
        string[] lines =
        [
            $".TH {tool.Name.ToUpperInvariant()} 1 \"\" \"{tool.Name} {Information.Version}\" \"User Commands\"",
            ".SH NAME", $"{tool.Name} \\- {Topics.Purpose(tool)}",
            ".SH SYNOPSIS", ".nf", .. Topics.Forms(tool).Select(form => $"\\fB{tool.Name}\\fR {Escape(form)}"), ".fi",
            ".SH DESCRIPTION", Escape(Topics.Reading),
            ".SH OPTIONS",
            .. Topics.Groups(tool).SelectMany(group => group.Flags.Select(flag => Item((flag.Synopsis, flag.Help))).Prepend($".SS {group.Title}")),
            ".SH EXIT STATUS", .. Topics.ExitStatuses.Select(Item),
            ".SH ENVIRONMENT", .. Topics.Variables.Select(Item),
            ".SH EXAMPLES", .. Topics.Examples(tool).Select(example => $".TP\n{Escape(example.Purpose)}:\n\\fB{Escape(example.Command)}\\fR"),
            ".SH SEE ALSO", $".BR {other.Name} (1),", ".BR iconv (1)",
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static string Item((string Term, string Meaning) item) => $".TP\n\\fB{Escape(item.Term)}\\fR\n{Escape(item.Meaning)}";

    private static string Escape(string text) => text.Replace("-", "\\-", StringComparison.Ordinal).Replace("'", "\\(aq", StringComparison.Ordinal);
}
