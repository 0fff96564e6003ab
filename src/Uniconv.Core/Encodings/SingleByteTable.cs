using System.Runtime.InteropServices;
using Uniconv.Data;

namespace Uniconv.Encodings;

/// <summary>An encoding's part of Data/single-bytes.bin, which is read without a codec or the catalog.</summary>
internal sealed class SingleByteTable
{
    private readonly EmbeddedData _stored;
    private readonly char[]? _swapped;

    public SingleByteTable(string name)
    {
        bool isSwapped = SwappedLineEnds.IsNamedBy(name);
        string page = isSwapped ? name[..^SwappedLineEnds.Suffix.Length] : name;
        _stored = new(EmbeddedData.FindPart("single-bytes.bin", page));
        _swapped = isSwapped ? SwappedLineEnds.Of(Stored) : null;
    }

    /// <summary>The character of each byte, with U+FFFF for none; empty if the encoding has no part.</summary>
    public ReadOnlySpan<char> Characters => _swapped is null ? Stored : _swapped;

    private ReadOnlySpan<char> Stored => MemoryMarshal.Cast<byte, char>(_stored.Span);

    /// <summary>Whether these <see cref="Characters"/> have ASCII's letters where ASCII has them.</summary>
    public static bool SharesAscii(ReadOnlySpan<char> characters) => characters['z'] == 'z';
}
