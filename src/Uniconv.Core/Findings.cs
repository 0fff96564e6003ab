namespace Uniconv;

/// <summary>The counts and first places of what a block, or a whole conversion, came across.</summary>
internal sealed class Findings
{
    public const int MostLosses = 10;

    private const int Kinds = (int)ProblemKind.Unescaped + 1;

    private readonly long[] _counts = new long[Kinds];

    public List<Problem> Places { get; } = [];

    /// <summary>The problem that ends the conversion.</summary>
    public Problem? Fatal { get; set; }

    public long Count(ProblemKind kind) => _counts[(int)kind];

    /// <summary>Whether the place of one more is worth working out, given what <paramref name="earlier"/> blocks found.</summary>
    public bool Wants(ProblemKind kind, Findings earlier) =>
        Count(kind) + earlier.Count(kind) < (kind <= ProblemKind.Unmappable ? MostLosses : 1);

    /// <summary>Counts one, and says whether it <see cref="Wants"/> its place.</summary>
    public bool Add(ProblemKind kind, Findings earlier)
    {
        bool wantsPlace = Wants(kind, earlier);
        AddUnplaced(kind, 1);
        return wantsPlace;
    }

    public void AddUnplaced(ProblemKind kind, int count) => _counts[(int)kind] += count;

    public void Clear()
    {
        Array.Clear(_counts);
        Places.Clear();
        Fatal = null;
    }

    /// <summary>Takes over a block's findings, whose places count from <paramref name="start"/>.</summary>
    public void Append(Findings block, Extent start, IConversionListener? listener)
    {
        block.Places.Sort(static (first, second) => (first.Offset, first.Kind).CompareTo((second.Offset, second.Kind)));
        foreach (Problem problem in block.Places)
        {
            if (problem.IsLoss ? Places.FindAll(static kept => kept.IsLoss).Count < MostLosses : Count(problem.Kind) == 0)
            {
                Keep(problem, start);
                listener?.Found(problem);
            }
        }

        for (int kind = 0; kind < _counts.Length; kind++)
        {
            _counts[kind] += block._counts[kind];
        }

        _counts[(int)ProblemKind.C1Control] = Math.Min(1, Count(ProblemKind.C1Control));
        if (block.Fatal is { } fatal)
        {
            _counts[(int)fatal.Kind]++;
            Keep(Fatal = fatal, start);
        }
    }

    private void Keep(Problem problem, Extent start)
    {
        problem.Column += problem.Line == 1 ? start.Columns : 0;
        problem.Line += start.Lines;
        Places.Add(problem);
    }
}
