using System.Runtime.Intrinsics;

namespace Uniconv.Detection.Model;

/// <summary>
/// The costs of the words that were scored lately, since the files of a tree have many in common. All threads share it.
/// </summary>
internal sealed class KnownCosts
{
    private const int Capacity = 16 * 1024;

    // One file has too few words to make up for the memory.
    private const int WordsBeforeUse = 2000;

    // No key is even. This one marks an entry that is being written.
    private const ulong Busy = 2;

    private Table? _table;
    private int _wordsSoFar;

    /// <summary>A hash of a word and of what else its costs depend on, long enough to be taken as unique.</summary>
    public static ulong KeyOf(ReadOnlySpan<char> word, int context)
    {
        ulong key = Mix(((ulong)(uint)context << 8) + (uint)word.Length + 1);
        ulong four = 0;
        for (int at = 0; at < word.Length; at++)
        {
            four = (four << 16) | word[at];
            if (at % 4 == 3)
            {
                key = Mix(key ^ four);
            }
        }

        return Mix(key ^ four) | 1;
    }

    /// <summary>The costs are overwritten even if it fails.</summary>
    public bool TryGet(ulong key, ref Costs costs)
    {
        if (_table is not { } table)
        {
            return false;
        }

        // Copying before the key is tested overlaps the waits for memory. The key is read again, because another thread
        // may have replaced the entry meanwhile.
        ulong before = Volatile.Read(ref table.Keys[IndexOf(key)]);
        Copy(table.Costs[IndexOf(key)], ref costs);
        Volatile.ReadBarrier();
        return before == key && Volatile.Read(ref table.Keys[IndexOf(key)]) == key;
    }

    public void Add(ulong key, in Costs costs)
    {
        if (_table is not { } table)
        {
            _table ??= ++_wordsSoFar < WordsBeforeUse ? null : new();
        }
        else if (Interlocked.Exchange(ref table.Keys[IndexOf(key)], Busy) != Busy)
        {
            Copy(costs, ref table.Costs[IndexOf(key)]);
            Volatile.Write(ref table.Keys[IndexOf(key)], key);
        }
    }

    private static int IndexOf(ulong key) => (int)(key >> 32) & (Capacity - 1);

    private static ulong Mix(ulong value) => Math.BigMul(value, 0x9E3779B97F4A7C15, out ulong low) ^ low;

    private static void Copy(in Costs from, ref Costs to)
    {
        ReadOnlySpan<Vector256<float>> source = from.Parts;
        Span<Vector256<float>> destination = to.Parts;
        for (int i = 0; i < source.Length; i++)
        {
            destination[i] = source[i];
        }
    }

    private sealed class Table
    {
        // A new page that is read before it is written faults twice, and the second time stops every core.
        public Table()
        {
            Array.Clear(Keys);
            Array.Clear(Costs);
        }

        public ulong[] Keys { get; } = new ulong[Capacity];

        public Costs[] Costs { get; } = GC.AllocateUninitializedArray<Costs>(Capacity, pinned: true);
    }
}
