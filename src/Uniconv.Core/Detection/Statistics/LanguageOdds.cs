namespace Uniconv.Detection.Statistics;

/// <summary>
/// How unlikely each language is before any high byte is read: by the user's word, or the ASCII words.
/// </summary>
internal static class LanguageOdds
{
    private const float AgainstUser = 20;

    // Any text has English words, names and code in it. Prose has few of them; a program has little else.
    private const float OwnWordInProse = 0.3f;
    private const float EnglishWordInProse = 2.4f;
    private const float OwnWordInProgram = 3.3f;
    private const float EnglishWordInProgram = 0.15f;
    private const float ProgramRarity = 3;

    private const float MostPerWord = 8;
    private const float MostInAll = 20;
    private const float MostAgainstEnglish = 11;
    private const float Mention = 12;
    private const float MostForMention = 3;
    private const float Trust = 0.8f;

    /// <summary>In bits, in the order of <see cref="Languages.All"/>.</summary>
    public static float[] From(List<byte[]> words, ReadOnlySpan<byte> head, string? language)
    {
        ReadOnlySpan<Language> languages = Languages.All;
        float[] bits = new float[languages.Length];
        if (language is not null)
        {
            Array.Fill(bits, AgainstUser);
            Array.ForEach(Languages.Meant(language), meant => bits[meant] = 0);
            return bits;
        }

        float[] inEnglish = new float[words.Count];
        for (int i = 0; i < words.Count; i++)
        {
            inEnglish[i] = Languages.English.AsciiWordBits(words[i]);
        }

        float best = 0;
        for (int index = 1; index < bits.Length; index++)
        {
            bits[index] = AgainstEnglish(languages[index], words, inEnglish);
            best = Math.Min(best, bits[index]);
        }

        for (int index = 0; index < bits.Length; index++)
        {
            // English stands for tables of names too, whose words are of no language.
            float most = index == 0 ? MostAgainstEnglish : MostInAll;
            bits[index] = Math.Min(most, Trust * (bits[index] - best)) + languages[index].Rarity;
        }

        foreach (int mentioned in LanguageNames.MentionedIn(head))
        {
            bits[mentioned] = Math.Max(bits[mentioned] - Mention, -MostForMention);
        }

        return bits;
    }

    private static float AgainstEnglish(Language language, List<byte[]> words, float[] inEnglish)
    {
        float asProse = 0;
        float asProgram = ProgramRarity;
        LetterModel? latin = language.IsLatin ? (LetterModel)language.Model : null;
        for (int i = 0; i < words.Count; i++)
        {
            float own = latin is null ? Bits.Impossible : latin.AsciiWordBits(words[i]) - inEnglish[i];
            own = Math.Max(own, -MostPerWord);
            asProse += Bits.Either(OwnWordInProse + own, EnglishWordInProse);
            asProgram += Bits.Either(OwnWordInProgram + own, EnglishWordInProgram);
        }

        return Bits.Either(asProse, asProgram);
    }
}
