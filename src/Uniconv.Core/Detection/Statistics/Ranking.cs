using Uniconv.Encodings;

namespace Uniconv.Detection.Statistics;

/// <summary>The legacy readings of an input, in the order of how likely each is as text.</summary>
internal sealed class Ranking
{
    public const int LikelyLanguages = 3;

    // In bits. The first words may be unlike the rest, so a race whose winner reads poorly is run again with care.
    private const float QuickMargin = 50;
    private const float CarefulMargin = 250;
    private const float CloseCall = 12;

    // Only a reading this near the best is worth loading a codec for.
    private const float WorthValidating = 20;

    private const float GuestRarity = 5;
    private const float StrangerRarity = 11;
    private const int WholeAlphabet = 32;
    private const int ManyHighBytes = 128;

    private readonly Survey _survey;
    private readonly float[] _languageOdds;
    private readonly byte[] _alphabet;

    /// <param name="survey">What was seen of the input.</param>
    /// <param name="language">The user's word on its language.</param>
    /// <param name="mayBeEbcdic">Whether its bytes below 80 need not be ASCII.</param>
    public Ranking(Survey survey, string? language, bool mayBeEbcdic)
    {
        _survey = survey;
        _alphabet = survey.Alphabet(from: mayBeEbcdic ? 0 : 0x80);
        Words = mayBeEbcdic ? Words.OfAll(survey.Head) : Words.In(survey.Sample);
        List<byte[]> asciiWords = mayBeEbcdic || IsPlainlyOtherScript ? [] : AsciiWords.In(survey.Sample);
        _languageOdds = LanguageOdds.From(asciiWords, survey.Head, language);

        Candidate[] candidates = mayBeEbcdic ? [.. Candidates.All, .. Candidates.Ebcdic] : Candidates.All;
        Readings = Rank(candidates, mayBeEbcdic ? CarefulMargin : QuickMargin);
        if (!ReadsWell && !mayBeEbcdic)
        {
            Readings = Rank(candidates, CarefulMargin);
        }
    }

    public Words Words { get; }

    /// <summary>The readings that are valid, or too far behind for that to matter.</summary>
    public IReadOnlyList<Reading> Readings { get; }

    /// <summary>A CJK reading that would be the best, but for some invalid bytes.</summary>
    public Reading? Damaged { get; private set; }

    /// <summary>Whether the best reading is good in itself. If not, the truth is likely none of them.</summary>
    public bool ReadsWell { get; private set; }

    // Then the ASCII words say nothing of the language.
    private bool IsPlainlyOtherScript =>
        _alphabet.Length >= WholeAlphabet && Words.HighBytes >= ManyHighBytes && Words.AreMostlyHigh;

    /// <summary>Scores an encoding that someone vouches for, so that it is no rarer than any other.</summary>
    public Reading ScoreNamed(TextEncoding encoding)
    {
        Candidate? known = Candidates.Like(encoding);
        var reading = new Reading(Candidates.For(encoding), Words);
        if (known?.Pairs is null)
        {
            int[] alphabetic = [.. Enumerable.Range(0, _languageOdds.Length).Where(IsAlphabetic)];
            reading.Allow(alphabetic, known is null ? 0 : GuestRarity);
        }

        reading.Allow(known?.Home ?? [], 0);
        reading.Allow(known?.Guests ?? [], 0);
        _ = new Race([reading], Words, _languageOdds, CarefulMargin);
        return reading;
    }

    /// <summary>Whether two encodings give the same text.</summary>
    public bool ReadAlike(TextEncoding first, TextEncoding second)
    {
        if (first == second)
        {
            return true;
        }

        if (first.SingleBytes.IsEmpty || second.SingleBytes.IsEmpty)
        {
            return Candidates.Like(first) is { } like && like == Candidates.Like(second);
        }

        return ReadAlike(first.SingleBytes, second.SingleBytes);
    }

    private static bool IsAlphabetic(int language) => Languages.All[language].Model is LetterModel;

    private static void Sort(List<Reading> readings)
    {
        // Stable, so that the order of the candidates settles a tie.
        for (int next = 1; next < readings.Count; next++)
        {
            for (int at = next; at > 0 && readings[at].Bits < readings[at - 1].Bits; at--)
            {
                (readings[at - 1], readings[at]) = (readings[at], readings[at - 1]);
            }
        }
    }

    private static bool IsNeedlessExtension(Reading reading, List<Reading> readings) =>
        reading.Candidate.Base is { } name
        && readings.Exists(other => other.Candidate.Name == name && other.TextBits <= reading.TextBits + CloseCall);

