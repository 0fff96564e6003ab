using Uniconv.Detection;
using Uniconv.Detection.Model;
using Uniconv.Encodings;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>The names that the options take, for a caller that checks what a user typed.</summary>
internal static class KnownNames
{
    /// <summary>The languages that have statistics or spellings.</summary>
    public static IEnumerable<string> LanguageTags =>
        Languages.Tags.Where(IsLanguage).Union(Speller.Languages).Order(StringComparer.Ordinal);

    /// <summary>Every name of an encoding, in the form of <see cref="KeyOf"/>.</summary>
    public static IEnumerable<string> EncodingKeys => EncodingCatalog.Keys();

    /// <inheritdoc cref="EncodingCatalog.Spellings"/>
    public static IEnumerable<string> EncodingSpellings => EncodingCatalog.Spellings();

    /// <inheritdoc cref="NumberFormat.LongestResult"/>
    public static int LongestFormatted => NumberFormat.LongestResult;

    /// <summary>Whether a text is a <see cref="NumberFormat"/> whose results the encoding can write.</summary>
    public static bool IsNumberFormat(string text, TextEncoding encoding) =>
        NumberFormat.Parse(text)?.CanBeWrittenIn(encoding) == true;

    public static bool IsLanguage(string tag) => Speller.HasSpellingsFor(tag) || Languages.Meant(tag).Length > 0;

    /// <summary>The encodings of the language with this name, the common ones first; none for another word.</summary>
    public static List<TextEncoding> EncodingsOfLanguage(string name) =>
        LanguageNames.Tags.TryGetValue(name, out string? tag) ? LanguageNames.EncodingsOf(tag) : [];

    /// <summary>An encoding's name without case and separators.</summary>
    public static string KeyOf(string name) => EncodingCatalog.KeyOf(name);

    /// <summary>The Unicode encoding that a name such as <c>utf-8-bom</c> or <c>utf-8-sig</c> means, if any.</summary>
    public static TextEncoding? WithBom(string name)
    {
        string key = KeyOf(name);
        bool asksForBom = key is [.., 'b', 'o', 'm'] or [.., 's', 'i', 'g'];
        return asksForBom && EncodingCatalog.Find(key[..^3]) is { IsUnicode: true } marked ? marked : null;
    }

    /// <summary>The encoding that a name means, whether or not it also asks for a BOM.</summary>
    public static TextEncoding? Find(string name) => TextEncoding.Find(name) ?? WithBom(name);

    /// <summary>The edits that the words of <c>--strip</c> and <c>--unescape</c> name.</summary>
    public static TextEdits EditsOf(List<string> strip, List<string> unescape) =>
        new() { Strip = Combined<StripKinds>(strip), Unescape = Combined<EscapeKinds>(unescape) };

    // The words are the names of the enum's members.
    private static T Combined<T>(List<string> words)
        where T : struct, Enum => words.Count == 0 ? default : Enum.Parse<T>(string.Join(',', words), ignoreCase: true);
}
