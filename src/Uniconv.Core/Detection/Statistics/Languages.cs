namespace Uniconv.Detection.Statistics;

/// <summary>The languages of the model, each loaded when first used.</summary>
internal static class Languages
{
    public const string ModelFile = "languages.bin";

    private const string Latin = "en cs de es fr hu it nl pl pt sv tr | ca da et fi hr id lt lv nb ro sk sl vi | "
        + "af br bs cy eo eu fo ga gd gl is ku ms mt sq";

    private const string NotLatin = "ar el he ja ko ru th uk zh zh-hant | bg fa sr | be kk mk mn tg ur";

    // How much rarer the files of each group above are than those of the first, in bits.
    private static readonly float[] GroupRarities = [0, 1.5f, 3.5f];

    private static readonly Language[] Known = [.. Read(Latin, isLatin: true), .. Read(NotLatin, isLatin: false)];

    private static readonly int[] Keys = Array.ConvertAll(Known, language => KeyOf(language.Tag));

    public static ReadOnlySpan<Language> All => Known;

    public static string[] Tags => field ??= Array.ConvertAll(Known, language => language.Tag);

    public static LetterModel English => field ??= (LetterModel)Known[0].Model;

    public static ILanguage HalfWidthKana => field ??= new LetterModel("kana");

    /// <summary>Words of any language with Latin letters, in which every other letter is <c>ø</c>.</summary>
    public static ILanguage Unknown => field ??= new LetterModel("unknown");

    public static int IndexOf(ReadOnlySpan<char> tag)
    {
        int index = Keys.AsSpan().IndexOf(KeyOf(tag));
        return index >= 0 && tag.SequenceEqual(Known[index].Tag) ? index : -1;
    }

    /// <summary>
    /// The languages that a tag such as <c>pt-BR</c> or <c>sr_RS</c> may mean; none if it is unknown.
    /// </summary>
    public static int[] Meant(string tag)
    {
        string[] parts = tag.ToLowerInvariant().Split(['-', '_', '.']);
        return IndexesOf(parts[0] switch
        {
            "zh" when parts.Length == 1 => "zh zh-hant",
            "zh" => parts[1] is "hant" or "tw" or "hk" or "mo" ? "zh-hant" : "zh",
            "no" or "nn" => "nb",
            "sr" => "sr bs",
            "iw" => "he",
            _ => parts[0],
        });
    }

    /// <summary>The known ones among tags that are parted by spaces.</summary>
    public static int[] IndexesOf(ReadOnlySpan<char> tags)
    {
        List<int> indexes = [];
        foreach (Range tag in tags.Split(' '))
        {
            if (IndexOf(tags[tag]) is >= 0 and int index)
            {
                indexes.Add(index);
            }
        }

        return [.. indexes];
    }

    // No two known tags share their length and their first two letters.
    private static int KeyOf(ReadOnlySpan<char> tag) =>
        tag.Length < 2 ? 0 : (tag.Length << 16) | (tag[0] << 8) | tag[1];

    private static List<Language> Read(string groups, bool isLatin)
    {
        List<Language> languages = [];
        int group = 0;
        foreach (string tag in groups.Split(' '))
        {
            if (tag == "|")
            {
                group++;
            }
            else
            {
                languages.Add(new(tag, GroupRarities[group], isLatin));
            }
        }

        return languages;
    }
}

/// <param name="Tag">Its name.</param>
/// <param name="Rarity">How much rarer its files are than those of a widespread language, in bits.</param>
/// <param name="IsLatin">Whether ASCII words may be its own.</param>
internal sealed record Language(string Tag, float Rarity, bool IsLatin)
{
    public ILanguage Model =>
        field ??= Tag is "ja" or "ko" or "zh" or "zh-hant" ? new CjkModel(Tag) : new LetterModel(Tag);
}
