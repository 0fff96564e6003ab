using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Uniconv.Transforms;

/// <summary>
/// What the lines so far say about one layer of misreading. It nearly always hit a whole file or column in one way, so
/// a page that has explained many lines needs little for the next, and after many clean lines any page needs more.
/// </summary>
internal struct PageEvidence
{
    private Pages _explained;
    private Pages _misfits;
    private float _lines;

    public float CleanLines { get; private set; }

    public readonly bool IsMostlyClean => CleanLines >= 4 * RepairLimits.SettlingLines && 2 * CleanLines > _lines;

    /// <summary>Whether one more clean line would add nothing.</summary>
    public readonly bool IsAllClean =>
        2 * CleanLines >= RepairLimits.RememberedLines && _lines - CleanLines < RepairLimits.LeaningLine / 2;

    public readonly bool IsSettledOn(int page) => _explained[page] >= RepairLimits.SettlingLines * (1 + CleanLines);

    public readonly bool HasExplainedAny(int page) => _explained[page] >= 1;

    /// <summary>How much worse than the best page this one has done on the garbled lines, in bits.</summary>
    public readonly float MisfitOf(int page) => _misfits[page];

    /// <summary>A bit for each of so many pages that is not far behind the best.</summary>
    public readonly uint Contenders(int count)
    {
        ReadOnlySpan<Vector128<float>> misfits = MemoryMarshal.Cast<float, Vector128<float>>(_misfits);
        var most = Vector128.Create(RepairLimits.OutOfContention);
        uint contenders = 0;
        for (int part = 0; part < misfits.Length; part++)
        {
            contenders |= Vector128.LessThanOrEqual(misfits[part], most).ExtractMostSignificantBits() << (4 * part);
        }

        return contenders & ((1u << count) - 1);
    }

    /// <summary>How much likelier a line must become through a page, in bits.</summary>
    public readonly float NeededFor(int page, MisreadPages pages)
    {
        float forCleanLines = RepairLimits.PerDoublingOfCleanLines * float.Log2(1 + CleanLines);
        float alone = page == pages.Named
            ? RepairLimits.ForNamedPage
            : RepairLimits.ForLoneLine + pages.RarityOf(page) + forCleanLines;
        float share = _explained[page] / (_lines + 1);
        float trust = share * share * (CleanLines < 1 ? 1 : share);
        return alone + (trust * (RepairLimits.ForSettledFile - alone));
    }

    public void AddClean(int lines = 1)
    {
        for (int line = 0; line < lines && !IsAllClean; line++)
        {
            CleanLines++;
            AddLine();
        }
    }

    /// <summary>
    /// Counts a garbled line, with how much worse each page read it than the best: 0 for those that agree.
    /// </summary>
    public void AddGarbled(ReadOnlySpan<float> misfits)
    {
        Pages all = default;
        ((Span<float>)all).Fill(RepairLimits.NoFit);
        misfits.CopyTo(all);
        AddGarbled(all);
    }

    /// <summary>Counts a garbled line that these pages explain, and no other.</summary>
    public void AddGarbled(uint agreeing)
    {
        Unsafe.SkipInit(out Pages misfits);
        foreach (ref Vector128<float> part in Pages.PartsOf(ref misfits))
        {
            Vector128<uint> bits = Vector128.Create(agreeing) & Vector128.Create(1u, 2, 4, 8);
            part = Vector128.IsZero(bits).AsSingle() & Vector128.Create(RepairLimits.NoFit);
            agreeing >>= Pages.Width;
        }

        AddGarbled(misfits);
    }

    /// <summary>Counts a line that leans toward a page. It takes many such, and no clean ones, to settle it.</summary>
    public void AddLeaning(int page)
    {
        _explained[page] += RepairLimits.LeaningLine;
        _lines += RepairLimits.LeaningLine;
    }

    private void AddGarbled(Pages line)
    {
        Span<Vector128<float>> added = Pages.PartsOf(ref line);
        Span<Vector128<float>> explained = Pages.PartsOf(ref _explained);
        Span<Vector128<float>> misfits = Pages.PartsOf(ref _misfits);
        var least = Vector128.Create(float.MaxValue);
        for (int part = 0; part < added.Length; part++)
        {
            explained[part] += Vector128.IsZero(added[part]) & Vector128<float>.One;
            misfits[part] += added[part];
            least = Vector128.MinNative(least, misfits[part]);
        }

        float best = float.MinNative(float.MinNative(least[0], least[1]), float.MinNative(least[2], least[3]));
        var most = Vector128.Create(2 * RepairLimits.OutOfContention);
        foreach (ref Vector128<float> part in misfits)
        {
            part = Vector128.MinNative(part - Vector128.Create(best), most);
        }

        AddLine();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddLine()
    {
        if (++_lines >= RepairLimits.RememberedLines)
        {
            Fade();
        }
    }

    private void Fade()
    {
        _lines /= 2;
        CleanLines /= 2;
        foreach (ref float count in _explained)
        {
            count /= 2;
        }
    }

    // A number for each page, padded to whole vectors. The padding fits no line.
    [InlineArray((MisreadPages.Most + Width - 1) / Width * Width)]
    private struct Pages
    {
        public const int Width = 4;

        private float _first;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Span<Vector128<float>> PartsOf(ref Pages pages) =>
            MemoryMarshal.Cast<float, Vector128<float>>((Span<float>)pages);
    }
}
