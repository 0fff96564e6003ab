using UtfUnknown;

namespace Uniconv.Detection.Statistics;

/// <summary>UTF.Unknown's view, for the scripts on which it is good: CJK and Cyrillic.</summary>
internal static class SecondOpinion
{
    private const int SampleLength = 1024;
    private const float MostBits = 4;

    public static bool Knows(TextEncoding encoding) =>
        encoding.Name is "cp932" or "euc-jp" or "gbk" or "gb18030" or "big5" or "cp949" or "euc-tw"
            or "windows-1251" or "koi8-r" or "iso-8859-5" or "cp866" or "cp855";

    /// <summary>The encoding that it names, and how many bits its confidence is worth.</summary>
    public static (TextEncoding? Encoding, float Bits) On(ReadOnlySpan<byte> sample)
    {
        byte[] start = sample[..Math.Min(sample.Length, SampleLength)].ToArray();
        DetectionDetail? detail = CharsetDetector.DetectFromBytes(start).Detected;
        if (detail?.EncodingName is null || !TextEncoding.TryGet(detail.EncodingName, out TextEncoding? encoding))
        {
            return default;
        }

        encoding = encoding.Name == "euc-kr" ? TextEncoding.Get("cp949") : encoding;
        return Knows(encoding) ? (encoding, MostBits * detail.Confidence) : default;
    }
}
