using Uniconv.Cli.Arguments;
using Uniconv.Detection.Statistics;

namespace Uniconv.Cli.Manual;

/// <summary>Completion scripts. Each has the encodings' names in it, so completing starts no process.</summary>
internal static class Completions
{
    private static string Encodings =>
        string.Join(' ', TextEncoding.All.SelectMany(encoding => encoding.Aliases.Prepend(encoding.Name)).Concat(["utf-8-bom", "locale"]));

    public static string Bash(Tool tool) => $$"""
        _{{tool.Name}}() {
            local encodings='{{Encodings}}'
            local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD-1]} values=
            # Bash splits --option=value into three words.
            if [[ $word == = ]]; then word=; elif [[ $option == = ]]; then option=${COMP_WORDS[COMP_CWORD-2]}; fi
            case $option in
        {{Lines(WithValues(tool), flag => $"        {string.Join('|', flag.Names)}) values=\"{Values(flag, "$encodings")}\" ;;")}}
                *) [[ $word == -* ]] && values='{{string.Join(' ', Flags.Of(tool).SelectMany(flag => flag.Names))}}' ;;
            esac
            COMPREPLY=($(compgen -W "$values" -- "$word"))
        }
        complete -o default -F _{{tool.Name}} {{tool.Name}}

        """;

    public static string Zsh(Tool tool) => $"""
        #compdef {tool.Name}
        local -a encodings=({Encodings})
        _arguments -s -S \
        {Lines(Flags.Of(tool), flag => Lines(flag.Names, name => $"    \"*{name}{(flag.Value is null ? "" : name.Length > 2 ? "=" : "+")}[{flag.Help}]{ZshValue(flag)}\" \\"))}
            '*:file:_files'

        """;

    public static string Fish(Tool tool) => Lines(Flags.Of(tool), flag =>
        $"complete -c {tool.Name} {string.Join(' ', flag.Names.Select(name => name.Length > 2 ? $"-l {name[2..]}" : $"-s {name[1..]}"))} -d \"{flag.Help}\""
        + (flag.Value is null ? "" : Values(flag, Encodings) is { } values ? $" -x -a '{values}'" : " -r")) + "\n";

    public static string PowerShell(Tool tool) => $$"""
        Register-ArgumentCompleter -Native -CommandName {{tool.Name}} -ScriptBlock {
            param($word, $command, $cursor)
            $encodings = '{{Encodings}}'
            $values = @{
        {{Lines(WithValues(tool), flag => Lines(flag.Names, name => $"        '{name}' = \"{Values(flag, "$encodings")}\""))}}
            }
            $before = "$($command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor } | Select-Object -Last 1)"
            $choices = if ($word -match '^(--[^=]+)=' -and $values.ContainsKey($Matches[1])) {
                $option = $Matches[1]
                $values[$option].Split(' ') | ForEach-Object { "$option=$_" }
            } elseif ($values.ContainsKey($before)) {
                $values[$before].Split(' ')
            } elseif ($word.StartsWith('-')) {
                '{{string.Join(' ', Flags.Of(tool).SelectMany(flag => flag.Names))}}'.Split(' ')
            }
            $choices | Where-Object { $_ -like "$word*" } | ForEach-Object {
                [System.Management.Automation.CompletionResult]::new($_, $_, 'ParameterValue', $_)
            }
        }

        """;

    private static List<Flag> WithValues(Tool tool) => Flags.Of(tool).FindAll(flag => Values(flag, "") is not null);

    // Null where the value is a file name or free text.
    private static string? Values(Flag flag, string encodings) =>
        flag.TakesEncoding ? encodings + (flag == Flags.InEnc ? " auto" : flag == Flags.OutEnc ? " editorconfig" : "")
        : flag == Flags.Language ? string.Join(' ', Languages.Tags)
        : flag.Choices.Length > 0 ? string.Join(' ', flag.Choices)
        : null;

    private static string ZshValue(Flag flag) => flag.Value is null ? "" : Values(flag, "$encodings") is { } values ? $":value:({values})" : ":value:_files";

    private static string Lines<T>(IEnumerable<T> items, Func<T, string> line) => string.Join('\n', items.Select(line));
}
