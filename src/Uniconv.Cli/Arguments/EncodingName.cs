using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Cli.Arguments;

/// <summary>An encoding name from the user, with the options that its suffixes select.</summary>
internal sealed record EncodingName(TextEncoding Encoding, bool? Bom, bool Transliterates, bool Ignores)
{
    public static TextEncoding Locale => Host.EncodingOfLocale(out string locale)
        ?? throw new UsageException(
            $"the locale {Messages.Quoted(locale)} has an unknown encoding; name one, or set LC_ALL");

    /// <summary>Parses a name such as <c>utf-8-bom</c> or <c>ascii//TRANSLIT</c>. Errors cite its origin.</summary>
    public static EncodingName Parse(string text, string origin, bool emptyIsLocale = false)
    {
        string[] parts = text.Split("//", 2);
        string[] suffixes = parts.Length == 1 ? [] : Suffixes(parts[1], origin);
        string name = parts[0].TrimEnd('/');
        string key = KnownNames.KeyOf(name);
        bool isLocale = key is "locale" or "system" || (key.Length == 0 && emptyIsLocale);
        TextEncoding? plain = isLocale ? Locale : TextEncoding.Find(name);
        TextEncoding encoding = plain ?? KnownNames.WithBom(name) ?? throw Unknown(name, origin);

        // nkf's utf-8n forbids a BOM, as utf-8-bom asks for one.
        bool? bomOfPlain = key == "utf8n" ? false : null;
        bool? bom = plain is null ? true : bomOfPlain;
        return new(encoding, bom, Transliterates: suffixes.Contains("TRANSLIT"), Ignores: suffixes.Contains("IGNORE"));
    }

    private static string[] Suffixes(string text, string origin)
    {
        string[] suffixes = text.ToUpperInvariant().Split(['/', ','], StringSplitOptions.RemoveEmptyEntries);
        if (Array.Find(suffixes, suffix => suffix is not ("TRANSLIT" or "IGNORE")) is { } unknown)
        {
            throw new UsageException(
                $"unknown suffix {Messages.Quoted("//" + unknown)} in {origin}; there are //TRANSLIT and //IGNORE");
        }

        return suffixes;
    }

    private static UsageException Unknown(string name, string origin)
    {
        string typed = KnownNames.KeyOf(name);
        List<string> keys = Suggestions.Nearest(typed, KnownNames.EncodingKeys, Math.Max(2, typed.Length / 2));
        string[] nearest = [.. keys.Select(key => TextEncoding.Get(key).Name).Distinct().Take(4)];
        bool canSuggest = nearest.Length > 0 && name.Length > 0;
        string suggestion = canSuggest ? $"did you mean {Messages.Alternatives(nearest)}?" : "--list shows all";
        return new($"unknown encoding {Messages.Quoted(name)} in {origin}; {suggestion}");
    }
}
