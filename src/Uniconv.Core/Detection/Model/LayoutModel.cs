using System.Runtime.CompilerServices;
using Uniconv.Data;

namespace Uniconv.Detection.Model;

/// <summary>
/// Which symbol follows which, where a word counts as one symbol: that <c>©</c> comes before a number, and that the
/// lines of a frame meet. It also knows where capitals stand in words. tools/model/layout.py lays it out.
/// </summary>
internal sealed class LayoutModel
{
    // The table of cases has two rows for each context, for ASCII and other letters, and a column for each LetterCase.
    private const int CaseColumns = 4;

    private readonly int _symbolCount;
    private readonly EmbeddedData _steps;
    private readonly EmbeddedData _storedBiases;
    private readonly Costs[]?[] _biases;
    private readonly (byte Eighths, byte Next)[] _cases = new (byte, byte)[4 * 2 * CaseColumns];

    public LayoutModel()
    {
        PackedReader packed = EmbeddedData.Part(Languages.ModelFile, "layout");
        _symbolCount = packed.Count();
        _steps = new(packed.Blob());
        _storedBiases = new(packed.Blob());
        _biases = new Costs[_symbolCount][];
        ReadOnlySpan<byte> eighths = packed.Blob();
        for (CaseContext context = CaseContext.Start; context <= CaseContext.Capitals; context++)
        {
            bool followsCapital = context is CaseContext.OneCapital or CaseContext.Capitals;
            CaseContext afterCapital = followsCapital ? CaseContext.Capitals : CaseContext.OneCapital;
            for (int isOther = 0; isOther <= 1; isOther++)
            {
                int stored = (4 * (int)context) + (2 * isOther);
                int row = RowOf(context) + (isOther * CaseColumns);
                _cases[row + (int)LetterCase.None] = (0, RowOf(context));
                _cases[row + (int)LetterCase.Lower] = (eighths[stored], RowOf(CaseContext.SmallLetter));
                _cases[row + (int)LetterCase.Upper] = (eighths[stored + 1], RowOf(afterCapital));
            }
        }
    }

    private enum CaseContext
    {
        Start,
        SmallLetter,
        OneCapital,
        Capitals,
    }

    /// <summary>The cost of a symbol after another, which is its neighbour or stands before a space.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float StepBits(Symbol from, Symbol to, bool isSpaced)
    {
        int row = (isSpaced ? _symbolCount : 0) + (int)from;
        return _steps.Span[(row * _symbolCount) + (int)to] / 8f;
    }

    /// <summary>How much more a symbol that is not ASCII costs in each language than in all together.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ref readonly Costs BiasOf(Symbol symbol) => ref (_biases[(int)symbol] ?? ReadBias(symbol))[0];

    /// <summary>The cost of the case of each letter of a word.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float CaseBits(ReadOnlySpan<char> word, ReadOnlySpan<CharacterClass> classes)
    {
        int eighths = 0;
        int row = RowOf(CaseContext.Start);
        foreach (char letter in word)
        {
            int isOther = letter < 0x80 ? 0 : 1;
            (byte more, row) = _cases[row + (isOther * CaseColumns) + (int)classes[letter].Case];
            eighths += more;
        }

        return eighths / 8f;
    }

    private static byte RowOf(CaseContext context) => (byte)((int)context * 2 * CaseColumns);

    private Costs[] ReadBias(Symbol symbol) =>
        _biases[(int)symbol] = [Costs.FromEighths(_storedBiases.Span[((int)symbol * Costs.Count)..], zero: 128)];
}
