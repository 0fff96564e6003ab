using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Conversion;

namespace Uniconv.Cli.Manual;

/// <summary><c>--list</c>, and iconv's <c>-l</c>.</summary>
internal static class EncodingList
{
    public static string For(CommandLine line)
    {
        List<TextEncoding> listed = [.. TextEncoding.All];
        foreach (string word in line.Has(Flags.List) ? line.Files : [])
        {
            IEnumerable<TextEncoding> ofLanguage = KnownNames.EncodingsOfLanguage(word).Where(listed.Contains);
            listed = [.. ofLanguage.Union(listed.Where(encoding => Mentions(encoding, word)))];
        }

        if (listed.Count == 0)
        {
            string words = Messages.Quoted(string.Join(' ', line.Files));
            throw new UsageException($"no encoding has {words} in its names or languages; --list alone shows all");
        }

        if (line.Has(Flags.Json))
        {
            return string.Concat(listed.Select(encoding => $"{AsJson(encoding)}\n"));
        }

        return string.Concat(line.IsIconv ? NamesOf(listed).Select(AsIconvDoes) : listed.Select(AsRow));
    }

    private static bool Mentions(TextEncoding encoding, string word) =>
        AsRow(encoding).Contains(word, StringComparison.OrdinalIgnoreCase) || TextEncoding.Find(word) == encoding;

    private static JsonLine AsJson(TextEncoding encoding) => new JsonLine()
        .Add("name", encoding.Name)
        .Add("codePage", encoding.CodePage)
        .Add("description", encoding.Description)
        .AddArray("aliases", encoding.Aliases.Select(JsonLine.Quote));

    private static IEnumerable<string> NamesOf(List<TextEncoding> encodings) =>
        KnownNames.EncodingSpellings.Where(name => encodings.Contains(TextEncoding.Get(name)));

    // glibc pads every name to two slashes.
    private static string AsIconvDoes(string name) => name.Contains('/') ? $"{name}/\n" : $"{name}//\n";

    private static string AsRow(TextEncoding encoding)
    {
        string aliases = encoding.Aliases.Count == 0 ? "" : $"; also {string.Join(", ", encoding.Aliases)}";
        return $"{encoding.Name,-17} {encoding.Description}{aliases}\n";
    }
}
