namespace Uniconv.Detection;

/// <summary>
/// Rules out a CJK encoding by the shape of its byte pairs, which saves loading its table for most other text.
/// </summary>
internal static class PairShapes
{
    private const int SampleLength = 4096;

    public static bool MayFit(TextEncoding encoding, ReadOnlySpan<byte> sample)
    {
        (int lowestLead, int lowestTrail, int firstGap, int lastGap) = encoding.Name switch
        {
            "cp932" or "gbk" => (0x81, 0x40, 0x7F, 0x7F),
            "gb18030" => (0x81, 0x30, 0x3A, 0x3F),
            "big5" or "big5-hkscs" => (0x81, 0x40, 0x7F, 0xA0),
            "cp949" => (0x81, 0x41, 0x5B, 0x60),
            "johab" => (0x84, 0x31, 0x7F, 0x80),
            "euc-jp" or "euc-tw" => (0x8E, 0xA1, 0xFF, 0xFF),
            _ => default,
        };
        (bool hasKana, bool hasThreeBytes) = (encoding.Name == "cp932", encoding.Name == "euc-jp");
        for (int at = 0; lowestLead > 0 && at < Math.Min(sample.Length, SampleLength) - 1; at++)
        {
            byte lead = sample[at];
            if (lead <= 0x80 || (hasKana && lead is >= 0xA1 and <= 0xDF) || (hasThreeBytes && lead == 0x8F))
            {
                continue;
            }

            byte trail = sample[++at];
            if (lead < lowestLead || trail < lowestTrail || (trail >= firstGap && trail <= lastGap))
            {
                return false;
            }
        }

        return true;
    }
}
