using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Uniconv.Detection.Model;

/// <summary>Sums of rows, in eighths of a bit. Only Latin letters have more languages than the first vector.</summary>
internal struct RowSums
{
    public const int Lanes = 16;

    public Vector256<ushort> First;
    public Vector256<ushort> Second;
    public Vector256<ushort> Third;
}

/// <summary>
/// Looks up n-grams, and adds up their rows. The tables are larger than a core's cache, so each step is taken for all
/// letters of a word at once, and fetches the memory that the next step needs.
/// </summary>
internal readonly unsafe struct NgramKernel
{
    public const int LongestWord = 80;

    private const ulong Boundary = ' ';
    private const int Orders = 3;

    private readonly uint* _slots;
    private readonly int _slotCount;
    private readonly int _slotShift;
    private readonly byte* _rows;
    private readonly int _rowLength;
    private readonly bool _isWide;
    private readonly ulong _trigramMask;

    /// <param name="slots">The hash table: a tag and a row number in each slot. It must never move.</param>
    /// <param name="rows">The rows, with readable bytes before and after them. They must never move.</param>
    /// <param name="languages">The lanes that a row is to fill.</param>
    /// <param name="order">The length of the longest n-grams, 2 or 3.</param>
    public NgramKernel(ReadOnlySpan<byte> slots, ReadOnlySpan<byte> rows, (int First, int Count) languages, int order)
    {
        fixed (byte* slotBytes = slots, rowBytes = rows)
        {
            _slots = (uint*)slotBytes;
            _rows = rowBytes - languages.First;
        }

        _slotCount = slots.Length / sizeof(uint);
        _slotShift = 64 - BitOperations.Log2((uint)_slotCount);
        _rowLength = languages.Count;
        _isWide = languages.First + languages.Count > RowSums.Lanes;
        _trigramMask = order == 3 ? 0xFFFF_FFFF_FFFFul : 0;
    }

    /// <summary>The row of one n-gram, which has 16 bits for each letter.</summary>
    public RowSums RowOf(ulong gram)
    {
        RowSums sums = default;
        Add(ref sums, _rows + (Find(HashOf(gram)) * _rowLength));
        return sums;
    }

    /// <summary>The rows of a word's letters, and of its end if it is whole.</summary>
    [SkipLocalsInit]
    public RowSums SumOf(ReadOnlySpan<char> word, bool isWhole)
    {
        ReadOnlySpan<CharacterClass> classes = CharacterClass.Table;
        word = word[..Math.Min(word.Length, LongestWord)];
        ulong* steps = stackalloc ulong[Orders * (LongestWord + 1)];
        ulong* end = steps;
        ulong key = Boundary;
        foreach (char letter in word)
        {
            key = (key << 16) | classes[letter].Detail;
            end = PutHashes(key, end);
        }

        end = isWhole ? PutHashes((key << 16) | Boundary, end) : end;
        ReplaceByRows(steps, end);
        RowSums sums = default;
        for (; steps < end; steps += Orders)
        {
            Add(ref sums, (byte*)steps[0]);
            Add(ref sums, (byte*)steps[1]);
            Add(ref sums, (byte*)steps[2]);
        }

        return sums;
    }

    private static ulong HashOf(ulong gram) => gram * 0x9E3779B97F4A7C15;

    private static int MaskIfZero(int row) => (row - 1) >> 31;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Prefetch(void* address)
    {
        if (Sse.IsSupported)
        {
            Sse.Prefetch0(address);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> Widened(byte* eighths) => Avx2.IsSupported
        ? Avx2.ConvertToVector256Int16(eighths).AsUInt16()
        : Vector256.WidenLower(Vector128.Load(eighths).ToVector256Unsafe());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private ulong* PutHashes(ulong key, ulong* to)
    {
        Prefetch(_slots + ((to[0] = HashOf(key & 0xFFFF)) >> _slotShift));
        Prefetch(_slots + ((to[1] = HashOf(key & 0xFFFF_FFFF)) >> _slotShift));
        Prefetch(_slots + ((to[2] = HashOf(key & _trigramMask)) >> _slotShift));
        return to + Orders;
    }

    // The longest n-gram that has a row counts. For each longer one, the row after that of its context is the cost of
    // backing off; after row 0 it is all zeros. Masks stand for branches, which wrong readings make unpredictable.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private void ReplaceByRows(ulong* steps, ulong* end)
    {
        // The first letter follows only the boundary, so it has no trigram.
        int lastUnigram = Find(HashOf(Boundary));
        int context = 0;
        for (; steps < end; steps += Orders)
        {
            int unigram = Find(steps[0]);
            int bigram = Find(steps[1]);
            int trigram = Find(steps[2]) & ~MaskIfZero(context);
            int longer = trigram | (bigram & MaskIfZero(trigram));
            PutRow((context & MaskIfZero(trigram)) + 1, steps);
            PutRow((lastUnigram & MaskIfZero(longer)) + 1, steps + 1);
            PutRow(longer | (unigram & MaskIfZero(longer)), steps + 2);
            lastUnigram = unigram;
            context = bigram & (int)_trigramMask;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void PutRow(int row, ulong* to)
    {
        byte* start = _rows + (uint)(row * _rowLength);
        Prefetch(start);
        *to = (ulong)start;
    }

    // Row 0 is that of a letter which the table lacks. A search ends at the n-gram's tag or at an empty slot.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Find(ulong hash)
    {
        ulong slot = hash >> _slotShift;
        uint tag = (ushort)(hash >> 24);

        // Slots past the end are the first rows. A match there is noticed below.
        Vector128<uint> next = Vector128.Load(_slots + slot);
        Vector128<uint> ends = Vector128.Equals(next >> 16, Vector128.Create(tag)) | Vector128.IsZero(next);
        ulong found = slot + (uint)BitOperations.TrailingZeroCount(ends.ExtractMostSignificantBits() | 0x10);
        return found < slot + 4 && found < (uint)_slotCount ? (ushort)_slots[found] : FindSlowly((int)slot, tag);
    }

    private int FindSlowly(int slot, uint tag)
    {
        while (_slots[slot] != 0 && _slots[slot] >> 16 != tag)
        {
            slot = (slot + 1) & (_slotCount - 1);
        }

        return (ushort)_slots[slot];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Add(ref RowSums sums, byte* row)
    {
        sums.First += Widened(row);
        if (_isWide)
        {
            sums.Second += Widened(row + RowSums.Lanes);
            sums.Third += Widened(row + (2 * RowSums.Lanes));
        }
    }
}
