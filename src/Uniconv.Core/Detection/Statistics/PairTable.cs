using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Uniconv.Data;
using Uniconv.Detection.Model;

namespace Uniconv.Detection.Statistics;

/// <summary>
/// Reads a CJK encoding well enough to score it, without the milliseconds that loading its codec takes.
/// </summary>
internal sealed class PairTable(string name)
{
    private const int FirstLead = 0x81;
    private const int FirstTrail = 0x30;
    private const int Trails = 0xFF - FirstTrail;
    private const char RareIdeograph = '\u3400';

    private readonly EmbeddedData _units = new(EmbeddedData.Part(Languages.ModelFile, $"pairs-{name}").Blob());
    private readonly bool _hasSingleKana = name == "cp932";

    /// <summary>Returns the length of the text, in which U+FFFD stands for what is invalid.</summary>
    public int Decode(ReadOnlySpan<byte> bytes, Span<char> text)
    {
        ReadOnlySpan<char> pairs = MemoryMarshal.Cast<byte, char>(_units.Span);
        int length = 0;
        for (int at = 0; at < bytes.Length; length++)
        {
            byte lead = bytes[at];
            (text[length], int size) = lead < 0x80 ? ((char)lead, 1) : Read(bytes[at..], pairs);
            at += size;
        }

        return length;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private (char Character, int Size) Read(ReadOnlySpan<byte> bytes, ReadOnlySpan<char> pairs)
    {
        byte lead = bytes[0];
        if (_hasSingleKana && lead is >= 0xA1 and <= 0xDF)
        {
            return ((char)(lead - 0xA1 + '\uFF61'), 1);
        }

        if (bytes is [0x8E or 0x8F, ..] or [_, <= 0x39, ..] && LongCodeLength(bytes) is > 0 and int length)
        {
            return (RareIdeograph, length);
        }

        if (lead is >= FirstLead and < 0xFF && bytes is [_, >= FirstTrail and < 0xFF and byte trail, ..])
        {
            int index = ((lead - FirstLead) * Trails) + trail - FirstTrail;
            char character = pairs[index];
            return character != 0 ? (character, 2) : ('\uFFFD', trail < 0x80 ? 1 : 2);
        }

        return ('\uFFFD', 1);
    }

    private int LongCodeLength(ReadOnlySpan<byte> bytes) => bytes switch
    {
        [0x8F, >= 0xA1, >= 0xA1, ..] when name == "euc-jp" => 3,
        [0x8E, >= 0xA1, >= 0xA1, >= 0xA1, ..] when name == "euc-tw" => 4,
        [_, >= 0x30 and <= 0x39, >= 0x81, >= 0x30 and <= 0x39, ..] when name == "gbk" => 4,
        _ => 0,
    };
}
