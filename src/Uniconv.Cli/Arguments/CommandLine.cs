using System.CommandLine;
using System.CommandLine.Parsing;
using Uniconv.Cli.Reporting;

namespace Uniconv.Cli.Arguments;

/// <summary>
/// The options and file names that were typed. System.CommandLine parses them, after a pass that spells each
/// option in one way: left alone, it takes an unknown option for a file, and the next file for an empty value.
/// </summary>
internal sealed class CommandLine(Tool tool, string[] arguments, string startedAs)
{
    // No argument can hold a NUL, so a value behind one is never taken for an option or for the command's name.
    private const string Shield = "\0";

    private readonly List<Flag> _known = Flags.Of(tool);
    private readonly Dictionary<Flag, Option> _given = [];
    private ParseResult? _result;

    public Tool Tool => tool;

    public bool IsEmpty => arguments.Length == 0;

    /// <summary>Whether iconv's conventions apply.</summary>
    public bool IsIconv { get; private set; } = tool == Tool.Uniconv && Path.GetFileNameWithoutExtension(startedAs) == "iconv";

    public IEnumerable<Flag> Given => _given.Keys;

    public List<string> Files { get; private set; } = [];

    /// <summary>Whether one argument became several file names.</summary>
    public bool HasExpandedWildcard { get; private set; }

    public void Parse()
    {
        var files = new Argument<string[]>("files");
        var command = new Command(tool.Name) { files };
        List<string> tokens = Respell();
        foreach (Option option in _given.Values)
        {
            command.Options.Add(option);
        }

        _result = command.Parse(tokens, new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null });
        if (_result.Errors is [{ } error, ..])
        {
            throw new UsageException(error.Message);
        }

        List<string> typed = Unshield(_result.GetResult(files));
        Files = OperatingSystem.IsWindows() ? Wildcards.Expand(typed) : typed;
        HasExpandedWildcard = Files.Count > typed.Count;
    }

    public bool Has(Flag flag) => _given.ContainsKey(flag);

    public List<string> Values(Flag flag) => _given.TryGetValue(flag, out Option? option) ? Unshield(_result?.GetResult(option)) : [];

    /// <summary>The last value wins.</summary>
    public string? Value(Flag flag) => Values(flag) is [.., string last] ? last : null;

    /// <summary>The index of the value among the flag's choices.</summary>
    public int? Choice(Flag flag) => Value(flag) is not { } value ? null
        : Array.IndexOf(flag.Choices, value.ToLowerInvariant()) is >= 0 and int index ? index
        : throw new UsageException($"{flag.Name} takes {Messages.Alternatives(flag.Choices)}, not {Messages.Quoted(value)}");

    private static List<string> Unshield(SymbolResult? result)
    {
        List<string> values = [];
        for (int i = 0; i < result?.Tokens.Count; i++)
        {
            values.Add(result.Tokens[i].Value[Shield.Length..]);
        }

        return values;
    }

    private List<string> Respell()
    {
        List<string> tokens = [];
        UsageException? firstError = null;
        bool optionsEnded = false;
        for (int i = 0; i < arguments.Length; i++)
        {
            string argument = arguments[i];
            if (optionsEnded || argument is not ['-', _, ..])
            {
                tokens.Add(Shield + argument);
            }
            else if (argument == "--")
            {
                optionsEnded = true;
            }
            else if (argument[1] == '-')
            {
                string[] nameAndValue = argument.Split('=', 2);
                Take(nameAndValue[0], Find(nameAndValue[0]), nameAndValue.Length > 1 ? nameAndValue[1] : null, ref i);
            }
            else if (argument.Length > 3 && Find("-" + argument.Split('=')[0]) is not null)
            {
                // Read as a bundle, -out-enc=x would be iconv's -o with a file name.
                Take(argument.Split('=')[0], null, null, ref i);
            }
            else
            {
                // A bundle like -cs or -futf8 ends at the first letter that takes a value.
                for (int at = 1; at < argument.Length; at++)
                {
                    Flag? flag = Find($"-{argument[at]}");
                    Take(flag is null ? argument : $"-{argument[at]}", flag, flag?.Value is not null && at + 1 < argument.Length ? argument[(at + 1)..] : null, ref i);
                    at = flag is { Value: null } ? at : argument.Length;
                }
            }
        }

        return firstError is null ? tokens : throw firstError;

        // Errors wait for the end, since a later option may still select iconv's exit status.
        void Take(string typed, Flag? flag, string? value, ref int i)
        {
            value ??= flag?.Value is not null && i + 1 < arguments.Length ? arguments[++i] : null;
            if (flag is null || (flag.Value is null) != (value is null))
            {
                firstError ??= new UsageException(flag is null ? Unknown(typed) : value is null ? $"{typed} needs a value: {flag.Synopsis}" : $"{typed} takes no value");
                return;
            }

            IsIconv |= flag.Modes == Mode.Iconv;
            _given.TryAdd(flag, flag.Value is null ? new Option<bool>(flag.Name) { Arity = ArgumentArity.Zero } : new Option<string[]>(flag.Name));
            tokens.AddRange(value is null ? [flag.Name] : [flag.Name, Shield + value]);
        }
    }

    // Like iconv, its long options may be shortened: --from and --to are common in scripts.
    private Flag? Find(string name) => _known.Find(flag => flag.IsCalled(name))
        ?? _known.Find(flag => flag.Modes == Mode.Iconv && name.Length > 3 && name != "--out" && flag.Name.StartsWith(name, StringComparison.Ordinal));

    private string Unknown(string name)
    {
        string advice = Flags.Of(Tool.Uniconv).Exists(flag => flag.IsCalled(name)) ? "it is one of uniconv's"
            : Suggestions.Nearest(name, _known.SelectMany(flag => flag.Names).Where(known => known.Length > 2)) is [string nearest, ..] ? $"did you mean {nearest}?"
            : $"see {tool.Name} --help, or put -- before a file of this name";
        return $"unknown option {Messages.Quoted(name)}; {advice}";
    }
}
