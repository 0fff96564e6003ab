namespace Uniconv.Detection.Statistics;

/// <summary>The languages of the model, each loaded when first used.</summary>
internal static class Languages
{
    public const string ModelFile = "languages.bin";

    private const string Widespread = "ar cs de el en es fr he hu it ja ko nl pl pt ru sv th tr uk zh zh-hant";
    private const string Common = "bg ca da et fa fi hr id lt lv nb ro sk sl sr vi";
    private const string Small = "af be br bs cy eo eu fo ga gd gl is kk mk ms mt sq tg ur";

    public static string[] Tags { get; } = $"{Widespread} {Common} {Small}".Split(' ');

    private static ILanguage?[] Loaded { get; } = new ILanguage?[Tags.Length];

    public static int English { get; } = IndexOf("en");

    private static int FirstCommon { get; } = IndexOf("bg");

    private static int FirstSmall { get; } = IndexOf("af");

    public static int IndexOf(string tag) => Array.IndexOf(Tags, tag);

    public static bool IsCjk(int language) => Tags[language] is "ja" or "ko" or "zh" or "zh-hant";

    public static ILanguage Model(int language) =>
        Loaded[language] ??= IsCjk(language) ? new CjkModel(Tags[language]) : new LetterModel(Tags[language]);

    /// <summary>How much rarer its files are than those of a widespread language, in bits.</summary>
    public static float Rarity(int language) => language == English ? -1.5f : language < FirstCommon ? 0 : language < FirstSmall ? 1.5f : 3.5f;

    /// <summary>The languages that a user's tag, such as <c>pt-BR</c> or <c>sr_RS</c>, may mean; none if it is unknown.</summary>
    public static int[] Meant(string tag)
    {
        string[] parts = tag.ToLowerInvariant().Split(['-', '_', '.']);
        string tags = parts[0] switch
        {
            "zh" when parts.Length == 1 => "zh zh-hant",
            "zh" => parts[1] is "hant" or "tw" or "hk" or "mo" ? "zh-hant" : "zh",
            "no" or "nn" => "nb",
            "sr" => "sr bs",
            "iw" => "he",
            _ => parts[0],
        };
        return [.. tags.Split(' ').Select(IndexOf).Where(language => language >= 0)];
    }
}
