namespace Uniconv.Cli.Arguments;

/// <summary>Finds the option that an unknown one was meant as: first by its meaning, then by its spelling.</summary>
internal static class OptionAdvice
{
    private const string Negations = "no non not dont without strip remove drop delete omit skip ignore disable";
    private const string Encodings = "enc encoding charset codepage";

    // An option is meant where one word of each list was typed. The first row that fits wins.
    private static (string Words, string OtherWords, Flag Flag)[] Meanings =>
    [
        ("bom", Negations + " rm", Flags.NoWriteBom),
        ("bom", "add with write emit output force", Flags.WriteBom),
        (Encodings, "out output to target dest", Flags.OutEnc),
        (Encodings, "in input from source src", Flags.InEnc),
        (Encodings, "fallback default", Flags.FallbackEnc),
        ("keep preserve", "time times timestamp timestamps mtime", Flags.KeepDate),
        ("out output", "directory folder", Flags.OutDir),
        ("eol crlf lf dos unix", "eol crlf lf dos unix", Flags.Newline),
        ("line", "end ends ending endings", Flags.Newline),
        ("ignore skip", "ignore skip", Flags.Exclude),
    ];

    /// <summary>Null if none is near, or only one that does the opposite.</summary>
    public static string? For(string typed, List<Flag> known)
    {
        List<string> names = [.. known.SelectMany(flag => flag.Names).Where(name => name.Length > 2)];
        string[] words = WordsOf(typed, names);
        bool isNegative = HasOneOf(Negations, words);
        foreach ((string some, string others, Flag flag) in Meanings)
        {
            bool fits = HasOneOf(some, words) && HasOneOf(others, words) && (some != others || words.Length == 1);
            if (fits && known.Contains(flag) && !IsOpposite(flag.Name, isNegative))
            {
                return flag.Name;
            }
        }

        return Suggestions.Nearest(typed, names).Find(name => !IsOpposite(name, isNegative));
    }

    private static bool IsOpposite(string name, bool toNegative) =>
        toNegative && name != Flags.Exclude.Name && !HasOneOf(Negations, name.Split('-'));

    private static bool HasOneOf(string list, string[] words) => list.Split(' ').Intersect(words).Any();

    // In --nobom and --unstrict the negation has no dash after it.
    private static string[] WordsOf(string typed, List<string> names)
    {
        string[] words = typed.ToLowerInvariant().Split(['-', '_'], StringSplitOptions.RemoveEmptyEntries);
        foreach (string prefix in (string[])["non", "no", "un"])
        {
            if (words.Length > 0 && words[0].StartsWith(prefix, StringComparison.Ordinal))
            {
                string rest = words[0][prefix.Length..];
                if (rest.Length > 0 && names.Exists(name => name.Split('-').Contains(rest)))
                {
                    return ["no", rest, .. words[1..]];
                }
            }
        }

        return words;
    }
}
