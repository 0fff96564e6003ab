using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection.Statistics;

/// <summary>An encoding that statistics may name.</summary>
/// <param name="Encoding">The encoding.</param>
/// <param name="Rarity">How much rarer its files are than those of the usual encoding of its languages, in bits.</param>
/// <param name="Home">The languages that it was made for.</param>
/// <param name="Guests">Languages that are sometimes written in it.</param>
internal sealed record Candidate(TextEncoding Encoding, float Rarity, int[] Home, int[] Guests);

/// <summary>The legacy encodings that are guessed. Of those that read an input alike, the first is named.</summary>
internal static class Candidates
{
    private const string Western = "en fr de es it pt nl sv da nb fi is fo ca gl eu ga gd br af sq id ms";
    private const string Central = "pl cs sk hu hr bs sl ro";
    private const string Baltic = "lt lv et";
    private const string Cyrillic = "ru uk bg be mk sr";

    public static Candidate[] All => field ??=
    [
        Of("windows-1252", 0, Western + " et cy", "hu"),
        Of("windows-1250", 0, Central, "de sq en"),
        Of("windows-1251", 0, Cyrillic, "en"),
        Of("windows-1253", 0.5f, "el"),
        Of("windows-1254", 0, "tr"),
        Of("windows-1255", 0, "he"),
        Of("windows-1256", 0, "ar fa ur", "fr"),
        Of("windows-1257", 0, Baltic, "pl"),
        Of("windows-1258", 1, "vi"),
        Of("windows-874", 0, "th"),
        Of("iso-8859-15", 3, Western + " et"),
        Of("iso-8859-2", 0.5f, Central, "de sq"),
        Of("iso-8859-3", 1, "eo mt", "tr"),
        Of("iso-8859-13", 2, Baltic, "pl"),
        Of("iso-8859-4", 3, Baltic, "fi"),
        Of("iso-8859-5", 3, Cyrillic),
        Of("iso-8859-6", 2, "ar"),
        Of("iso-8859-7", 0.5f, "el"),
        Of("iso-8859-8", 2, "he"),
        Of("iso-8859-10", 7, "is fo lt", "da nb sv fi et"),
        Of("iso-8859-14", 2, "cy", "ga gd br"),
        Of("iso-8859-16", 3, "ro", "pl hr bs sl hu sq fr it de"),
        Of("koi8-r", 1, "ru bg"),
        Of("koi8-u", 1, "uk", "ru be"),
        Of("koi8-t", 2, "tg"),
        Of("rk1048", 1, "kk"),
        Of("pt154", 1.5f, "kk tg"),
        Of("cp850", 3, Western + " cy"),
        Of("cp437", 3, Western + " cy"),
        Of("cp858", 7, Western),
        Of("cp852", 3, Central, "de"),
        Of("cp866", 2, "ru bg", "uk be en"),
        Of("cp855", 5, Cyrillic),
        Of("cp1125", 4, "uk"),
        Of("cp775", 4, Baltic, "pl"),
        Of("cp857", 4, "tr"),
        Of("cp860", 5, "pt"),
        Of("cp861", 5, "is fo"),
        Of("cp863", 7, "fr"),
        Of("cp865", 5, "da nb"),
        Of("cp862", 4, "he"),
        Of("cp720", 4, "ar"),
        Of("cp737", 4, "el"),
        Of("cp869", 5, "el"),
        Of("macintosh", 3.5f, Western + " cy"),
        Of("mac-cyrillic", 4, Cyrillic),
        Of("x-mac-ce", 5, "pl cs sk hu " + Baltic, "hr sl de"),
        Of("x-mac-greek", 6, "el"),
        Of("x-mac-turkish", 6, "tr"),
        Of("x-mac-icelandic", 6, "is fo"),
        Of("hp-roman8", 11, Western),
        Of("cp932", 0, "ja"),
        Of("euc-jp", 1, "ja"),
        Of("gbk", 0, "zh", "zh-hant ja"),
        Of("gb18030", 2, "zh", "zh-hant ja"),
        Of("big5", 0, "zh-hant"),
        Of("big5-hkscs", 4, "zh-hant"),
        Of("cp949", 0, "ko"),
        Of("johab", 5, "ko"),
        Of("euc-tw", 8, "zh-hant"),
    ];

    public static Candidate[] Ebcdic => field ??=
    [
        Of("ibm037", 2, Western + " cy"),
        Of("ibm500", 3, Western + " cy"),
        Of("ibm1047", 4, Western),
        Of("ibm1140", 5, Western),
        Of("ibm273", 5, "de"),
        Of("ibm1026", 4, "tr"),
        Of("ibm870", 5, Central),
        Of("ibm1025", 5, Cyrillic),
        Of("ibm875", 4, "el"),
        Of("ibm424", 4, "he"),
    ];

    /// <summary>For an encoding that the user named: its own languages if it is one of ours, else all.</summary>
    public static Candidate For(TextEncoding encoding, float rarity) =>
        Array.Find(All, known => known.Encoding == encoding) is { } found
            ? found with { Rarity = rarity }
            : new(encoding, rarity, [.. Enumerable.Range(0, Languages.Tags.Length)], []);

    /// <summary>EBCDIC's space is ASCII's <c>@</c>, and ASCII's space and digits are controls in it.</summary>
    public static bool LooksLikeEbcdic(ReadOnlySpan<byte> head)
    {
        int controls = Utf8Kernel.CountInRange(head, 0x20, 0x3F) - head.Count((byte)0x25);
        int separators = head.Count((byte)0x40) + head.Count((byte)0x25) + head.Count((byte)0x15) + (head.Length < 32 ? 0 : head.Count((byte)0x6B));
        return controls * 100 <= head.Length && separators * 40 > head.Length;
    }

    private static Candidate Of(string name, float rarity, string home, string guests = "") =>
        new(TextEncoding.Get(name), rarity, Indexes(home), Indexes(guests));

    private static int[] Indexes(string tags) => Array.ConvertAll(tags.Split(' ', StringSplitOptions.RemoveEmptyEntries), Languages.IndexOf);
}
