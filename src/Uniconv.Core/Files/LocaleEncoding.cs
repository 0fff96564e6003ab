using Uniconv.Encodings;
using Uniconv.Files.Native;

namespace Uniconv.Files;

/// <summary>The encoding of the user's locale, told from the locale's name so that it need not be installed.</summary>
internal static class LocaleEncoding
{
    // What glibc's locales of these languages or countries use when the name gives no character set.
    private static readonly (string Encoding, string Locales)[] Traditional =
    [
        ("iso-8859-2", "bs cs hr hsb hu pl ro sk sl"),
        ("iso-8859-3", "mt"),
        ("iso-8859-5", "mk ru_RU"),
        ("iso-8859-6", "ar"),
        ("iso-8859-7", "el"),
        ("iso-8859-8", "he iw"),
        ("iso-8859-9", "ku tr"),
        ("iso-8859-10", "lg"),
        ("iso-8859-13", "lt lv mi"),
        ("iso-8859-14", "cy"),
        ("windows-1251", "be bg"),
        ("koi8-u", "ru_UA uk"),
        ("koi8-t", "tg"),
        ("pt154", "kk"),
        ("tis-620", "th"),
        ("georgian-ps", "ka"),
        ("euc-jp", "ja"),
        ("euc-kr", "ko"),
        ("gb2312", "zh_CN zh_SG"),
        ("big5", "zh_TW"),
        ("big5-hkscs", "zh_HK"),
        ("utf-8", "ar_IN ar_SS en_AG en_IL en_IN en_NG en_ZM nl_AW es_CU"),
        ("iso-8859-1", "af an br ca da de en es et eu fi fo fr ga gl gv id is it kl kw ms nb nl nn oc pt sq st sv tl uz wa xh zu"),
    ];

    /// <summary>Null when the locale names a character set that is unknown.</summary>
    public static TextEncoding? Current(out string locale)
    {
        if (OperatingSystem.IsWindows())
        {
            locale = $"cp{Kernel32.GetACP()}";
            return EncodingCatalog.Find(locale);
        }

        locale = Variable("LC_ALL") ?? Variable("LC_CTYPE") ?? Variable("LANG") ?? "C";
        return Of(locale);
    }

    public static TextEncoding? Of(string locale)
    {
        string[] nameAndModifier = locale.Split('@', 2);
        string[] placeAndCharset = nameAndModifier[0].Split('.', 2);
        if (placeAndCharset is [_, string charset])
        {
            return EncodingCatalog.Find(charset);
        }

        string place = placeAndCharset[0];
        if (nameAndModifier is [_, "euro"])
        {
            return TextEncoding.Get(place.StartsWith("el", StringComparison.Ordinal) ? "iso-8859-7" : "iso-8859-15");
        }

        // On macOS a locale without a character set is UTF-8.
        if (OperatingSystem.IsMacOS() || nameAndModifier.Length > 1 || place.Split('_') is not [string language, _])
        {
            return TextEncoding.Utf8;
        }

        return TraditionalFor(place) ?? TraditionalFor(language) ?? TextEncoding.Utf8;
    }

    private static TextEncoding? TraditionalFor(string name) =>
        Array.Find(Traditional, entry => entry.Locales.Split(' ').Contains(name)).Encoding is { } found ? TextEncoding.Get(found) : null;

    private static string? Variable(string name) => Environment.GetEnvironmentVariable(name) is { Length: > 0 } value ? value : null;
}
