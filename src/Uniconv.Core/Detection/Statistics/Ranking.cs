using System.Runtime.CompilerServices;
using Uniconv.Detection.Model;

namespace Uniconv.Detection.Statistics;

/// <summary>The legacy readings of a sample, in the order of how likely each is.</summary>
internal sealed class Ranking
{
    private readonly Costs _languages;

    /// <param name="sample">What was seen of the input.</param>
    /// <param name="language">The user's word on its language.</param>
    /// <param name="model">What gives the costs.</param>
    /// <param name="hint">Languages that are likelier than usual.</param>
    public Ranking(Sample sample, string? language, TextModel model, LanguageHint hint = default)
    {
        Sample = sample;
        Model = model;
        List<Word> words = sample.MayBeEbcdic
            ? Statistics.Words.OfAll(sample.Head, model.Weights)
            : Statistics.Words.In(sample.Lines, model.Weights);

        // The longest words rule out most readings, so they go first.
        Words = Sorted(words, word => -word.Weight * word.Bytes.Length);
        _languages = LanguageOdds.Of(sample.MayBeEbcdic ? Sample.Of([]) : sample, language, hint, model);
        Readings = Rank();
    }

    public Sample Sample { get; }

    public TextModel Model { get; }

    public Word[] Words { get; }

    /// <summary>The readings that are valid, or too far behind for that to matter. There is at least one.</summary>
    public IReadOnlyList<Reading> Readings { get; }

    /// <summary>The reading in a code page of which it is known only that its high bytes are letters.</summary>
    public Reading Unknown => field ??= ScoreUnknownPage();

    /// <summary>A CJK reading that would be the best by far, but for some invalid bytes.</summary>
    public Reading? Damaged { get; private set; }

    public Reading Likeliest => Damaged ?? Readings[0];

    /// <summary>Whether another reading is clearly likelier than an encoding that someone vouches for.</summary>
    public bool Contradicts(TextEncoding named) => !SaysTooLittle(named) && LeadOver(named) > Limits.Contradicts;

    /// <summary>How many bits likelier the best reading is than such an encoding.</summary>
    public float LeadOver(TextEncoding named)
    {
        if (Sample.ReadsAlike(named, Likeliest.Encoding) || Candidates.IsOfUnknownScript(named))
        {
            return 0;
        }

        return Tempered(ScoreNamed(named).Bits) - Tempered(Likeliest.Bits);
    }

    /// <summary>
    /// The cost of a reading, given that the text may be of a kind that the model cannot read: a table, or a language
    /// that it lacks. Such a text costs as much as in an unknown page, and says little of which reading is right.
    /// </summary>
    public float Tempered(float bits)
    {
        float lag = Model.Weights.UnreadableScale * (bits - Likeliest.Bits);
        return Costs.Either(bits, Unknown.Bits + Model.Weights.UnreadableText + lag);
    }

    /// <summary>Scores an encoding that someone vouches for, so that it is rare in no language.</summary>
    public Reading ScoreNamed(TextEncoding encoding)
    {
        Candidate candidate = Candidates.For(encoding);
        var reading = new Reading(candidate, Model);
        ReadingCosts costs = default;
        costs.Reset();
        costs.Prior.Admit(candidate.Usage);
        costs.Prior.Admit(Costs.Zero, Limits.GuestLanguage);
        costs.Prior.Add(_languages);
        Complete(reading, ref costs, leader: null);
        return reading;
    }

    /// <summary>Whether all that is not ASCII is one letter in the encoding. That overrules nobody.</summary>
    public bool IsOneLetterIn(TextEncoding named) =>
        Words.Length == 1 && Sample.Alphabet is [byte only] && !named.SingleBytes.IsEmpty
        && Words[0].Bytes.Span.Count(only) == 1 && char.IsLetter(named.SingleBytes[only]);

    // A stable sort, and for so few items several times as fast as OrderBy.
    private static T[] Sorted<T>(List<T> items, Func<T, float> keyOf)
    {
        Span<(float Key, int Index)> order = stackalloc (float, int)[items.Count];
        for (int index = 0; index < order.Length; index++)
        {
            float key = keyOf(items[index]);
            int at = index;
            for (; at > 0 && order[at - 1].Key > key; at--)
            {
                order[at] = order[at - 1];
            }

            order[at] = (key, index);
        }

        var sorted = new T[items.Count];
        for (int at = 0; at < sorted.Length; at++)
        {
            sorted[at] = items[order[at].Index];
        }

        return sorted;
    }

    // Tables have any characters, each standing alone.
    private bool SaysTooLittle(TextEncoding named) =>
        IsOneLetterIn(named) || Array.TrueForAll(Words, word => word.Bytes.Length == 1);

