using Uniconv.Detection.Statistics;
using Uniconv.Encodings;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>The names that the options take, for a caller that checks what a user typed.</summary>
internal static class KnownNames
{
    /// <summary>The languages that have statistics or spellings.</summary>
    public static IEnumerable<string> LanguageTags =>
        Languages.Tags.Union(Speller.Languages).Order(StringComparer.Ordinal);

    /// <summary>Every name of an encoding, in the form of <see cref="KeyOf"/>.</summary>
    public static IEnumerable<string> EncodingKeys => EncodingCatalog.Keys();

    public static bool IsLanguage(string tag) => Speller.HasSpellingsFor(tag) || Languages.Meant(tag).Length > 0;

    /// <summary>An encoding's name without what does not matter in it.</summary>
    public static string KeyOf(string name) => EncodingCatalog.KeyOf(name);
}
