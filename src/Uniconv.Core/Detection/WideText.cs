using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Uniconv.Codecs;
using Uniconv.Detection.Statistics;

namespace Uniconv.Detection;

/// <summary>
/// Recognizes UTF-16 and UTF-32 without a BOM, in any script, by comparing how many bits it takes to describe
/// the input as characters and as bytes. Text stays in one script for a while, and uses its common letters.
/// </summary>
internal static class WideText
{
    private const int SampleLength = Survey.HeadLength;
    private const float ClearGain = 13;
    private const float HopelessLoss = -300;
    private const float AsciiBits = 5.5f;
    private const int FewCharacters = 6;
    private const float CommonBits = 11;
    private const float NewBlockBits = 14;
    private const float RareBits = 21;
    private const float ImpossibleBits = 40;

    private static readonly string[] Forms = ["utf-16le", "utf-16be", "utf-32le", "utf-32be"];

    public static TextEncoding? Find(ReadOnlySpan<byte> head)
    {
        (TextEncoding? best, float gain) = Best(head, Forms);
        return gain > ClearGain ? best : null;
    }

    /// <summary>The byte order of plain <c>utf-16</c> or <c>utf-32</c>; little-endian unless the other is clearly better.</summary>
    public static TextEncoding ByteOrderOf(ReadOnlySpan<byte> head, TextEncoding open)
    {
        (TextEncoding little, TextEncoding big) = (open.AsWritten, TextEncoding.Get(open.Name + "be"));
        return Gain(head, big, out _) > Gain(head, little, out _) + 4 ? big : little;
    }

    /// <summary>Whether a line that is known to stand among text reads better as UTF-16LE.</summary>
    public static bool IsLittleEndianLine(ReadOnlySpan<byte> line) => Gain(line, TextEncoding.Get(Forms[0]), out bool isText) > 6 && isText;

    /// <summary>Whether lines of UTF-8 are followed by UTF-16LE, as Windows PowerShell's <c>&gt;&gt;</c> leaves them.</summary>
    public static bool IsAppendedToUtf8(ReadOnlySpan<byte> head)
    {
        int nul = head.IndexOf((byte)0);
        int start = nul < 1 ? 0 : head[..(nul - 1)].LastIndexOf((byte)'\n') + 1;
        if (start == 0 || !Utf8.IsValid(head[..start]) || BinaryContent.HasControls(head[..start]))
        {
            return false;
        }

        ReadOnlySpan<byte> rest = head[start..];
        rest = rest.StartsWith(ByteOrderMarks.Utf16Le) ? rest[2..] : rest;
        int lineEnd = rest.IndexOf("\n\0"u8);
        return lineEnd >= 0 && lineEnd % 2 == 0 && IsLittleEndianLine(rest[..(lineEnd + 2)])
            && Best(head[..(head.Length - rest.Length + lineEnd + 2)], Forms).Gain < Best(rest[..(lineEnd + 2)], Forms[..1]).Gain;
    }

    private static (TextEncoding? Encoding, float Gain) Best(ReadOnlySpan<byte> head, string[] forms)
    {
        (TextEncoding? Encoding, float Gain) best = (null, float.MinValue);
        foreach (string form in forms)
        {
            TextEncoding encoding = TextEncoding.Get(form);
            if (Gain(head, encoding, out bool isText) is float gain && isText && gain > best.Gain)
            {
                best = (encoding, gain);
            }
        }

        return best;
    }

    private static float Gain(ReadOnlySpan<byte> head, TextEncoding encoding, out bool isText)
    {
        bool isWhole = head.Length <= SampleLength;
        head = head[..Math.Min(head.Length, SampleLength)];
        CodecState state = default;
        (float gain, int count, int impossible, int nuls, int block, int previous) = (0, 0, 0, 0, 0, -1);
        (int rare, int jumps, float allBits, bool hasPadding) = (0, 0, 0, false);
        while (!head.IsEmpty && gain > HopelessLoss && encoding.Codec.ReadUnit(head, isWhole, ref state) is { Length: > 0 } unit)
        {
            // A cut-off last character is a mishap of text; other invalid bytes are a sign of something else.
            float bits = unit.Value < 0 ? (unit.Length == head.Length && count > 0 ? 20 : ImpossibleBits)
                : CharacterBits(unit.Value, ref block);
            foreach (byte value in head[..unit.Length])
            {
                gain += ByteBits(value);
            }

            (allBits, hasPadding) = (allBits + bits, hasPadding || (unit.Value == 0 && previous == 0));
            rare += bits >= RareBits ? 1 : 0;
            jumps += bits >= NewBlockBits && previous is >= 0 and < 0x100 and not (' ' or '\n') ? 1 : 0;
            (gain, count, previous) = (gain - bits, count + 1, unit.Value);
            impossible += bits == ImpossibleBits ? 1 : 0;
            nuls += unit.Value == 0 ? 1 : 0;
            head = head[unit.Length..];
        }

        // Binary data has NULs to spare too. Its strings read as rare ideographs, and its tables leap between small and large numbers.
        isText = !hasPadding && impossible <= (count + 30) / 60 && nuls <= (count + 12) / 16
            && (count < FewCharacters ? allBits < CommonBits * count : rare <= 4 + (count * 2 / 5) && jumps <= 4 + (count / 8));
        return gain;
    }

    private static float ByteBits(byte value) => value == 0 ? 9 : value >= 0x80 ? 7 : BinaryContent.IsControl(value) ? 14 : AsciiBits;

    private static float CharacterBits(int codePoint, ref int block)
    {
        if (codePoint < 0x80)
        {
            return codePoint == 0 ? 16 : BinaryContent.IsControl((byte)codePoint) ? ImpossibleBits : AsciiBits;
        }

        switch (Rune.GetUnicodeCategory(new Rune(codePoint)))
        {
            case UnicodeCategory.OtherNotAssigned when codePoint is < 0x1F000 or > 0x1FFFF:
                return ImpossibleBits;
            case UnicodeCategory.Control or UnicodeCategory.PrivateUse:
                return 26;
        }

        if (codePoint is >= 0x3100 and < 0xFB00)
        {
            return CharacterCosts.AnyLanguage.BitsOf((char)codePoint, RareBits);
        }

        int previousBlock = block;
        block = codePoint < 0x250 || codePoint >> 8 == 0x1E ? 0 : codePoint >> 8;
        return block == 0 ? (codePoint < 0x100 ? 9 : codePoint < 0x180 ? 11 : 12)
            : codePoint > 0xFFFF ? (block >> 4 == 0x1F || block == previousBlock ? 12 : 18)
            : block == previousBlock ? 6.5f
            : block is 0x20 or 0x30 or 0xFF ? 11 : NewBlockBits;
    }
}
