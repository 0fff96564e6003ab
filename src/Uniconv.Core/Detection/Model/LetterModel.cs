using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using Uniconv.Data;

namespace Uniconv.Detection.Model;

/// <summary>
/// The letter n-grams of one script, as tools/model/letters.py lays them out. Each has a row with its cost in every
/// language of the script, so one pass over a word scores it in all of them.
/// </summary>
internal sealed class LetterModel
{
    /// <summary>The sums of a longer word could overflow.</summary>
    public const int LongestWord = 80;

    private const ulong Boundary = ' ';
    private const ulong Alone = 1;
    // Rows are summed as one vector of 16 languages, or as three for Latin letters.
    private const int Lanes = 16;

    private static readonly LetterModel?[] ByScript = new LetterModel?[(int)Script.Other + 1];

    private readonly int _firstPart;
    private readonly int _firstLane;
    private readonly int _languages;
    private readonly bool _isWide;
    private readonly bool _hasTrigrams;
    private readonly int _slotShift;
    private readonly int _boundaryRow;
    private readonly EmbeddedData _slots;
    private readonly EmbeddedData _rows;
    private readonly Costs _leastCosts = new(Costs.Impossible);

    private LetterModel(int script)
    {
        PackedReader packed = EmbeddedData.Part(Languages.ModelFile, $"letters-{(char)('0' + script)}");
        int firstLanguage = packed.Count();
        _languages = packed.Count();
        _hasTrigrams = packed.Count() == 3;
        _slotShift = 64 - packed.Count();
        _leastCosts[firstLanguage..(firstLanguage + _languages)].Clear();
        _firstPart = Math.Min(firstLanguage, Costs.Count - Lanes) / Costs.Width;
        _firstLane = firstLanguage - (_firstPart * Costs.Width);
        _isWide = _firstLane + _languages > Lanes;

        // Each row is read from a few bytes before it, so that its languages fall in the same lanes as in Costs.
        ReadOnlySpan<byte> tables = packed.Rest;
        _slots = new(packed.Blob());
        int rowsLength = packed.Blob().Length;
        _rows = new(tables[^(packed.Rest.Length + rowsLength + _firstLane)..]);
        _boundaryRow = RowOf(Boundary);
    }

    public int LanguageCount => _languages;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static LetterModel Of(Script script)
    {
        int index = Math.Min((int)script, (int)Script.Other);
        return ByScript[index] ??= new(index);
    }

    /// <summary>The cost of a letter with no regard to its neighbours, in the language where it is commonest.</summary>
    public static float BitsOf(char letter)
    {
        var known = CharacterClass.Of(letter);
        LetterModel model = Of(known.IsLetter ? known.Script : Script.Other);
        Sums sums = default;
        model.AddRow(ref sums, model.RowOf(known.Detail));
        model.ToCosts(sums, out Costs costs);
        return costs.Least(Costs.Zero);
    }

    /// <summary>The cost of a word's letters, which is impossible in the languages of other scripts.</summary>
    /// <param name="word">Letters of this script.</param>
    /// <param name="isWhole">Whether the word ends there, and was not cut short.</param>
    /// <param name="costs">The result.</param>
    public void Score(ReadOnlySpan<char> word, bool isWhole, out Costs costs)
    {
        ReadOnlySpan<CharacterClass> classes = CharacterClass.Table;
        Sums sums = default;

        // The first letter follows only the boundary, so it has no trigram.
        ulong key = Boundary;
        int lastUnigram = _boundaryRow;
        int lastBigram = 0;
        int length = word.Length + (isWhole ? 1 : 0);
        for (int at = 0; at < length; at++)
        {
            key = (key << 16) | (at < word.Length ? classes[word[at]].Detail : Boundary);
            int unigram = RowOf(key & 0xFFFF);
            int bigram = RowOf(key & 0xFFFF_FFFF);
            int trigram = 0;

            // The longest n-gram that has a row counts. Each longer one that has none adds the row after its context's,
            // which after row 0 is all zeros. Masks stand for branches, which wrong readings make unpredictable.
            if (_hasTrigrams)
            {
                int hasContext = ~MaskIfZero(lastBigram);
                trigram = RowOf(key & 0xFFFF_FFFF_FFFF & (ulong)hasContext) & hasContext;
                AddRow(ref sums, (lastBigram & MaskIfZero(trigram)) + 1);
            }

            int longer = trigram | (bigram & MaskIfZero(trigram));
            AddRow(ref sums, (lastUnigram & MaskIfZero(longer)) + 1);
            AddRow(ref sums, longer | (unigram & MaskIfZero(longer)));
            lastUnigram = unigram;
            lastBigram = bigram;
        }

        ToCosts(sums, out costs);
    }

