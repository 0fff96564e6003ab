using System.Runtime.InteropServices;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>A change whose place is to be reported, with the index where it starts in its stage's input.</summary>
internal readonly record struct Mark(ProblemKind Kind, int Index);

/// <summary>Counts one stage's changes in a block's log, and marks those whose places are still wanted.</summary>
internal sealed class ChangeLog(ProblemLog block, ProblemLog earlier) : IChangeObserver
{
    private readonly long[] _wanted = new long[ProblemLog.AllKinds.Length];
    private readonly List<Mark> _marks = [];

    public void BeginStage()
    {
        _marks.Clear();
        foreach (ProblemKind kind in ProblemLog.AllKinds)
        {
            // Two stages can find unmappable characters, and the first ones may be those of either.
            long inThisBlock = kind == ProblemKind.Unmappable ? 0 : block.Count(kind);
            _wanted[(int)kind] = earlier.Wanted(kind) - inThisBlock;
        }
    }

    public bool Wants(ProblemKind kind) => _wanted[(int)kind] > 0;

    public void Changed(ProblemKind kind, int start)
    {
        block.AddUnplaced(kind, 1);
        if (Wants(kind))
        {
            _wanted[(int)kind]--;
            _marks.Add(new(kind, start));
        }
    }

    public void AddUnplaced(ProblemKind kind, int count) => block.AddUnplaced(kind, count);

    /// <summary>The stage's marks, from first to last.</summary>
    public ReadOnlySpan<Mark> EndStage()
    {
        Span<Mark> marks = CollectionsMarshal.AsSpan(_marks);
        marks.Sort(static (first, second) => first.Index - second.Index);
        return marks;
    }
}
