using System.Numerics;
using System.Runtime.InteropServices;
using Uniconv.Detection.Statistics;

namespace Uniconv.Transforms;

/// <summary>What became of a line.</summary>
[Flags]
internal enum Mending
{
    None = 0,
    Changed = 1,

    /// <summary>The lines after it could turn the decision.</summary>
    Doubtful = 2,
}

/// <summary>Undoes one layer of UTF-8 that was read as a code page, where that makes a line likelier enough.</summary>
internal sealed class Utf8Mender(MisreadPages pages)
{
    // In bits. A spot in a line that is otherwise fine needs more than a line that is garbled throughout.
    private const float ForSpot = 6;
    private const float CloseCall = 12;
    private const float NoFit = 12;
    private const float LeastMisfit = 0.01f;

    private readonly Utf8Runs _runs = new();
    private readonly RunGain _gain = new();
    private readonly CharBuffer _other = new();
    private readonly List<Utf8Run> _spots = [];

    /// <summary>The places in the last line of characters that had lost a byte.</summary>
    public List<int> Lost { get; } = [];

    /// <param name="line">The line.</param>
    /// <param name="result">Takes the mended line.</param>
    /// <param name="evidence">What other lines have shown.</param>
    /// <param name="learns">Whether to add this line to that.</param>
    public Mending Mend(ReadOnlySpan<char> line, CharBuffer result, ref PageEvidence evidence, bool learns)
    {
        Lost.Clear();
        (uint possible, uint fitting) = PagesFor(line);
        PageEvidence scratch = evidence;
        ref PageEvidence learning = ref learns ? ref evidence : ref scratch;
        if (possible == 0)
        {
            learning.AddClean();
            return Mending.None;
        }

        return MendSettled(line, fitting, result, ref learning)
            ?? MendWhole(line, fitting, result, ref learning)
            ?? MendSpots(line, possible, result, ref learning);
    }

    private static int NextPage(ref uint pages)
    {
        int page = BitOperations.TrailingZeroCount(pages);
        pages &= pages - 1;
        return page;
    }

    // The pages in which the line has a start of a sequence, and those of them in which nothing is out of place.
    private (uint Possible, uint Fitting) PagesFor(ReadOnlySpan<char> line)
    {
        uint possible = 0;
        uint fitting = uint.MaxValue;
        int at = 0;
        while (line[at..].IndexOfAnyExceptInRange('\0', '\x7F') is >= 0 and int skipped)
        {
            for (at += skipped; at < line.Length && line[at] >= 0x80; at++)
            {
                uint starting = at + 1 < line.Length ? pages.Leading(line[at]) & pages.Continuing(line[at + 1]) : 0;
                possible |= starting;
                fitting &= starting | (at > 0 ? pages.Continuing(line[at]) : 0);
            }
        }

        return (possible, possible & fitting);
    }

    // Once a file has shown its page, a line that the page explains is not weighed.
    private Mending? MendSettled(ReadOnlySpan<char> line, uint fitting, CharBuffer result, ref PageEvidence evidence)
    {
        int settled = -1;
        Span<float> misfits = stackalloc float[pages.Count];
        misfits.Fill(NoFit);
        for (uint rest = fitting; rest != 0;)
        {
            int page = NextPage(ref rest);
            if (evidence.MisfitOf(page) > 2 * CloseCall)
            {
                continue;
            }

            if (settled < 0 ? !evidence.IsSettledOn(page) : !SpellAlike(line, pages[settled], pages[page]))
            {
                return null;
            }

            settled = settled < 0 ? page : settled;
            misfits[page] = 0;
        }

        if (settled < 0)
        {
            return null;
        }

        _runs.Find(line, pages[settled]);
        if (!_runs.IsWholeLine || _runs.All.IsEmpty)
        {
            return null;
        }

        _runs.Undo(line, _runs.All, result);
        Lost.AddRange(_runs.Lost);
        evidence.AddGarbled(misfits);
        return Mending.Changed;
    }

    private static bool SpellAlike(ReadOnlySpan<char> line, MisreadPage first, MisreadPage second)
    {
        while (line.IndexOfAnyExceptInRange('\0', '\x7F') is >= 0 and int at)
        {
            for (; at < line.Length && line[at] >= 0x80; at++)
            {
                if (first.ByteOf(line[at]) != second.ByteOf(line[at]))
                {
                    return false;
                }
            }

            line = line[at..];
        }

        return true;
    }