    /// <summary>The cost of a letter that stands by itself: as a word, or because the text speaks of it.</summary>
    public void ScoreAlone(char letter, out Costs costs)
    {
        Sums sums = default;
        AddRow(ref sums, RowOf((Alone << 16) | CharacterClass.Of(letter).Detail));
        ToCosts(sums, out costs);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int MaskIfZero(int row) => (row - 1) >> 31;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<ushort> Widened(ReadOnlySpan<byte> eighths) =>
        Vector256.WidenLower(Vector128.Create(eighths).ToVector256Unsafe());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Raise(Span<Vector256<float>> parts, Vector256<ushort> eighths)
    {
        (Vector256<uint> low, Vector256<uint> high) = Vector256.Widen(eighths);
        parts[1] = Vector256.MaxNative(parts[1], Vector256.ConvertToSingle(high.AsInt32()) * 0.125f);
        parts[0] = Vector256.MaxNative(parts[0], Vector256.ConvertToSingle(low.AsInt32()) * 0.125f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ToCosts(Sums sums, out Costs costs)
    {
        Unsafe.SkipInit(out costs);
        Span<Vector256<float>> parts = costs.Parts;
        ReadOnlySpan<Vector256<float>> least = _leastCosts.Parts;
        for (int i = 0; i < parts.Length; i++)
        {
            parts[i] = least[i];
        }

        Raise(parts[_firstPart..], sums.First);
        if (_isWide)
        {
            Raise(parts[(_firstPart + 2)..], sums.Second);
            Raise(parts[(_firstPart + 4)..], sums.Third);
        }
    }

    // Row 0 is that of a letter which the table lacks. A search ends at the n-gram's tag or at an empty slot.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int RowOf(ulong gram)
    {
        ReadOnlySpan<uint> slots = MemoryMarshal.Cast<byte, uint>(_slots.Span);
        ulong hash = gram * 0x9E3779B97F4A7C15;
        int slot = (int)(hash >> _slotShift);
        uint tag = (ushort)(hash >> 24);
        if ((ulong)(uint)slot + (uint)Vector256<uint>.Count <= (uint)slots.Length)
        {
            var next = Vector256.Create(slots.Slice(slot, Vector256<uint>.Count));
            Vector256<uint> ends = Vector256.Equals(next >> 16, Vector256.Create(tag)) | Vector256.IsZero(next);
            if (ends.ExtractMostSignificantBits() is not 0 and uint places)
            {
                return (ushort)slots[slot + BitOperations.TrailingZeroCount(places)];
            }
        }

        while (slots[slot] != 0 && slots[slot] >> 16 != tag)
        {
            slot = (slot + 1) & (slots.Length - 1);
        }

        return (ushort)slots[slot];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddRow(ref Sums sums, int row)
    {
        ReadOnlySpan<byte> eighths = _rows.Span.Slice(row * _languages, 3 * Lanes);
        sums.First += Widened(eighths);
        if (_isWide)
        {
            sums.Second += Widened(eighths[Lanes..]);
            sums.Third += Widened(eighths[(2 * Lanes)..]);
        }
    }

    private struct Sums
    {
        public Vector256<ushort> First;
        public Vector256<ushort> Second;
        public Vector256<ushort> Third;
    }
}