    private List<Reading> Group(Candidate[] candidates, Span<ReadingCosts> costs)
    {
        List<Reading> readings = new(candidates.Length);
        Span<ulong> texts = stackalloc ulong[candidates.Length];
        for (int index = 0; index < candidates.Length; index++)
        {
            Candidate candidate = candidates[index];
            if ((candidate.Pairs is null ? Sample.HashIn(candidate.SingleBytes) : (ulong)index) is not { } text)
            {
                continue;
            }

            int alike = texts[..readings.Count].IndexOf(text);
            if (alike < 0)
            {
                alike = readings.Count;
                texts[alike] = text;
                readings.Add(new(candidate, Model) { Slot = alike });
                costs[alike].Reset();
            }

            costs[alike].Prior.Admit(candidate.Usage, candidate.Rarity);
            readings[alike].Alike |= index < Candidates.All.Length ? 1UL << index : 0;
        }

        return readings;
    }

    // The most promising reading is scored first, so that the others can be given up after a few words.
    [SkipLocalsInit]
    private Reading[] Rank()
    {
        Candidate[] candidates = Sample.MayBeEbcdic ? [.. Candidates.All, .. Candidates.Ebcdic] : Candidates.All;
        Span<ReadingCosts> costs = stackalloc ReadingCosts[candidates.Length];
        List<Reading> readings = Group(candidates, costs);
        foreach (Reading reading in readings)
        {
            costs[reading.Slot].Prior.Add(_languages);
            if (Words.Length > 0)
            {
                reading.Add(Words[0], ref costs[reading.Slot]);
            }
            else
            {
                reading.Finish(costs[reading.Slot]);
            }
        }

        List<Reading> ranked = new(readings.Count);
        Reading? leader = null;
        foreach (Reading reading in Sorted(readings, reading => reading.Bits))
        {
            bool isInRace = Complete(reading, ref costs[reading.Slot], leader);
            if (IsNeedlessExtension(reading, ranked))
            {
                continue;
            }

            // Checking a CJK reading means loading its codec, which only a contender is worth.
            bool isContender = isInRace && !(reading.Bits > leader?.Bits + Limits.CloseCall);
            if (isContender && reading.Candidate.Pairs is not null && !Sample.IsValidIn(reading.Encoding))
            {
                Damaged = Damaged?.Bits <= reading.Bits ? Damaged : reading;
                continue;
            }

            ranked.Add(reading);
            leader = leader?.Bits <= reading.Bits ? leader : reading;
        }

        SecondOpinion.Weigh(ranked, Sample, Model.Weights);
        Damaged = Damaged?.Bits + Limits.CloseCall < leader?.Bits ? Damaged : null;
        return Sorted(ranked, reading => reading.Bits);
    }

    // Scores the remaining words. A reading that falls far behind the leader is given up, and keeps its distance.
    private bool Complete(Reading reading, ref ReadingCosts costs, Reading? leader)
    {
        while (reading.ScoredWords < Words.Length)
        {
            // The longest word may be junk, so it takes more to be given up on that alone.
            if (leader is not null && reading.Bits - leader.BitsUpTo(reading.ScoredWords - 1) is var lag
                && lag > (reading.ScoredWords == 1 ? 2 : 1) * Limits.HopelessLag)
            {
                reading.Bits = leader.Bits + lag;
                return false;
            }

            reading.Add(Words[reading.ScoredWords], ref costs);
        }

        reading.Finish(costs);
        return true;
    }

    private bool IsNeedlessExtension(Reading reading, List<Reading> ranked) =>
        reading.Candidate.Base is { } name
        && ranked.Find(other => other.Candidate.Name == name) is { } smaller
        && (smaller.TextHash == reading.TextHash || smaller.ScoredWords < Words.Length);

    // The page's letters are learned from the text: a byte costs less the more often it has stood.
    private Reading ScoreUnknownPage()
    {
        var reading = new Reading(candidate: null, Model);
        ReadingCosts costs = new() { Prior = _languages };
        Span<int> uses = stackalloc int[256];
        int total = 0;
        float variety = Model.Weights.UnknownPageVariety;
        foreach (Word word in Words)
        {
            double probability = 1;
            foreach (byte value in word.Bytes.Span)
            {
                probability *= value < 0x80 ? 1 : (uses[value]++ + (variety / 128)) / (total++ + variety);
            }

            reading.Add(word, ref costs, Limits.UnknownPageScale * (float)-Math.Log2(probability));
        }

        reading.Finish(costs);
        return reading;
    }
}