    private Mending? MendWhole(ReadOnlySpan<char> line, uint fitting, CharBuffer result, ref PageEvidence evidence)
    {
        Span<float> gains = stackalloc float[pages.Count];
        gains.Fill(float.NegativeInfinity);
        int best = -1;
        for (uint rest = fitting; rest != 0;)
        {
            int page = NextPage(ref rest);
            _runs.Find(line, pages[page]);
            if (_runs.IsWholeLine)
            {
                gains[page] = _gain.Of(line, _runs);
                best = best < 0 || ScoreOf(page, gains, evidence) > ScoreOf(best, gains, evidence) ? page : best;
            }
        }

        if (best < 0)
        {
            return null;
        }

        best = WeighRivals(line, best, gains, result, evidence);
        _runs.Find(line, pages[best]);
        float margin = gains[best] - evidence.NeededFor(best, pages);
        bool isGarbled = _runs.All.IsEmpty ? evidence.IsSettledOn(best) : margin > 0;
        if (!isGarbled)
        {
            bool isClean = gains[best] <= (evidence.IsMostlyClean ? PageEvidence.ForLoneLine : PageEvidence.ForSettledFile);
            if (isClean)
            {
                evidence.AddClean();
            }
            else if (gains[best] >= RunGain.Leaning)
            {
                evidence.AddLeaning(best);
            }

            return isClean ? Mending.None : Mending.Doubtful;
        }

        _runs.Undo(line, _runs.All, result);
        Lost.AddRange(_runs.Lost);
        Mending mending = _runs.All.IsEmpty ? Mending.None : Mending.Changed;
        bool isDoubtful = margin < CloseCall && !evidence.IsSettledOn(best);
        isDoubtful |= HasCloseRival(line, best, gains, result, ref evidence);
        return isDoubtful ? mending | Mending.Doubtful : mending;
    }

    // Two pages can make two different letters of the same characters, and only a language can say which is meant.
    private int WeighRivals(ReadOnlySpan<char> line, int best, Span<float> gains, CharBuffer scratch, in PageEvidence evidence)
    {
        float? bestBits = null;
        float bestGain = gains[best];
        int winner = best;
        for (int page = 0; page < gains.Length; page++)
        {
            bool isClose = ScoreOf(best, gains, evidence) - ScoreOf(page, gains, evidence) < 2 * CloseCall;
            if (!isClose || SpellAlike(line, pages[best], pages[page]))
            {
                continue;
            }

            bestBits ??= BitsInLanguage(line, best, scratch);
            gains[page] = bestGain + bestBits.Value - BitsInLanguage(line, page, scratch);
            winner = ScoreOf(page, gains, evidence) > ScoreOf(winner, gains, evidence) ? page : winner;
        }

        // Whether the line is garbled at all was weighed without a language.
        float excess = Math.Max(0, gains[winner] - bestGain);
        foreach (ref float gain in gains)
        {
            gain -= excess;
        }

        return winner;
    }

    private float BitsInLanguage(ReadOnlySpan<char> line, int page, CharBuffer scratch)
    {
        _runs.Find(line, pages[page]);
        _runs.Undo(line, _runs.All, scratch);

        // What was misread twice is no language halfway back.
        for (_runs.Find(scratch.Span, pages[page]); _runs is { IsWholeLine: true, All.IsEmpty: false };)
        {
            _runs.Undo(scratch.Span, _runs.All, _other);
            scratch.Set(_other.Span);
            _runs.Find(scratch.Span, pages[page]);
        }

        const int Before = 50, Enough = 200;
        int first = Math.Max(0, scratch.Span.IndexOfAnyExceptInRange('\0', '\x7F') - Before);
        ReadOnlySpan<char> text = scratch.Span[first..Math.Min(scratch.Length, first + Enough)];
        return Plausibility.ShapeBits($"\n{text}\n") + Plausibility.LetterBitsInBestLanguage(text);
    }

    private float ScoreOf(int page, ReadOnlySpan<float> gains, in PageEvidence evidence) =>
        gains[page] - pages.RarityOf(page) - evidence.MisfitOf(page) + (page == pages.Named ? 2 * CloseCall : 0);

