using Uniconv.Codecs.Kernels;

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
    /// <summary>Marks a page that reads a line otherwise than the best one, but no worse.</summary>
    public const float LeastMisfit = 0.01f;

    private readonly Utf8Runs _runs = new();
    private readonly RunGain _gain = new();
    private readonly CharBuffer _other = new();
    private readonly SpotMender _spots = new(pages);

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
            ?? _spots.Mend(line, possible, result, ref learning, Lost);
    }

    // The pages in which the line has a start of a sequence, and those of them in which nothing is out of place.
    private (uint Possible, uint Fitting) PagesFor(ReadOnlySpan<char> line)
    {
        uint possible = 0;
        uint fitting = uint.MaxValue;
        for (int at = AccentKernel.NextOther(line, 0); at < line.Length; at = AccentKernel.NextOther(line, at))
        {
            for (; at < line.Length && line[at] >= 0x80; at++)
            {
                char second = at + 1 < line.Length ? line[at + 1] : '\0';
                char third = at + 2 < line.Length ? line[at + 2] : '\0';
                uint starting = pages.Starting(line[at], second, third);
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
        uint agreeing = fitting & evidence.Contenders(pages.Count);
        for (uint rest = agreeing; rest != 0;)
        {
            int page = MisreadPages.TakeFirst(ref rest);
            bool agrees = settled < 0 ? evidence.IsSettledOn(page) : SpellAlike(line, pages[settled], pages[page]);
            if (!agrees)
            {
                return null;
            }

            settled = settled < 0 ? page : settled;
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
        evidence.AddGarbled(agreeing);
        return Mending.Changed;
    }

    private static bool SpellAlike(ReadOnlySpan<char> line, MisreadPage first, MisreadPage second)
    {
        for (int at = AccentKernel.NextOther(line, 0); at < line.Length; at = AccentKernel.NextOther(line, at))
        {
            for (; at < line.Length && line[at] >= 0x80; at++)
            {
                if (first.ByteOf(line[at]) != second.ByteOf(line[at]))
                {
                    return false;
                }
            }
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
            int page = MisreadPages.TakeFirst(ref rest);
            _runs.Find(line, pages[page]);
            if (_runs.IsWholeLine)
            {
                gains[page] = _gain.Of(line, _runs, _runs.All);
                best = best < 0 || ScoreOf(page, gains, evidence) > ScoreOf(best, gains, evidence) ? page : best;
            }
        }

        if (best < 0)
        {
            return null;
        }

        _runs.Find(line, pages[best]);
        float margin = gains[best] - evidence.NeededFor(best, pages);
        bool isGarbled = _runs.All.IsEmpty ? evidence.IsSettledOn(best) : margin > 0;
        if (!isGarbled)
        {
            float mostForClean = evidence.IsMostlyClean ? RepairLimits.ForLoneLine : RepairLimits.ForSettledFile;
            bool isClean = gains[best] <= mostForClean;
            if (isClean)
            {
                evidence.AddClean();
            }
            else if (gains[best] >= RepairLimits.Leaning)
            {
                evidence.AddLeaning(best);
            }

            return isClean ? Mending.None : Mending.Doubtful;
        }

        _runs.Undo(line, _runs.All, result);
        Lost.AddRange(_runs.Lost);
        Mending mending = _runs.All.IsEmpty ? Mending.None : Mending.Changed;
        bool isDoubtful = margin < RepairLimits.CloseCall && !evidence.IsSettledOn(best);
        isDoubtful |= HasCloseRival(line, best, gains, result, ref evidence);
        return isDoubtful ? mending | Mending.Doubtful : mending;
    }

    private float ScoreOf(int page, ReadOnlySpan<float> gains, in PageEvidence evidence) =>
        gains[page] - pages.RarityOf(page) - evidence.MisfitOf(page)
        + (page == pages.Named ? 2 * RepairLimits.CloseCall : 0);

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
                misfits[page] = RepairLimits.NoFit;
                continue;
            }

            _runs.Find(line, pages[page]);
            _runs.Undo(line, _runs.All, _other);
            bool agrees = _other.Span.SequenceEqual(result.Span);
            float behind = Math.Clamp(gains[best] - gains[page], -RepairLimits.NoFit, RepairLimits.NoFit);
            misfits[page] = agrees ? 0 : behind == 0 ? LeastMisfit : behind;
            float lead = ScoreOf(best, gains, evidence) - ScoreOf(page, gains, evidence);
            hasRival |= !agrees && lead < 2 * RepairLimits.CloseCall;
        }

        evidence.AddGarbled(misfits);
        return hasRival;
    }
}
