using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection;

/// <summary>Counts what speaks for and against UTF-8.</summary>
internal sealed class Utf8Tally
{
    public long MultiByte { get; private set; }

    public long Invalid { get; private set; }

    /// <summary>The bytes of both kinds.</summary>
    public long HighBytes { get; private set; }

    public bool HasSurrogatePairs { get; private set; }

    /// <summary>A code page forms valid sequences by chance too, but far fewer than invalid ones.</summary>
    public bool IsUtf8 => MultiByte > 2 * Invalid;

    /// <summary>The bytes must not end inside a character, unless the input does.</summary>
    public void Add(ReadOnlySpan<byte> bytes)
    {
        int at = Utf8Codec.ValidLength(bytes);
        MultiByte += Utf8Kernel.CountInRange(bytes[..at], 0xC0, 0xFF);
        HighBytes += Utf8Kernel.CountInRange(bytes, 0x80, 0xFF);
        while (bytes[at..].IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int ascii)
        {
            for (at += ascii; at < bytes.Length && bytes[at] >= 0x80;)
            {
                Unit unit = Utf8Codec.Read(bytes[at..], isFinalBlock: true);
                HasSurrogatePairs |= bytes[at] == 0xED && Cesu8Codec.ReadPair(bytes[at..], isFinalBlock: true) is not null;
                bool isCutOff = at + unit.Length == bytes.Length && Invalid == 0 && MultiByte > 1 && bytes[at] is >= 0xC2 and <= 0xF4;
                MultiByte += unit.Value >= 0 ? 1 : 0;
                Invalid += unit.Value >= 0 || isCutOff ? 0 : 1;
                at += unit.Length;
            }
        }
    }
}
