namespace Uniconv.Detection.Statistics;

/// <summary>The legacy readings of an input, in the order of how likely each is as text.</summary>
internal sealed class Ranking
{
    // A few words rule out most readings; only the others are scored on all.
    private const int FewBytes = 72;
    private const float Beam = 60;
    private const float CloseCall = 12;

    // Only a reading this near the best is worth loading a codec for.
    private const float WorthValidating = 20;

    private const float GuestRarity = 5;
    private const float StrangerRarity = 11;
    private const int LikelyLanguages = 3;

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
        _languageOdds = LanguageOdds.From(mayBeEbcdic ? [] : survey.Sample, survey.Head, language);
        Words = mayBeEbcdic ? Words.OfAll(survey.Head) : Words.In(survey.Sample);

        List<Reading> readings = Group(mayBeEbcdic ? [.. Candidates.All, .. Candidates.Ebcdic] : Candidates.All);
        int few = Words.CountFor(FewBytes);
        Score(readings, few);
        if (few < Words.All.Length)
        {
            float limit = readings[0].Bits + Beam;
            int kept = Math.Max(2, readings.FindLastIndex(reading => reading.Bits <= limit) + 1);
            readings.RemoveRange(Math.Min(kept, readings.Count), Math.Max(0, readings.Count - kept));
            Score(readings, Words.All.Length);
        }

        readings.RemoveAll(reading => IsNeedlessExtension(reading, readings));
        AskForSecondOpinion(readings);
        Readings = readings;
    }

    public Words Words { get; }

    /// <summary>The readings that are valid, or too far behind for that to matter.</summary>
    public IReadOnlyList<Reading> Readings { get; }

    /// <summary>A CJK reading that would be the best, but for some invalid bytes.</summary>
    public Reading? Damaged { get; private set; }

    /// <summary>Scores an encoding that someone vouches for, so that it is no rarer than any other.</summary>
    public Reading ScoreNamed(TextEncoding encoding)
    {
        Candidate? known = Candidates.Like(encoding);
        var reading = new Reading(Candidates.For(encoding), Words);
        if (known?.Pairs is null)
        {
            reading.Allow([.. Enumerable.Range(0, _languageOdds.Length).Where(IsAlphabetic)], known is null ? 0 : GuestRarity);
        }

        reading.Allow(known?.Home ?? [], 0);
        reading.Allow(known?.Guests ?? [], 0);
        reading.Score(Words.All.Length, _languageOdds, hopeless: Bits.Impossible);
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

        ReadOnlySpan<char> firsts = first.SingleBytes;
        ReadOnlySpan<char> seconds = second.SingleBytes;
        foreach (byte value in _alphabet)
        {
            if (firsts[value] != seconds[value])
            {
                return false;
            }
        }

        return first.SharesAscii == second.SharesAscii;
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
        && readings.Exists(other => other.Encoding.Name == name && other.TextBits <= reading.TextBits + CloseCall);

    private List<Reading> Group(Candidate[] candidates)
    {
        int[] likely = LikeliestLatinLanguages();
        List<Reading> readings = [];
        foreach (Candidate candidate in candidates)
        {
            bool isCjk = candidate.Pairs is not null;
            if (!isCjk && !_survey.IsValidIn(candidate.Encoding))
            {
                continue;
            }

            Reading? reading = isCjk ? null : readings.Find(other => ReadAlike(other.Encoding, candidate.Encoding));
            if (reading is null)
            {
                reading = new Reading(candidate, Words);
                readings.Add(reading);
            }

            reading.Allow(candidate.Home, candidate.Rarity);
            reading.Allow(candidate.Guests, candidate.Rarity + GuestRarity);

            // What the ASCII words point to is tried in every encoding, however unusual there.
            reading.Allow(isCjk ? [] : likely, candidate.Rarity + StrangerRarity);
        }

        return readings;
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

    private void Score(List<Reading> readings, int words)
    {
        float best = Bits.Impossible;
        List<Reading> cjk = [];
        foreach (Reading reading in readings)
        {
            reading.Score(words, _languageOdds, hopeless: best + Beam);
            if (reading.Candidate.Pairs is null)
            {
                best = Math.Min(best, reading.Bits);
            }
            else
            {
                cjk.Add(reading);
            }
        }

        Sort(cjk);
        bool isLastRound = words == Words.All.Length;
        foreach (Reading reading in isLastRound ? cjk : [])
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

        if (readings.Count == 0)
        {
            // Only CJK was left, and none of it is valid. This page has every byte.
            var rest = new Reading(Candidates.For(TextEncoding.Get("cp437")), Words);
            rest.Allow([0], 0);
            rest.Score(words, _languageOdds, hopeless: Bits.Impossible);
            readings.Add(rest);
        }

        Sort(readings);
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
