using System.Text;
using System.Text.Unicode;
using Uniconv.Codecs;
using Uniconv.Detection.Statistics;

namespace Uniconv.Detection;

/// <summary>Tells lines of UTF-8 from lines of a legacy encoding in one input.</summary>
internal static class MixedText
{
    // How much likelier a line must be as UTF-8, in bits. Among many lines, some will look so by chance.
    private const float ClearGain = 14;
    private const float GainPerDoubling = 1.5f;

    // But not so many different ones, unless the lines are very many.
    private const int ManyLines = 8;
    private const int LinesPerChance = 100;

    /// <summary>
    /// The first of the lines that is UTF-8, and not the legacy encoding that happens to be valid as such.
    /// </summary>
    public static Mixture? FindUtf8(HighLines lines, TextEncoding legacy)
    {
        float needed = ClearGain + (GainPerDoubling * float.Log2(lines.Count + 1));
        List<KeptLine> likely = [];
        foreach (KeptLine line in lines.MaybeUtf8)
        {
            float gain = GainAsUtf8(line.Bytes, legacy);
            if (gain > ClearGain && !likely.Exists(other => other.Bytes.AsSpan().SequenceEqual(line.Bytes)))
            {
                likely.Add(line);
            }

            bool areMany = likely.Count >= ManyLines && likely.Count * LinesPerChance >= lines.Count;
            if (gain > needed || areMany)
            {
                return new(MixtureKind.Utf8AmongLegacy, (areMany ? likely[0] : line).At);
            }
        }

        return null;
    }

    /// <summary>How many bits likelier a line is as UTF-8, with any invalid bytes in the legacy encoding.</summary>
    public static float GainAsUtf8(ReadOnlySpan<byte> line, TextEncoding legacy)
    {
        const float InvalidBits = 24;
        const float StrayBits = 8;
        Candidate reader = Candidates.For(legacy);
        char[] text = new char[line.Length + 1];
        text[0] = '\n';
        ReadOnlySpan<char> asLegacy = text.AsSpan(0, 1 + reader.Decode(line, text.AsSpan(1)));
        float gain = Plausibility.Bits(asLegacy) + (InvalidBits * asLegacy.Count('\uFFFD'));
        if (Comparison.IsOfUnknownScript(legacy))
        {
            gain = Math.Min(gain, 7 * line.Length);
        }

        int length = 1;
        while (!line.IsEmpty)
        {
            Utf8.ToUtf16(line, text.AsSpan(length), out int read, out int written, replaceInvalidSequences: false);
            length += written;
            line = line[read..];
            if (!line.IsEmpty)
            {
                length += reader.Decode(line[..1], text.AsSpan(length));
                line = line[1..];
                gain -= reader.Pairs is null ? StrayBits : InvalidBits;
            }
        }

        return gain - Plausibility.Bits(text.AsSpan(0, length));
    }

    /// <summary>What is not UTF-8: whole lines, or the odd words of lines that mostly are.</summary>
    public static byte[] LegacyPart(ReadOnlySpan<byte> bytes)
    {
        using var legacy = new ByteBuffer();
        foreach (Range range in bytes.Split((byte)'\n'))
        {
            ReadOnlySpan<byte> line = bytes[range];
            if (Utf8.IsValid(line) || line.Contains((byte)0))
            {
                continue;
            }

            bool isMostlyUtf8 = IsMostlyUtf8(line);
            foreach (Range word in line.Split((byte)' '))
            {
                if (!isMostlyUtf8 || Ascii.IsValid(line[word]) || !Utf8.IsValid(line[word]))
                {
                    legacy.Append(line[word]);
                    legacy.Append(" "u8);
                }
            }

            legacy.Append("\n"u8);
        }

        return legacy.Span.ToArray();
    }

    /// <summary>For bytes that were cut anywhere: those before the last blank, which is half of no character.</summary>
    public static ReadOnlySpan<byte> WithoutLastWord(ReadOnlySpan<byte> bytes) =>
        bytes.LastIndexOfAnyInRange((byte)0, (byte)' ') is > 0 and int blank ? bytes[..(blank + 1)] : bytes;

    public static bool IsMostlyUtf8(ReadOnlySpan<byte> line)
    {
        var tally = new Utf8Tally();
        tally.Add(line);
        bool isSparse = tally.HighBytes * 3 < line.Length;
        return tally.HasSurrogatePairs || tally.IsUtf8 || (isSparse && tally.MultiByte >= tally.Invalid);
    }
}
