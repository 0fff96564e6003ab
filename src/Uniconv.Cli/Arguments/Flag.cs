namespace Uniconv.Cli.Arguments;

[Flags]
internal enum Mode
{
    Cat = 1,
    Convert = 2,
    InPlace = 4,
    OutDir = 8,
    Check = 16,
    Detect = 32,
    Iconv = 64,
    Migrate = 128,
    Apply = 256,
    Names = 512,
    Explain = 1024,

    Identifying = Detect | Explain,
    Many = InPlace | OutDir | Check | Identifying,
    Reading = Cat | Convert | Many,
    Writing = Cat | Convert | InPlace | OutDir | Check | Iconv,
    Planning = Migrate | Names,
    Planned = Planning | Apply,
    Any = Reading | Iconv | Planned,
}

internal sealed record Tool(string Name, Mode Modes)
{
    public static Tool Uniconv { get; } = new("uniconv", Mode.Any & ~Mode.Cat);

    public static Tool Unicat { get; } = new("unicat", Mode.Cat);
}

/// <summary>The definition of an option, from which the parser, help, man page and completions are built.</summary>
/// <param name="modes">The modes that accept it.</param>
/// <param name="names">The spellings that are shown, the main one last.</param>
/// <param name="value">The name of its value, or its choices separated by bars; null for a switch.</param>
/// <param name="help">One sentence.</param>
internal sealed class Flag(Mode modes, string names, string? value, string help)
{
    public const string EncodingValue = "ENC";

    private const int ShortestAbbreviation = 4;

    public Mode Modes => modes;

    public string[] Names => field ??= names.Split(' ');

    public string Name => Names[^1];

    /// <summary>Spellings that work but are not shown.</summary>
    public string Hidden { get; init; } = "";

    public string? Value => value;

    public string Help => help;

    public string[] Choices => value?.Contains('|', StringComparison.Ordinal) == true ? value.Split('|') : [];

    public bool TakesEncoding => value?.StartsWith(EncodingValue, StringComparison.Ordinal) == true;

    /// <summary>As in <c>-o, --output=FILE</c>.</summary>
    public string Synopsis => string.Join(", ", Names) + (value is null ? "" : "=" + value);

    /// <summary>Every accepted spelling other than <see cref="Name"/>.</summary>
    public string[] Aliases => field ??= ListAliases();

    public bool IsCalled(string spelling) => spelling == Name || Array.IndexOf(Aliases, spelling) >= 0;

    private string[] ListAliases()
    {
        List<string> aliases = [.. Names.AsSpan(..^1), .. Hidden.Split(' ', StringSplitOptions.RemoveEmptyEntries)];

        // iconv's long options may be abbreviated, and scripts often say --from and --to.
        for (int length = ShortestAbbreviation; modes == Mode.Iconv && length < Name.Length; length++)
        {
            aliases.Add(Name[..length]);
        }

        // This one could as well mean --out-enc or --out-dir.
        aliases.Remove("--out");
        return [.. aliases];
    }
}