    // Also counts the line for the pages that agree, and against the others.
    private bool HasCloseRival(
        ReadOnlySpan<char> line, int best, ReadOnlySpan<float> gains, CharBuffer result, ref PageEvidence evidence)
    {
        Span<float> misfits = stackalloc float[pages.Count];
        bool hasRival = false;
        for (int page = 0; page < misfits.Length; page++)
        {
            if (float.IsNegativeInfinity(gains[page]))
            {
                misfits[page] = NoFit;
                continue;
            }

            _runs.Find(line, pages[page]);
            _runs.Undo(line, _runs.All, _other);
            bool agrees = _other.Span.SequenceEqual(result.Span);
            float behind = Math.Clamp(gains[best] - gains[page], -NoFit, NoFit);
            misfits[page] = agrees ? 0 : behind == 0 ? LeastMisfit : behind;
            hasRival |= !agrees && ScoreOf(best, gains, evidence) - ScoreOf(page, gains, evidence) < 2 * CloseCall;
        }

        evidence.AddGarbled(misfits);
        return hasRival;
    }

    private Mending MendSpots(ReadOnlySpan<char> line, uint possible, CharBuffer result, ref PageEvidence evidence)
    {
        float bestMargin = 0;
        int best = -1;
        bool isDoubtful = false;
        for (uint rest = possible; rest != 0;)
        {
            int page = NextPage(ref rest);
            _runs.Find(line, pages[page]);
            if (_runs.All.IsEmpty)
            {
                continue;
            }

            float margin = ChooseSpots(line, page, evidence, ref isDoubtful);
            if (margin > bestMargin)
            {
                bestMargin = margin;
                best = page;
                _runs.Undo(line, CollectionsMarshal.AsSpan(_spots), result);
                Lost.Clear();
                Lost.AddRange(_runs.Lost);
            }
        }

        // Legacy text that was misread has such spots by chance, among other words that are as odd.
        best = best >= 0 && IsWestern(line) && OddWords.AreIn(Leftovers(line, best)) ? -1 : best;
        if (best < 0)
        {
            Lost.Clear();
            evidence.AddClean();
        }
        else
        {
            Span<float> misfits = stackalloc float[pages.Count];
            misfits.Fill(LeastMisfit);
            misfits[best] = 0;
            evidence.AddGarbled(misfits);
            evidence.AddClean();
        }

        return (best < 0 ? Mending.None : Mending.Changed) | (isDoubtful ? Mending.Doubtful : Mending.None);
    }

    private bool IsWestern(ReadOnlySpan<char> line)
    {
        foreach (char character in line)
        {
            if (character >= 0x80 && pages[0].ByteOf(character) == 0)
            {
                return false;
            }
        }

        return true;
    }

    private ReadOnlySpan<char> Leftovers(ReadOnlySpan<char> line, int page)
    {
        _runs.Find(line, pages[page]);
        _other.Set(line);
        foreach (Utf8Run run in _runs.All)
        {
            _other.Span[run.Start..run.End].Fill('a');
        }

        _runs.Lost.ForEach(place => _other.Span.Slice(place, 2).Fill('a'));
        return _other.Span;
    }

    // Returns by how much the chosen spots pass what is needed. One that passes speaks for the others of its line.
    private float ChooseSpots(ReadOnlySpan<char> line, int page, in PageEvidence evidence, ref bool isDoubtful)
    {
        float needed = Math.Max(evidence.NeededFor(page, pages), 0) + (page == pages.Named ? 0 : ForSpot);
        float margin = 0;
        _spots.Clear();
        foreach (Utf8Run run in _runs.All)
        {
            float gain = _gain.Of(line, _runs, run);
            margin += Math.Max(0, gain - needed);
            isDoubtful |= gain > PageEvidence.ForLoneLine && gain < needed + CloseCall && !evidence.HasExplainedAny(page);
        }

        float companions = Math.Min(needed, PageEvidence.ForLoneLine - (margin / 2));
        foreach (Utf8Run run in margin > 0 ? _runs.All : [])
        {
            if (_gain.Of(line, _runs, run) > Math.Max(companions, Math.Min(needed, 1)))
            {
                _spots.Add(run);
            }
        }

        return margin;
    }
}
