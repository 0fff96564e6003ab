using Uniconv.Cli.Arguments;
using Uniconv.Conversion;

namespace Uniconv.Cli.Manual;

/// <summary>Generates completion scripts. They include the encoding names, so completing starts no process.</summary>
internal static class Completions
{
    private static string Encodings => string.Join(' ', TextEncoding.All.SelectMany(NamesOf)) + " utf-8-bom locale";

    public static string Bash(Tool tool) => $$"""
        _{{tool.Name}}() {
            local encodings='{{Encodings}}'
            local word=${COMP_WORDS[COMP_CWORD]} option=${COMP_WORDS[COMP_CWORD-1]} values=
            # Bash splits --option=value into three words.
            if [[ $word == = ]]; then word=; elif [[ $option == = ]]; then option=${COMP_WORDS[COMP_CWORD-2]}; fi
            case $option in
        {{Lines(WithValues(tool), BashCase)}}
                *) [[ $word == -* ]] && values='{{Options(tool)}}' ;;
            esac
            COMPREPLY=($(compgen -W "$values" -- "$word"))
        }
        complete -o default -F _{{tool.Name}} {{tool.Name}}

        """;

    public static string Zsh(Tool tool) => $"""
        #compdef {tool.Name}
        local -a encodings=({Encodings})
        _arguments -s -S \
        {Lines(Flags.Of(tool), flag => Lines(flag.Names, name => ZshOption(flag, name)))}
            '*:file:_files'

        """;

    public static string Fish(Tool tool) => Lines(Flags.Of(tool), flag => FishOption(tool, flag)) + "\n";

    public static string PowerShell(Tool tool) => $$"""
        Register-ArgumentCompleter -Native -CommandName {{tool.Name}} -ScriptBlock {
            param($word, $command, $cursor)
            $encodings = '{{Encodings}}'
            $values = @{
        {{Lines(WithValues(tool), flag => Lines(flag.Names, name => PowerShellEntry(flag, name)))}}
            }
            $earlier = $command.CommandElements | Where-Object { $_.Extent.EndOffset -lt $cursor }
            $before = "$($earlier | Select-Object -Last 1)"
            $choices = if ($word -match '^(--[^=]+)=' -and $values.ContainsKey($Matches[1])) {
                $option = $Matches[1]
                $values[$option].Split(' ') | ForEach-Object { "$option=$_" }
            } elseif ($values.ContainsKey($before)) {
                $values[$before].Split(' ')
            } elseif ($word.StartsWith('-')) {
                '{{Options(tool)}}'.Split(' ')
            }
            $choices | Where-Object { $_ -like "$word*" } | ForEach-Object {
                [System.Management.Automation.CompletionResult]::new($_, $_, 'ParameterValue', $_)
            }
        }

        """;

    private static List<Flag> WithValues(Tool tool) => Flags.Of(tool).FindAll(flag => Values(flag, "") is not null);

    // Null where the value is a file name or free text.
    private static string? Values(Flag flag, string encodings) => flag switch
    {
        _ when flag == Flags.InEnc => encodings + " auto",
        _ when flag == Flags.OutEnc => encodings + " editorconfig same",
        _ when flag == Flags.Language => string.Join(' ', KnownNames.LanguageTags),
        { TakesEncoding: true } => encodings,
        { Choices.Length: > 0 } => string.Join(' ', flag.Choices),
        _ => null,
    };

    private static IEnumerable<string> NamesOf(TextEncoding encoding) => encoding.Aliases.Prepend(encoding.Name);

    private static string Options(Tool tool) => string.Join(' ', Flags.Of(tool).SelectMany(flag => flag.Names));

    private static string BashCase(Flag flag) =>
        $"        {string.Join('|', flag.Names)}) values=\"{Values(flag, "$encodings")}\" ;;";

    private static string ZshOption(Flag flag, string name)
    {
        if (flag.Value is null)
        {
            return $"    \"*{name}[{flag.Help}]\" \\";
        }

        string joint = name.Length > 2 ? "=" : "+";
        string action = Values(flag, "$encodings") is { } values ? $"({values})" : "_files";
        return $"    \"*{name}{joint}[{flag.Help}]:value:{action}\" \\";
    }

    private static string FishOption(Tool tool, Flag flag)
    {
        IEnumerable<string> names = flag.Names.Select(name => name.Length > 2 ? $"-l {name[2..]}" : $"-s {name[1..]}");
        string line = $"complete -c {tool.Name} {string.Join(' ', names)} -d \"{flag.Help}\"";
        if (flag.Value is null)
        {
            return line;
        }

        return Values(flag, Encodings) is { } values ? $"{line} -x -a '{values}'" : $"{line} -r";
    }

    private static string PowerShellEntry(Flag flag, string name) =>
        $"        '{name}' = \"{Values(flag, "$encodings")}\"";

    private static string Lines<T>(IEnumerable<T> items, Func<T, string> line) => string.Join('\n', items.Select(line));
}