    private bool ReadAlike(ReadOnlySpan<char> firsts, ReadOnlySpan<char> seconds)
    {
        foreach (byte value in _alphabet)
        {
            if (firsts[value] != seconds[value])
            {
                return false;
            }
        }

        // The alphabet may leave out the bytes below 80, where EBCDIC differs.
        return SingleByteTable.SharesAscii(firsts) == SingleByteTable.SharesAscii(seconds);
    }

    private List<Reading> Rank(Candidate[] candidates, float margin)
    {
        List<Reading> readings = Group(candidates);
        var race = new Race(readings, Words, _languageOdds, margin);
        RemoveInvalid(readings);
        readings.RemoveAll(reading => IsNeedlessExtension(reading, readings));
        AskForSecondOpinion(readings);
        readings.AddRange(race.DroppedBehind(readings[^1]).Where(reading => reading.Candidate.Base is null));

        Reading best = readings[0];
        ReadsWell = Damaged is null && (!best.Encoding.SharesAscii || UnknownPage.IsBeatenBy(best, Words));
        return readings;
    }

    private List<Reading> Group(Candidate[] candidates)
    {
        int[] likely = LikeliestLatinLanguages();
        List<Reading> readings = [];
        foreach (Candidate candidate in candidates)
        {
            bool isCjk = candidate.Pairs is not null;
            if (!isCjk && !_survey.IsValidIn(candidate.SingleBytes))
            {
                continue;
            }

            Reading? reading = isCjk ? null : FindAlike(readings, candidate);
            if (reading is null)
            {
                reading = new Reading(candidate, Words);
                readings.Add(reading);
            }

            reading.Allow(candidate.Home, candidate.Rarity);
            reading.Allow(candidate.Guests, candidate.Rarity + GuestRarity);

            // What the ASCII words point to is tried in every encoding, however unusual there.
            reading.Allow(isCjk ? [] : likely, candidate.Rarity + StrangerRarity, areStrangers: true);
        }

        return readings;
    }

    private Reading? FindAlike(List<Reading> readings, Candidate candidate)
    {
        // One byte tells most of them apart.
        byte probe = _alphabet.Length > 0 ? _alphabet[^1] : (byte)0;
        char character = candidate.SingleBytes[probe];
        foreach (Reading other in readings)
        {
            bool mayBeAlike = other.Candidate.Pairs is null && other.Candidate.SingleBytes[probe] == character;
            if (mayBeAlike && ReadAlike(other.Candidate.SingleBytes, candidate.SingleBytes))
            {
                return other;
            }
        }

        return null;
    }

    private int[] LikeliestLatinLanguages()
    {
        int[] likely = new int[LikelyLanguages];
        Array.Fill(likely, -1);
        for (int rank = 0; rank < likely.Length; rank++)
        {
            int best = -1;
            for (int language = 0; Languages.All[language].IsLatin; language++)
            {
                bool isBetter = best < 0 || _languageOdds[language] < _languageOdds[best];
                best = isBetter && Array.IndexOf(likely, language) < 0 ? language : best;
            }

            likely[rank] = best;
        }

        return likely;
    }

    // Those of one byte a character were valid from the start, and one of them has finished.
    private void RemoveInvalid(List<Reading> readings)
    {
        Sort(readings);
        Damaged = null;
        float best = readings.Find(reading => reading.Candidate.Pairs is null)!.Bits;
        foreach (Reading reading in readings.FindAll(reading => reading.Candidate.Pairs is not null))
        {
            bool isCovered = IsNeedlessExtension(reading, readings);
            if (reading.Bits > best + WorthValidating || isCovered || _survey.IsValidIn(reading.Encoding))
            {
                best = Math.Min(best, reading.Bits);
                continue;
            }

            Damaged ??= reading;
            readings.Remove(reading);
        }

        Damaged = Damaged?.Bits + CloseCall < readings[0].Bits ? Damaged : null;
    }

    // It is asked only when it can judge both sides of a close call.
    private void AskForSecondOpinion(List<Reading> readings)
    {
        if (readings is not [var best, var second, ..] || second.Bits - best.Bits > CloseCall
            || !SecondOpinion.Knows(best.Encoding) || !SecondOpinion.Knows(second.Encoding))
        {
            return;
        }

        (TextEncoding? named, float bits) = SecondOpinion.On(_survey.Sample);
        readings.Find(reading => named is not null && ReadAlike(reading.Encoding, named))?.Bits -= bits;
        Sort(readings);
    }
}
