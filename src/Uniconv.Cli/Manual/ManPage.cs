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
            ".SH SYNOPSIS", ".nf", .. Topics.Forms(tool).Select(form => $"{Bold(tool.Name)} {Escape(form)}"), ".fi",
            ".SH DESCRIPTION", Escape(Topics.Reading),
            ".SH OPTIONS", .. Topics.Groups(tool).SelectMany(Group),
            ".SH EXIT STATUS", .. Topics.ExitStatuses.Select(Item),
            ".SH ENVIRONMENT", .. Topics.Variables.Select(Item),
            ".SH EXAMPLES", .. Topics.Examples(tool).Select(Example),
            ".SH SEE ALSO", $".BR {other.Name} (1),", ".BR iconv (1)",
        ];
        return string.Join('\n', lines) + "\n";
    }

    private static IEnumerable<string> Group((string Title, Flag[] Flags) group) =>
        group.Flags.Select(flag => Item((flag.Synopsis, flag.Help))).Prepend($".SS {group.Title}");

    private static string Item((string Term, string Meaning) item) => $".TP\n{Bold(item.Term)}\n{Escape(item.Meaning)}";

    private static string Example((string Purpose, string Command) example) =>
        $".TP\n{Escape(example.Purpose)}:\n{Bold(example.Command)}";

    private static string Bold(string text) => $"\\fB{Escape(text)}\\fR";

    private static string Escape(string text) =>
        text.Replace("-", "\\-", StringComparison.Ordinal).Replace("'", "\\(aq", StringComparison.Ordinal);
}
