using System.Text;
using System.Text.Unicode;
using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection;

/// <summary>Tells lines of UTF-8 from lines of a legacy encoding in one input.</summary>
internal static class MixedText
{
    /// <summary>Whether more of the sample is lines of valid UTF-8 than a legacy encoding gives by chance.</summary>
    public static bool HasUtf8Lines(ReadOnlySpan<byte> sample)
    {
        (int valid, int invalid) = (0, 0);
        foreach (Range range in sample.Split((byte)'\n'))
        {
            ReadOnlySpan<byte> line = sample[range];
            if (!Ascii.IsValid(line))
            {
                (Utf8.IsValid(line) ? ref valid : ref invalid) += Utf8Kernel.CountInRange(line, 0x80, 0xFF);
            }
        }

        return valid >= 24 || valid * 50 > invalid;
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

    public static bool IsMostlyUtf8(ReadOnlySpan<byte> line)
    {
        var tally = new Utf8Tally();
        tally.Add(line);
        return tally.HasSurrogatePairs || tally.IsUtf8 || (tally.MultiByte >= tally.Invalid && tally.HighBytes * 3 < line.Length);
    }
}
