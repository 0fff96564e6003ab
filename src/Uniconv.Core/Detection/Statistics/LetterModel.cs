using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Uniconv.Data;

namespace Uniconv.Detection.Statistics;

/// <summary>The letter trigrams of a language with an alphabet, as tools/letter_model.py lays them out.</summary>
internal sealed class LetterModel : ILanguage
{
    private const int Boundary = 0;
    private const int Foreign = 1;

    // In eighths of a bit, like the model.
    private const int AsciiInOtherScript = 38;
    private const int BorrowedLetter = 7 * 8;
    private const int LetterOfOtherScript = 12 * 8;
    private const int UnusualApostrophe = 10 * 8;
    private const float UnseenLetterBits = 14;

    private readonly int _size;
    private readonly int _bucketShift;
    private readonly char _firstLetter;
    private readonly EmbeddedData _symbols;
    private readonly EmbeddedData _bigrams;
    private readonly EmbeddedData _backOffs;
    private readonly EmbeddedData _trigrams;
    private readonly Script _script;

    public LetterModel(string tag)
    {
        PackedReader packed = EmbeddedData.Part(Languages.ModelFile, tag);
        _size = packed.Count();
        _bucketShift = 32 - packed.Count();
        AccentBits = packed.Count() / 8f;
        _script = Shape.Of((char)packed.Count()).Script;
        _firstLetter = (char)packed.Count();
        _symbols = new(packed.Blob());
        _bigrams = new(packed.Blob());
        _backOffs = new(packed.Blob());
        _trigrams = new(packed.Blob());
    }

    public float AccentBits { get; }

    public bool Has(char letter) =>
        (uint)(Shape.Of(letter).Folded - _firstLetter) is uint index && index < _symbols.Span.Length
        && _symbols.Span[(int)index] != Boundary;

    public float LetterBits(ReadOnlySpan<char> text)
    {
        ReadOnlySpan<byte> symbols = _symbols.Span;
        int eighths = 0;
        int first = Boundary;
        int second = Boundary;
        for (int i = 0; i < text.Length; i++)
        {
            char character = text[i];
            Shape shape = Shape.Of(character);
            bool isApostrophe = character == '’' && Plausibility.IsApostropheInWord(text, i);
            uint index = (uint)((isApostrophe ? '\'' : shape.Folded) - _firstLetter);
            int symbol = index < symbols.Length && (shape.IsLetter || isApostrophe) ? symbols[(int)index] : Boundary;
            if (symbol != Boundary)
            {
                eighths += Cost(first, second, symbol);
                first = second;
                second = symbol;
            }
            else if (shape.IsLetter && character >= 0x80)
            {
                eighths += shape.Script == _script ? BorrowedLetter : LetterOfOtherScript;
                eighths += (int)(8 * CharacterCosts.AnyLanguage.BitsOf(shape.Folded, UnseenLetterBits));
                first = second = Foreign;
            }
            else
            {
                eighths += shape.IsLetter ? AsciiInOtherScript : 0;
                eighths += (isApostrophe ? UnusualApostrophe : 0) + EndCost(first, second);
                first = second = Boundary;
            }
        }

        return (eighths + EndCost(first, second)) / 8f;
    }

    /// <summary>The same, and faster, for a word of ASCII letters in a language that has them.</summary>
    public float AsciiWordBits(ReadOnlySpan<byte> word)
    {
        const int LowerCase = 0x20;
        ReadOnlySpan<byte> symbols = _symbols.Span;
        int eighths = 0;
        int first = Boundary;
        int second = Boundary;
        foreach (byte letter in word)
        {
            int symbol = symbols[(letter | LowerCase) - _firstLetter];
            eighths += Cost(first, second, symbol);
            first = second;
            second = symbol;
        }

        return (eighths + Cost(first, second, Boundary)) / 8f;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int EndCost(int first, int second) => second == Boundary ? 0 : Cost(first, second, Boundary);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Cost(int first, int second, int third)
    {
        uint mixed = (uint)((first << 16) | (second << 8) | third) * 0x9E3779B1;
        uint bucket = MemoryMarshal.Cast<byte, uint>(_trigrams.Span)[(int)(mixed >> _bucketShift)];
        byte check = (byte)((mixed >> 10) | 1);
        int cost = _backOffs.Span[(first * _size) + second] + _bigrams.Span[(second * _size) + third];
        cost = IfSame((byte)(bucket >> 16), check, (int)(bucket >> 24), cost);
        return IfSame((byte)bucket, check, (byte)(bucket >> 8), cost);
    }

    // Which slot has a trigram cannot be foreseen, so a branch would take most of the time.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IfSame(byte one, byte other, int then, int otherwise)
    {
        int mask = ((one ^ other) - 1) >> 31;
        return otherwise ^ ((otherwise ^ then) & mask);
    }
}
