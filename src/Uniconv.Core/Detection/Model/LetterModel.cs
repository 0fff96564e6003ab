using System.Runtime.CompilerServices;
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
    public const int LongestWord = NgramKernel.LongestWord;

    private const ulong Alone = 1;

    private static readonly LetterModel?[] ByScript = new LetterModel?[(int)Script.Other + 1];

    private readonly NgramKernel _ngrams;
    private readonly int _firstPart;
    private readonly bool _isWide;

    // Zero in the languages of the script.
    private readonly Costs _leastCosts = new(Costs.Impossible);

    private LetterModel(int script)
    {
        PackedReader packed = EmbeddedData.Part(Languages.ModelFile, $"letters-{(char)('0' + script)}");
        int firstLanguage = packed.Count();
        LanguageCount = packed.Count();
        int order = packed.Count();
        _ = packed.Count(); // The logarithm of the number of slots.
        _leastCosts[firstLanguage..(firstLanguage + LanguageCount)].Clear();

        // The languages get the same places in the vectors of the sums as they have in those of the costs.
        _firstPart = Math.Min(firstLanguage, Costs.Count - RowSums.Lanes) / Costs.Width;
        int firstLane = firstLanguage - (_firstPart * Costs.Width);
        _isWide = firstLane + LanguageCount > RowSums.Lanes;
        _ngrams = new(slots: packed.Blob(), rows: packed.Blob(), (firstLane, LanguageCount), order);
    }

    public int LanguageCount { get; }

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
        model.ToCosts(model._ngrams.RowOf(known.Detail), out Costs costs);
        return costs.Least(Costs.Zero);
    }

    /// <summary>The cost of a word's letters, which is impossible in the languages of other scripts.</summary>
    /// <param name="word">Letters of this script.</param>
    /// <param name="isWhole">Whether the word ends there, and was not cut short.</param>
    /// <param name="costs">The result.</param>
    public void Score(ReadOnlySpan<char> word, bool isWhole, out Costs costs) =>
        ToCosts(_ngrams.SumOf(word, isWhole), out costs);

    /// <summary>The cost of a letter that stands by itself: as a word, or because the text speaks of it.</summary>
    public void ScoreAlone(char letter, out Costs costs) =>
        ToCosts(_ngrams.RowOf((Alone << 16) | CharacterClass.Of(letter).Detail), out costs);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Raise(Span<Vector256<float>> parts, Vector256<ushort> eighths)
    {
        (Vector256<uint> low, Vector256<uint> high) = Vector256.Widen(eighths);
        parts[1] = Vector256.MaxNative(parts[1], Vector256.ConvertToSingle(high.AsInt32()) * 0.125f);
        parts[0] = Vector256.MaxNative(parts[0], Vector256.ConvertToSingle(low.AsInt32()) * 0.125f);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void ToCosts(in RowSums sums, out Costs costs)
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
}
