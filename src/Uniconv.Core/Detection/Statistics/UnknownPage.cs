namespace Uniconv.Detection.Statistics;

/// <summary>
/// The rival that every reading has: a code page or a language outside the model, of which it is known only that its
/// high bytes are letters. A reading that does no better than that may be the best and still be wrong.
/// </summary>
internal static class UnknownPage
{
    // What it takes to say which letter a byte is: among ASCII letters, in a whole alphabet, and in half an ideograph.
    private const float AccentedLetter = 3.5f;
    private const float LetterOfAlphabet = 5.6f;
    private const float HalfIdeograph = 8.5f;
    private const float LetterOfLargeAlphabet = 7.2f;
    private const float WordEnd = 3;

    private const float Strange = 2;
    private const float Slack = 15;
    private const float SlackPerBit = 0.04f;
    private const float SlackForOneByte = 30;

    /// <summary>Whether the reading does about as well, in all and in the words of each single byte.</summary>
    public static bool IsBeatenBy(Reading reading, Words words)
    {
        // A language in a page that was not made for it suggests a page that was.
        if (reading.StrangenessBits > Strange || DrawsInsideWords(reading, words) || IsMostlyLoans(reading, words))
        {
            return false;
        }

        bool isCjk = reading.Candidate.Pairs is not null;
        float perLetter = reading.Encoding.Name == "windows-874" ? LetterOfLargeAlphabet : LetterOfAlphabet;
        Span<float> lossByByte = stackalloc float[256];
        Span<int> lastWordWith = stackalloc int[256];
        lossByByte.Clear();
        lastWordWith.Fill(-1);
        float total = 0;
        for (int index = 0; index < words.All.Length; index++)
        {
            Word word = words.All[index];
            float loss = reading.BitsOf(index) - BitsOf(word, words.Bytes, isCjk ? HalfIdeograph : perLetter);
            total += loss;
            foreach (byte value in words.Bytes[word.Start..word.End])
            {
                // One odd word, like a list of the alphabet, is no sign of a wrong letter.
                lossByByte[value] += lastWordWith[value] == index ? 0 : Math.Min(loss, SlackForOneByte / 3);
                lastWordWith[value] = index;
            }
        }

        float worst = 0;
        foreach (float loss in isCjk ? [] : lossByByte[0x80..])
        {
            worst = Math.Max(worst, loss);
        }

        float choiceBits = reading.Bits - reading.TextBits;
        float slack = SlackPerBit * reading.TextBits;
        return total + choiceBits <= Slack + slack && worst < SlackForOneByte + Math.Max(slack, 0) / 2;
    }

    /// <summary>The cost of the letters of a word in a language that the model lacks.</summary>
    public static float LetterBits(ReadOnlySpan<char> word)
    {
        const float Unseen = 19, AccentedShare = 3, NotKnownToSuit = 0.6f;
        Span<char> outline = stackalloc char[word.Length];
        float identityBits = 0;
        for (int i = 0; i < word.Length; i++)
        {
            Shape shape = Shape.Of(word[i]);
            bool isAccented = word[i] >= 0x80 && shape.IsLetter;
            if (isAccented && shape.Script != Script.Latin)
            {
                return Plausibility.LetterBits(word) + (NotKnownToSuit * word.Length);
            }

            outline[i] = isAccented ? 'ø' : word[i];
            identityBits += isAccented ? CharacterCosts.AnyLanguage.BitsOf(shape.Folded, Unseen) - AccentedShare : 0;
        }

        return Languages.Unknown.LetterBits(outline) + identityBits;
    }

    // Names may have any letters, but most common words have their language's own.
    private static bool IsMostlyLoans(Reading reading, Words words)
    {
        const int FewLoans = 3;
        Language language = Languages.All[reading.Language];
        if (!language.IsLatin || language.Model == Languages.English || language.Model is not LetterModel letters)
        {
            return false;
        }

        int loans = 0;
        for (int index = 0; index < words.All.Length; index++)
        {
            ReadOnlySpan<char> word = reading.TextOf(index);
            bool isLoan = false;
            foreach (char character in word is [>= 'a' and <= 'z', ..] ? word : [])
            {
                isLoan |= Shape.Of(character).IsLetter && !letters.Has(character);
            }

            loans += isLoan ? 1 : 0;
        }

        return loans >= FewLoans && 3 * loans >= words.All.Length;
    }

    // The national pages of DOS have letters where others have blocks and corners. Bars may part a table's cells.
    private static bool DrawsInsideWords(Reading reading, Words words)
    {
        ReadOnlySpan<char> text = reading.Text;
        int inside = 0;
        for (int at = 1; at < text.Length - 1; at++)
        {
            bool isPiece = SeenSigns.IsPiece(text[at]) && text[at] is not ('│' or '║');
            bool isAmongLetters = char.IsAsciiLetterLower(text[at - 1]) && char.IsAsciiLetterLower(text[at + 1]);
            inside += isPiece && isAmongLetters ? 1 : 0;
        }

        return inside >= 2 && 8 * inside >= words.All.Length;
    }

    private static float BitsOf(Word word, ReadOnlySpan<byte> bytes, float perLetter)
    {
        Span<char> text = stackalloc char[word.ContextEnd - word.ContextStart];
        int high = 0;
        for (int i = 0; i < text.Length; i++)
        {
            byte value = bytes[word.ContextStart + i];
            text[i] = value < 0x80 ? (char)value : 'ø';
            high += value >> 7;
        }

        ReadOnlySpan<char> letters = text[(word.Start - word.ContextStart)..(word.End - word.ContextStart)];
        float asOtherScript = (perLetter * letters.Length) + WordEnd;
        if (high == letters.Length && perLetter == LetterOfAlphabet && high >= Reading.ManyAccents)
        {
            return Plausibility.ShapeBits(text) + asOtherScript;
        }

        float asLatin = Languages.Unknown.LetterBits(letters) + (AccentedLetter * high);
        bool mayBeOtherScript = perLetter == HalfIdeograph || 2 * high > letters.Length;
        return Plausibility.ShapeBits(text) + (mayBeOtherScript ? Math.Min(asLatin, asOtherScript) : asLatin);
    }
}
