using Uniconv.Cli.Reporting;
using Uniconv.Encodings;
using Uniconv.Files;

namespace Uniconv.Cli.Arguments;

/// <summary>An encoding as the user wrote it, with what its suffixes ask for.</summary>
internal sealed record EncodingName(TextEncoding Encoding, bool WantsBom, bool Transliterates, bool Ignores)
{
    public static TextEncoding Locale => LocaleEncoding.Current(out string locale)
        ?? throw new UsageException($"the locale {Messages.Quoted(locale)} has an unknown encoding; name one, or set LC_ALL");

    /// <param name="text">Such as <c>latin1</c>, <c>utf-8-bom</c> or <c>ascii//TRANSLIT</c>.</param>
    /// <param name="origin">The option or variable that it came from.</param>
    /// <param name="emptyIsLocale">Whether no name at all means the locale, as it does to iconv.</param>
    public static EncodingName Parse(string text, string origin, bool emptyIsLocale = false)
    {
        string[] parts = text.Split("//", 2);
        string[] suffixes = parts.Length == 1 ? [] : parts[1].ToUpperInvariant().Split(['/', ','], StringSplitOptions.RemoveEmptyEntries);
        if (Array.Find(suffixes, suffix => suffix is not ("TRANSLIT" or "IGNORE")) is { } odd)
        {
            throw new UsageException($"unknown suffix {Messages.Quoted("//" + odd)} in {origin}; there are //TRANSLIT and //IGNORE");
        }

        string name = parts[0].TrimEnd('/');
        string key = EncodingCatalog.KeyOf(name);
        TextEncoding? encoding = key is "locale" or "system" || (key.Length == 0 && emptyIsLocale) ? Locale : EncodingCatalog.Find(name);
        bool wantsBom = encoding is null && (key.EndsWith("bom", StringComparison.Ordinal) || key.EndsWith("sig", StringComparison.Ordinal));
        if (wantsBom && EncodingCatalog.Find(key[..^3]) is { IsUnicode: true } marked)
        {
            encoding = marked;
        }

        return new(encoding ?? throw Unknown(name, origin), wantsBom, Array.IndexOf(suffixes, "TRANSLIT") >= 0, Array.IndexOf(suffixes, "IGNORE") >= 0);
    }

    private static UsageException Unknown(string name, string origin)
    {
        string[] nearest = [.. Suggestions.Nearest(EncodingCatalog.KeyOf(name), EncodingCatalog.Keys()).Select(key => TextEncoding.Get(key).Name).Distinct().Take(4)];
        string advice = nearest.Length > 0 && name.Length > 0 ? $"did you mean {Messages.Alternatives(nearest)}?" : "--list shows all";
        return new($"unknown encoding {Messages.Quoted(name)} in {origin}; {advice}");
    }
}
