using System.Runtime.InteropServices;

namespace Uniconv.Detection.Statistics;

/// <summary>One way to read an input: the candidates that give the same text, and how unlikely that text is.</summary>
internal sealed class Reading
{
    /// <summary>No word in Latin letters has so many that are not ASCII, and none that is.</summary>
    public const int ManyAccents = 4;

    private const float MostBoost = 4;
    private const float LetterInDrawing = 11;
    private const float ShapeInDrawing = 5;
    private const float LetterOfOtherScript = 17;

    // Only words with high bytes are scored. Among those, how much rarer a name or a loan is than a word of the
    // language, and how much commoner signs are than in text at large.
    private const float LoanRarity = 5;
    private const float SignBoost = 2;
    private const float SignBoostInEnglish = 4;

    // Most readings drop out within so many words, and the others mostly run to the end.
    private const int FirstWords = 4;

    private readonly List<LanguageScore> _running;
    private readonly Words _words;
    private readonly List<Spelling> _spellings = [];
    private readonly SeenSigns _seenSigns = new();
    private char[] _text = [];
    private int _textLength;
    private char _lastListed;
    private int _scoredWords;

    public Reading(Candidate candidate, Words words)
    {
        Candidate = candidate;
        _words = words;
        _running = new(candidate.Home.Length + candidate.Guests.Length + Ranking.LikelyLanguages);
    }

    /// <summary>The first candidate that reads so.</summary>
    public Candidate Candidate { get; }

    public TextEncoding Encoding => Candidate.Encoding;

    /// <summary>The cost of the text and of choosing its language and encoding.</summary>
    public float Bits { get; set; }

    /// <summary>The cost of the text alone, in its best language.</summary>
    public float TextBits { get; private set; }

    public int Language { get; private set; }

    /// <summary>How much worse it reads in the languages that its encodings were made for, or are used for.</summary>
    public float StrangenessBits { get; private set; }

    /// <summary>The words that have been scored, run together.</summary>
    public ReadOnlySpan<char> Text => _text.AsSpan(0, _textLength);

    /// <summary>Enters languages, with the odds against their being written in one of these encodings.</summary>
    public void Allow(ReadOnlySpan<int> languages, float rarity, bool areStrangers = false)
    {
        int known = _running.Count;
        _running.EnsureCapacity(known + languages.Length);
        foreach (int language in languages)
        {
            Span<LanguageScore> scores = CollectionsMarshal.AsSpan(_running)[..known];
            int at = 0;
            while (at < known && scores[at].Language != language)
            {
                at++;
            }

            if (at < known)
            {
                scores[at].ChoiceBits = Statistics.Bits.Either(scores[at].ChoiceBits, rarity);
                scores[at].IsStranger &= areStrangers;
            }
            else
            {
                _running.Add(new(language, rarity) { IsStranger = areStrangers });
            }
        }
    }

    /// <summary>Adds the odds against each language itself, once all have been entered.</summary>
    public void Start(float[] languageOdds)
    {
        foreach (ref LanguageScore score in CollectionsMarshal.AsSpan(_running))
        {
            score.ChoiceBits += languageOdds[score.Language];
        }
    }

    /// <summary>Leaves the best language's cost so far. One above the limit is only known to be above it.</summary>
    public void ScoreNextWord(float limit)
    {
        int word = _scoredWords++;
        float shapeBits = SpellingOf(word).ShapeBits;
        float before = _running[0].TextBits;
        float least = Statistics.Bits.Impossible;
        foreach (ref LanguageScore score in CollectionsMarshal.AsSpan(_running))
        {
            score.TextBits += shapeBits;
            score.IsHopeless = score.Bits - MostBoost > limit;
            score.TextBits += score.IsHopeless ? 0 : LetterBits(word, score.Language);
            least = Math.Min(least, score.Bits);
        }

        Bits = least;
        if (_running is [{ IsHopeless: false } only])
        {
            CollectionsMarshal.AsSpan(_spellings)[word].BitsInLastLanguage = only.TextBits - before;
        }
    }

    public void DropLanguagesAbove(float limit)
    {
        int kept = 0;
        Span<LanguageScore> scores = CollectionsMarshal.AsSpan(_running);
        foreach (LanguageScore score in scores)
        {
            if (score.Bits <= limit && !score.IsHopeless)
            {
                scores[kept++] = score;
            }
        }

        CollectionsMarshal.SetCount(_running, kept);
    }

    /// <summary>Takes the languages together, after the last word.</summary>
    public void Finish()
    {
        Bits = Statistics.Bits.Impossible;
        float least = Statistics.Bits.Impossible;
        float leastAtHome = Statistics.Bits.Impossible;
        foreach (LanguageScore score in _running)
        {
            leastAtHome = score.IsStranger ? leastAtHome : Math.Min(leastAtHome, score.Bits);
            Bits = Statistics.Bits.Either(Bits, score.Bits);
            if (score.Bits < least)
            {
                least = score.Bits;
                TextBits = score.TextBits;
                Language = score.Language;
            }
        }

        StrangenessBits = leastAtHome - least;
    }

    public ReadOnlySpan<char> TextOf(int word) => _text.AsSpan(_spellings[word].Start, _spellings[word].Length);

    /// <summary>The cost of one word in the best language.</summary>
    public float BitsOf(int word) =>
        SpellingOf(word).BitsInLastLanguage ?? SpellingOf(word).ShapeBits + LetterBits(word, Language);

