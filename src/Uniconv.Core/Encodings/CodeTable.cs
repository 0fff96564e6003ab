using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using Uniconv.Data;

namespace Uniconv.Encodings;

/// <summary>
/// A mapping between codes (one to four bytes, as a big-endian number) and values (a code point, or a short
/// sequence of them). It is a .NET code page, if there is one, with the differences in Data/tables.bin laid over it.
/// </summary>
internal sealed class CodeTable
{
    public const int Missing = -1;
    public const int FirstSequence = 0x110000;
    private static readonly Dictionary<string, CodeTable> Loaded = new(StringComparer.Ordinal);

    private readonly byte[] _codeLengths = new byte[256];
    private readonly byte[][] _sequences;
    private readonly byte[] _writingChanges;
    private uint[]?[]? _codePages;

    private CodeTable(string name)
    {
        PackedReader packed = EmbeddedData.Part("tables.bin", name);
        if (packed.Count() is > 0 and int codePage)
        {
            ProviderCodes.Read(codePage, (code, character) => Define(code, character));
        }

        for (int leads = packed.Count(); leads > 0; leads--)
        {
            _codeLengths[packed.Byte()] = packed.Byte();
        }

        _sequences = new byte[packed.Count()][];
        for (int i = 0; i < _sequences.Length; i++)
        {
            _sequences[i] = packed.Blob().ToArray();
        }

        ReadChanges(ref packed, (code, value) => Define((uint)code, (int)value));
        _writingChanges = packed.Rest.ToArray();
    }

    private CodeTable()
    {
        _sequences = [];
        _writingChanges = [];
    }

    public CodeNode Root { get; } = new();

    public bool HasSequences => _sequences.Length > 0;

    public static CodeTable Named(string name)
    {
        lock (Loaded)
        {
            return Loaded.TryGetValue(name, out CodeTable? table) ? table : Loaded[name] = new CodeTable(name);
        }
    }

    public static int LengthOf(uint code) => (BitOperations.Log2(code) / 8) + 1;

    /// <summary>How long the codes that start with this byte are; 0 if it is no lead byte.</summary>
    public int LengthAfterLead(byte lead) => _codeLengths[lead];

    public ReadOnlySpan<byte> Sequence(int value) => _sequences[value - FirstSequence];

    public int ValueOf(uint code) => NodeOf(code)?[(byte)code] ?? Missing;

    public bool StartsLongerCode(uint code) => NodeOf(code)?.Child((byte)code) is not null;

    /// <summary>The code of a value, or <see cref="Missing"/>.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long CodeOf(int value)
    {
        uint[]?[] pages = _codePages ?? Invert();
        return value >> 8 < pages.Length && pages[value >> 8] is { } page ? page[value & 0xFF] - 1L : Missing;
    }

    /// <summary>
    /// The code for the longest start of <paramref name="text"/>, whose first character is given with its length.
    /// </summary>
    public long CodeOf(ReadOnlySpan<byte> text, int codePoint, ref int length)
    {
        long code = CodeOf(codePoint);
        for (int i = 0; i < _sequences.Length; i++)
        {
            bool isLonger = _sequences[i].Length > length && text.StartsWith(_sequences[i]);
            if (isLonger && CodeOf(FirstSequence + i) is >= 0 and long longer)
            {
                code = longer;
                length = _sequences[i].Length;
            }
        }

        return code;
    }

    /// <summary>The first UTF-16 code unit of each sequence.</summary>
    public int[] SequenceStarts() =>
        Array.ConvertAll(_sequences, sequence => (int)Encoding.UTF8.GetString(sequence)[0]);

    /// <summary>Whether some sequence goes on after this character.</summary>
    public bool IsInsideSequence(Rune character)
    {
        Span<byte> utf8 = stackalloc byte[4];
        utf8 = utf8[..character.EncodeToUtf8(utf8)];
        foreach (byte[] sequence in _sequences)
        {
            if (sequence.AsSpan(..^1).IndexOf(utf8) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>A copy of a single-byte table in which each code has another number.</summary>
    public CodeTable Renumbered(byte[] numbers)
    {
        var copy = new CodeTable();
        var pages = new uint[]?[0x100];
        ForEachCode((code, value) => copy.Define(numbers[code], value));
        ForEachValue((value, code) => (pages[value >> 8] ??= new uint[256])[value & 0xFF] = numbers[code] + 1u);
        copy._codePages = pages;
        return copy;
    }

    /// <summary>Calls back with each code and its value.</summary>
    public void ForEachCode(Action<uint, int> found) => Visit(Root, 0, found);

    /// <summary>Calls back with each value that can be written and its code.</summary>
    public void ForEachValue(Action<int, uint> found)
    {
        uint[]?[] pages = _codePages ?? Invert();
        for (int page = 0; page < pages.Length; page++)
        {
            for (int i = 0; pages[page] is { } codes && i < codes.Length; i++)
            {
                if (codes[i] != 0)
                {
                    found((page << 8) | i, codes[i] - 1);
                }
            }
        }
    }

    private static void Visit(CodeNode node, uint prefix, Action<uint, int> found)
    {
        for (uint next = 0; next <= 0xFF; next++)
        {
            if (node[(byte)next] != Missing)
            {
                found(prefix | next, node[(byte)next]);
            }

            if (node.Child((byte)next) is { } child)
            {
                Visit(child, (prefix | next) << 8, found);
            }
        }
    }

    private static void ReadChanges(ref PackedReader packed, Action<long, long> change)
    {
        long key = 0;
        long stored = 0;
        for (int runs = packed.Count(); runs > 0; runs--)
        {
            key += packed.Number();
            for (int length = packed.Count(); length > 0; length--)
            {
                stored += packed.Signed();
                change(key++, stored - 1);
            }
        }
    }

    private CodeNode? NodeOf(uint code)
    {
        CodeNode? node = Root;
        for (int shift = 8 * (LengthOf(code) - 1); shift > 0; shift -= 8)
        {
            node = node?.Child((byte)(code >> shift));
        }

        return node;
    }

    private void Define(uint code, int value)
    {
        CodeNode node = Root;
        for (int shift = 8 * (LengthOf(code) - 1); shift > 0; shift -= 8)
        {
            node = node.EnsureChild((byte)(code >> shift));
        }

        node[(byte)code] = value;
    }

    // Each value gets its lowest code; the stored changes say where another one, or none, is right.
    private uint[]?[] Invert()
    {
        var pages = new uint[]?[0x100];
        ForEachCode((code, value) =>
        {
            ref uint stored = ref Slot(value);
            stored = stored == 0 ? code + 1 : Math.Min(stored, code + 1);
        });
        var packed = new PackedReader(_writingChanges);
        ReadChanges(ref packed, (value, code) => Slot((int)value) = (uint)(code + 1));
        return _codePages = pages;

        ref uint Slot(int value)
        {
            if (value >> 8 >= pages.Length)
            {
                Array.Resize(ref pages, (value >> 8) + 0x40);
            }

            return ref (pages[value >> 8] ??= new uint[256])[value & 0xFF];
        }
    }
}
