using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using Uniconv.Data;

namespace Uniconv.Detection.Statistics;

/// <summary>The letter trigrams of a language with an alphabet, as tools/train_detection.py lays them out.</summary>
internal sealed class LetterModel : ILanguage
{
    private const int Boundary = 0;
    private const int Foreign = 1;
    private const int BucketBits = 12;

    // In eighths of a bit, like the model.
    private const int AsciiInOtherScript = 38;
    private const int BorrowedLetter = 7 * 8;
    private const int LetterOfOtherScript = 12 * 8;

    private readonly int _size;
    private readonly byte[] _symbols = [];
    private readonly EmbeddedData _bigrams;
    private readonly EmbeddedData _backOffs;
    private readonly EmbeddedData _trigrams;

    public LetterModel(string tag)
    {
        PackedReader packed = EmbeddedData.Part(Languages.ModelFile, tag);
        _size = packed.Count();
        for (int letters = packed.Count(); letters > 0; letters--)
        {
            int letter = packed.Count();
            if (letter >= _symbols.Length)
            {
                Array.Resize(ref _symbols, letter + 0x80);
            }

            _symbols[letter] = packed.Byte();
            Script = _symbols[letter] == _size / 2 ? Shape.Of((char)letter).Script : Script;
        }

        (_bigrams, _backOffs, _trigrams) = (new(packed.Blob()), new(packed.Blob()), new(packed.Blob()));
    }

    public Script Script { get; }

    public float LetterBits(ReadOnlySpan<char> text, float hopeless)
    {
        (int eighths, int first, int second) = (0, Boundary, Boundary);
        int mostEighths = (int)Math.Min(8 * hopeless, 1e9f);
        for (int i = 0; i < text.Length && eighths <= mostEighths; i++)
        {
            char character = text[i];
            Shape shape = Shape.Of(character);
            int symbol = shape.IsLetter && shape.Folded < _symbols.Length ? _symbols[shape.Folded] : Boundary;
            if (symbol != Boundary)
            {
                eighths += Cost(first, second, symbol);
                (first, second) = (second, symbol);
            }
            else if (shape.IsLetter && character >= 0x80)
            {
                eighths += (shape.Script == Script ? BorrowedLetter : LetterOfOtherScript) + (int)(8 * CharacterCosts.AnyLanguage.BitsOf(shape.Folded, unseen: 14));
                (first, second) = (Foreign, Foreign);
            }
            else
            {
                eighths += (shape.IsLetter ? AsciiInOtherScript : 0) + (second == Boundary ? 0 : Cost(first, second, Boundary));
                (first, second) = (Boundary, Boundary);
            }
        }

        return eighths / 8f;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int Cost(int first, int second, int third)
    {
        uint mixed = (uint)((first << 16) | (second << 8) | third) * 0x9E3779B1;
        uint bucket = BinaryPrimitives.ReadUInt32LittleEndian(_trigrams.Span[((int)(mixed >> (32 - BucketBits)) * 4)..]);
        byte check = (byte)((mixed >> 12) | 1);
        return (byte)bucket == check ? (byte)(bucket >> 8)
            : (byte)(bucket >> 16) == check ? (int)(bucket >> 24)
            : _backOffs.Span[(first * _size) + second] + _bigrams.Span[(second * _size) + third];
    }
}