    /// <summary>The cost of all the words in a language of which only the commonest letters are known.</summary>
    public float BitsInAnyLanguage()
    {
        float bits = 0;
        for (int word = 0; word < _words.All.Length; word++)
        {
            Spelling spelling = SpellingOf(word);
            ReadOnlySpan<char> text = _text.AsSpan(spelling.Start, spelling.Length);
            bits += spelling.IsListed ? BitsOf(word) : spelling.ShapeBits + UnknownPage.LetterBits(text);
        }

        return bits;
    }

    private float LetterBits(int word, int language)
    {
        Spelling spelling = _spellings[word];
        if (spelling.IsListed)
        {
            return CharacterList.BitsOf(_text[spelling.Start], Languages.All[language].Model);
        }

        bool isEnglish = language == 0;
        if (isEnglish && Encoding.SharesAscii)
        {
            return spelling.BitsInEnglish;
        }

        // Asking each language with Latin letters about such a word would take most of the time.
        if (spelling.IsAllAccents && Languages.All[language].IsLatin)
        {
            return spelling.BitsInEnglish + LoanRarity;
        }

        ILanguage model = Languages.All[language].Model;
        float boost = spelling.HasOwnLetter ? Math.Min(MostBoost, model.AccentBits) : SignBoost;
        float own = model.LetterBits(_text.AsSpan(spelling.Start, spelling.Length)) - boost;
        return Statistics.Bits.Either(own, spelling.BitsInEnglish + LoanRarity);
    }

    private Spelling SpellingOf(int word)
    {
        while (_spellings.Count <= word)
        {
            if (_spellings.Count is 0 or FirstWords)
            {
                MakeRoomFor(_spellings.Count == 0 ? Math.Min(FirstWords, _words.All.Length) : _words.All.Length);
            }

            _spellings.Add(Spell(_words.All[_spellings.Count]));
        }

        return _spellings[word];
    }

    private void MakeRoomFor(int words)
    {
        _spellings.Capacity = words;
        Array.Resize(ref _text, _words.All[words - 1].ContextEnd);
    }

    private Spelling Spell(Word word)
    {
        int contextStart = _textLength;
        _textLength += Decode(_words.Bytes[word.ContextStart..word.Start]);
        int start = _textLength;
        _textLength += Decode(_words.Bytes[word.Start..word.End]);
        ReadOnlySpan<char> text = _text.AsSpan(start.._textLength);
        _textLength += Decode(_words.Bytes[word.End..word.ContextEnd]);

        bool isCjk = Candidate.Pairs is not null;
        if (_words.IsList && !isCjk && Words.IsSingle(_words.Bytes[word.Start..word.End]))
        {
            float changeBits = CharacterList.ChangeBits(_lastListed, text[0]);
            _lastListed = text[0];
            return new(start, 1, changeBits, HasOwnLetter: true, Statistics.Bits.Impossible) { IsListed = true };
        }

        float shapeBits = Plausibility.ShapeBits(_text.AsSpan(contextStart.._textLength), isCjk, _seenSigns);
        int ownLetters = CountOwnLetters(text);
        bool hasOwnLetter = isCjk || ownLetters > 0;
        bool isAllAccents = ownLetters >= ManyAccents && !text.ContainsAnyInRange('A', 'z');
        float inEnglish = isCjk ? Statistics.Bits.Impossible : BitsInEnglish(text, ownLetters, isAllAccents);

        // A drawing uses letters for their looks, so any will do.
        if (hasOwnLetter && !isCjk && _seenSigns.IsPicture)
        {
            inEnglish = Math.Min(inEnglish, Plausibility.CountLetters(text) * LetterInDrawing);
            shapeBits = Math.Min(shapeBits, (_textLength - contextStart) * ShapeInDrawing);
        }

        return new(start, text.Length, shapeBits, hasOwnLetter, inEnglish) { IsAllAccents = isAllAccents };
    }

    private float BitsInEnglish(ReadOnlySpan<char> text, int ownLetters, bool isAllAccents)
    {
        if (ownLetters == 0)
        {
            return Languages.English.LetterBits(text) - SignBoostInEnglish;
        }

        bool isOtherScript = isAllAccents && !text.ContainsAnyInRange('\u00C0', '\u036F');
        return isOtherScript ? LetterOfOtherScript * ownLetters : Candidate.Names.LetterBits(text);
    }

    private static int CountOwnLetters(ReadOnlySpan<char> text)
    {
        int count = 0;
        foreach (char character in text)
        {
            count += character >= 0x80 && Shape.Of(character).IsLetter ? 1 : 0;
        }

        return count;
    }

    private int Decode(ReadOnlySpan<byte> bytes) => Candidate.Decode(bytes, _text.AsSpan(_textLength));

    private record struct LanguageScore(int Language, float ChoiceBits)
    {
        public float TextBits { get; set; }

        public bool IsHopeless { get; set; }

        public bool IsStranger { get; set; }

        public readonly float Bits => ChoiceBits + TextBits;
    }

    /// <param name="Start">Where the word is in the text.</param>
    /// <param name="Length">Its length without its context.</param>
    /// <param name="ShapeBits">The cost of all but its letters.</param>
    /// <param name="HasOwnLetter">Whether it has a letter that is not ASCII, and not only a sign.</param>
    /// <param name="BitsInEnglish">The cost of its letters among English: as a name, or around a sign.</param>
    private record struct Spelling(
        int Start, int Length, float ShapeBits, bool HasOwnLetter, float BitsInEnglish)
    {
        public bool IsListed { get; init; }

        public bool IsAllAccents { get; init; }

        /// <summary>Its whole cost, if only one language was left when it was scored.</summary>
        public float? BitsInLastLanguage { get; set; }
    }
}
