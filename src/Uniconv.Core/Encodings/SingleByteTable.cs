using System.Runtime.InteropServices;
using Uniconv.Data;

namespace Uniconv.Encodings;

/// <summary>An encoding's part of Data/single-bytes.bin, which is read without a codec or the catalog.</summary>
internal sealed class SingleByteTable(string name)
{
    private readonly EmbeddedData _data = new(EmbeddedData.FindPart("single-bytes.bin", name));

    /// <summary>The character of each byte, with U+FFFF for none; empty if the encoding has no part.</summary>
    public ReadOnlySpan<char> Characters => MemoryMarshal.Cast<byte, char>(_data.Span);
}
