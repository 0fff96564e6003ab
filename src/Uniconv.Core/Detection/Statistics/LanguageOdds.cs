namespace Uniconv.Detection.Statistics;

/// <summary>How unlikely each language is before any high byte is read, in bits: from the user's word, or from the ASCII words.</summary>
internal static class LanguageOdds
{
    private const float AgainstUser = 20;

    // Any text has English words, names and code in it, so one word says little and all of them only so much.
    private const float MostPerWord = 3;
    private const float MostInAll = 16;
    private const float Trust = 0.6f;

    public static float[] From(ReadOnlySpan<byte> sample, string? language)
    {
        float[] bits = new float[Languages.Tags.Length];
        if (language is not null)
        {
            Array.Fill(bits, AgainstUser);
            Array.ForEach(Languages.Meant(language), meant => bits[meant] = 0);
            return bits;
        }

        List<string> words = Words.InAscii(sample);
        float[] inEnglish = [.. words.Select(word => Languages.Model(Languages.English).LetterBits(word, float.MaxValue))];
        for (int index = 0; index < bits.Length && words.Count > 0; index++)
        {
            ILanguage? model = Languages.IsCjk(index) ? null : Languages.Model(index);
            for (int i = 0; i < words.Count; i++)
            {
                bits[index] += model is LetterModel { Script: Script.Latin } ? Math.Min(MostPerWord, model.LetterBits(words[i], inEnglish[i] + MostPerWord) - inEnglish[i]) : MostPerWord / 2;
            }
        }

        float best = bits.Min();
        for (int index = 0; index < bits.Length; index++)
        {
            bits[index] = Math.Min(MostInAll, Trust * (bits[index] - best)) + Languages.Rarity(index);
        }

        return bits;
    }
}
