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
    private readonly List<string> _tokens = [];
    private ParseResult? _result;
    private int _next;

    // Errors wait for the end, since a later option may still select iconv's exit status.
    private string? _firstError;

    public Tool Tool => tool;

    public bool IsEmpty => arguments.Length == 0;

    /// <summary>Whether iconv's conventions apply.</summary>
    public bool IsIconv { get; private set; } =
        tool == Tool.Uniconv && Path.GetFileNameWithoutExtension(startedAs) == "iconv";

    public IEnumerable<Flag> Given => _given.Keys;

    public List<string> Files { get; private set; } = [];

    /// <summary>Whether one argument became several file names.</summary>
    public bool HasExpandedWildcard { get; private set; }

    public void Parse()
    {
        var files = new Argument<string[]>("files");
        var command = new Command(tool.Name) { files };
        Respell();
        foreach (Option option in _given.Values)
        {
            command.Options.Add(option);
        }

        var literally = new ParserConfiguration { EnablePosixBundling = false, ResponseFileTokenReplacer = null };
        _result = command.Parse(_tokens, literally);
        if (_result.Errors is [{ } error, ..])
        {
            throw new UsageException(error.Message);
        }

        List<string> typed = Unshield(_result.GetResult(files));
        Files = OperatingSystem.IsWindows() ? Wildcards.Expand(typed) : typed;
        HasExpandedWildcard = Files.Count > typed.Count;
    }

    public bool Has(Flag flag) => _given.ContainsKey(flag);

    public List<string> Values(Flag flag) =>
        _given.TryGetValue(flag, out Option? option) ? Unshield(_result?.GetResult(option)) : [];

    /// <summary>The last value wins.</summary>
    public string? Value(Flag flag) => Values(flag) is [.., string last] ? last : null;

    /// <summary>The value as it is spelled among the flag's choices.</summary>
    public string? Choice(Flag flag) => Value(flag) is { } value ? AmongChoices(flag, value) : null;

    /// <summary>All the choices of a flag that takes a list, however often it is given.</summary>
    public List<string> Choices(Flag flag)
    {
        List<string> chosen = [];
        foreach (string list in Values(flag))
        {
            foreach (string value in list.Split(','))
            {
                chosen.Add(AmongChoices(flag, value));
            }
        }

        return chosen;
    }

    /// <summary>The command as it could be typed again, with more options after its own, so that they win.</summary>
    public string With(string options)
    {
        List<string> words = [tool.Name, .. arguments.Select(AsShellWord)];
        int endOfOptions = words.IndexOf("--");
        words.Insert(endOfOptions < 0 ? words.Count : endOfOptions, options);
        return string.Join(' ', words);
    }

    private static string AmongChoices(Flag flag, string value)
    {
        string choice = value.ToLowerInvariant();
        if (Array.IndexOf(flag.Choices, choice) < 0)
        {
            string choices = Messages.Alternatives(flag.Choices);
            throw new UsageException($"{flag.Name} takes {choices}, not {Messages.Quoted(value)}");
        }

        return choice;
    }

    private static string AsShellWord(string argument)
    {
        string word = Messages.Printable(argument);
        string plainSigns = OperatingSystem.IsWindows() ? @"-_=.,/:+*?\" : "-_=.,/:+";
        if (word.Length > 0 && word.All(sign => char.IsLetterOrDigit(sign) || plainSigns.Contains(sign)))
        {
            return word;
        }

        return OperatingSystem.IsWindows()
            ? $"\"{word}\""
            : $"'{word.Replace("'", @"'\''", StringComparison.Ordinal)}'";
    }

    private static List<string> Unshield(SymbolResult? result)
    {
        List<string> values = [];
        for (int i = 0; i < result?.Tokens.Count; i++)
        {
            values.Add(result.Tokens[i].Value[Shield.Length..]);
        }

        return values;
    }

    private static Option OptionFor(Flag flag) => flag.Value is null
        ? new Option<bool>(flag.Name) { Arity = ArgumentArity.Zero }
        : new Option<string[]>(flag.Name);

    // Like iconv's own, its long options may be shortened: --from and --to are common in scripts.
    private static bool IsShortFor(string name, Flag flag) =>
        flag.Modes == Mode.Iconv
        && name.Length > 3
        && name != "--out"
        && flag.Name.StartsWith(name, StringComparison.Ordinal);

    private void Respell()
    {
        bool optionsEnded = false;
        while (_next < arguments.Length)
        {
            string argument = arguments[_next++];
            if (optionsEnded || argument is not ['-', _, ..])
            {
                _tokens.Add(Shield + argument);
            }
            else if (argument == "--")
            {
                optionsEnded = true;
            }
            else
            {
                TakeOptions(argument);
            }
        }

        if (_firstError is not null)
        {
            throw new UsageException(_firstError);
        }
    }

    private void TakeOptions(string argument)
    {
        string[] nameAndValue = argument.Split('=', 2);
        string name = nameAndValue[0];
        if (argument[1] != '-')
        {
            // Read as a bundle, -out-enc=x would be iconv's -o with a file name.
            bool lacksDash = argument.Length > 3 && Find("-" + name) is not null;
            if (lacksDash)
            {
                _firstError ??= Unknown(name);
            }
            else
            {
                TakeBundle(argument);
            }
        }
        else if (Find(name) is { } flag)
        {
            Take(name, flag, nameAndValue.Length > 1 ? nameAndValue[1] : null);
        }
        else
        {
            _firstError ??= Unknown(name);
        }
    }

    // A bundle like -cs or -futf8 ends at the first letter that takes a value.
    private void TakeBundle(string bundle)
    {
        for (int at = 1; at < bundle.Length; at++)
        {
            string name = $"-{bundle[at]}";
            if (Find(name) is not { } flag)
            {
                _firstError ??= Unknown(bundle);
                return;
            }

            if (flag.Value is not null)
            {
                string rest = bundle[(at + 1)..];
                Take(name, flag, rest.Length > 0 ? rest : null);
                return;
            }

            Take(name, flag, null);
        }
    }

    private void Take(string typed, Flag flag, string? value)
    {
        bool takesValue = flag.Value is not null;
        if (takesValue && value is null && _next < arguments.Length)
        {
            value = arguments[_next++];
        }

        if (takesValue != (value is not null))
        {
            _firstError ??= takesValue ? $"{typed} needs a value: {flag.Synopsis}" : $"{typed} takes no value";
            return;
        }

        IsIconv |= flag.Modes == Mode.Iconv;
        _given.TryAdd(flag, OptionFor(flag));
        _tokens.Add(flag.Name);
        if (value is not null)
        {
            _tokens.Add(Shield + value);
        }
    }

    private Flag? Find(string name) =>
        _known.Find(flag => flag.IsCalled(name)) ?? _known.Find(flag => IsShortFor(name, flag));

    private string Unknown(string name) => $"unknown option {Messages.Quoted(name)}; {AdviceFor(name)}";

    private string AdviceFor(string name)
    {
        if (Flags.Of(Tool.Uniconv).Exists(flag => flag.IsCalled(name)))
        {
            return "it is one of uniconv's";
        }

        return OptionAdvice.For(name, _known) is { } nearest
            ? $"did you mean {nearest}?"
            : $"see {tool.Name} --help, or put -- before a file of this name";
    }
}
