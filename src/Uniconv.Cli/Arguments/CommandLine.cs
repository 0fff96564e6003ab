using System.CommandLine;
using System.CommandLine.Parsing;
using Uniconv.Cli.Reporting;

namespace Uniconv.Cli.Arguments;

/// <summary>The options and file names that were typed.</summary>
internal sealed class CommandLine(Tool tool, string[] arguments, string startedAs)
{
    private readonly Dictionary<Flag, List<string>> _given = [];

    public Tool Tool => tool;

    public bool IsEmpty => arguments.Length == 0;

    /// <summary>Whether iconv's conventions apply. It is set even if <see cref="Parse"/> fails.</summary>
    public bool IsIconv { get; private set; } =
        tool == Tool.Uniconv && Path.GetFileNameWithoutExtension(startedAs) == "iconv";

    public IEnumerable<Flag> Given => _given.Keys;

    public List<string> Files { get; private set; } = [];

    /// <summary>Whether one argument became several file names.</summary>
    public bool HasExpandedWildcard { get; private set; }

    /// <exception cref="UsageException">An option is unknown, lacks its value or takes none.</exception>
    public void Parse()
    {
        var syntax = new CommandSyntax(tool);
        string[] escaped = ArgumentEscapes.Escape(arguments, syntax);
        ParseResult result = syntax.Parse(escaped);
        foreach (SymbolResult child in result.CommandResult.Children)
        {
            if (child is OptionResult { Option: FlagOption option })
            {
                _given[option.Flag] = [.. child.Tokens.Select(token => ArgumentEscapes.Unescape(token.Value))];
                IsIconv |= option.Flag.Modes == Mode.Iconv;
            }
        }

        if (HasUnknownOption(result))
        {
            string culprit = escaped.First(argument => HasUnknownOption(syntax.Parse([argument])));
            throw new UsageException(OptionErrors.Rejected(ArgumentEscapes.Unescape(culprit), tool));
        }

        if (syntax.OptionAwaitingValue(result) is { } flag)
        {
            throw new UsageException($"{result.Tokens[^1].Value} needs a value: {flag.Synopsis}");
        }

        if (result.Errors is [{ } error, ..])
        {
            throw new UsageException(error.Message);
        }

        List<string> typed = [.. result.UnmatchedTokens.Select(ArgumentEscapes.Unescape)];
        Files = OperatingSystem.IsWindows() ? [.. typed.SelectMany(Wildcards.Expand)] : typed;
        HasExpandedWildcard = Files.Count > typed.Count;
    }

    public bool Has(Flag flag) => _given.ContainsKey(flag);

    public List<string> Values(Flag flag) => _given.TryGetValue(flag, out List<string>? values) ? values : [];

    /// <summary>The last value given for the flag, or null.</summary>
    public string? Value(Flag flag) => Values(flag) is [.., string last] ? last : null;

    /// <summary>The last value in lower case, checked against the flag's choices.</summary>
    public string? Choice(Flag flag) => Value(flag) is { } value ? CheckChoice(flag, value) : null;

    /// <summary>The choices in every occurrence of a flag that takes a comma-separated list.</summary>
    public List<string> Choices(Flag flag) =>
        Has(flag) ? [.. Values(flag).SelectMany(list => list.Split(',')).Select(item => CheckChoice(flag, item))] : [];

    /// <summary>The command as it could be typed again, with more options after its own, so that they win.</summary>
    public string With(string options)
    {
        List<string> words = [tool.Name, .. arguments.Select(ShellWords.Quote)];
        int endOfOptions = words.IndexOf("--");
        words.Insert(endOfOptions < 0 ? words.Count : endOfOptions, options);
        return string.Join(' ', words);
    }

    // Unmatched tokens are the file names, which are marked as literals, and whatever the parser did not recognize.
    private static bool HasUnknownOption(ParseResult result) => !result.UnmatchedTokens.All(ArgumentEscapes.IsLiteral);

    private static string CheckChoice(Flag flag, string value)
    {
        string choice = value.ToLowerInvariant();
        if (Array.IndexOf(flag.Choices, choice) < 0)
        {
            string choices = Messages.Alternatives(flag.Choices);
            throw new UsageException($"{flag.Name} takes {choices}, not {Messages.Quoted(value)}");
        }

        return choice;
    }
}
