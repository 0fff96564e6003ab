using System.Text;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>What has happened to the bytes of a name since they were written in a legacy encoding.</summary>
internal enum Disguise
{
    None,

    /// <summary>Info-ZIP's unzip took them for code page 850, and wrote that as Latin-1.</summary>
    Latin1,

    /// <summary>They were read as code page 437, which the zip format prescribes, and written as UTF-8.</summary>
    CodePage437,
}

/// <summary>One way to read names: a disguise to take off, and the encoding of the bytes under it.</summary>
internal sealed record NameScheme(Disguise Disguise, DetectionResult Reading)
{
    // Latin-1 lacks the box-drawing characters and a few others. Unzip writes one of these, so the byte is lost.
    private const string AsciiStandIns = "+-_=i";
    private const char BrokenBar = '\u00A6';

    /// <summary>False if the encoding or the disguise could well be another.</summary>
    public bool IsSure { get; init; }

    /// <summary>The bytes that a name had before a disguise; null if it cannot have come from that.</summary>
    public static byte[]? Undo(Disguise disguise, string name)
    {
        if (disguise == Disguise.CodePage437)
        {
            return Encode(name, TextEncoding.Get("cp437"));
        }

        byte[] bytes = RawText.ToBytes(name);
        if (disguise == Disguise.None)
        {
            return bytes;
        }

        // Unzip's Latin-1 has the florin sign of windows-1252.
        string text = Encoding.Latin1.GetString(bytes).Replace('\u0083', '\u0192');
        return text.Contains(BrokenBar) ? null : Encode(text, TextEncoding.Get("cp850"));
    }

    /// <summary>Whether a name has the one stand-in of unzip that sound names seldom have.</summary>
    public static bool ShowsLoss(string name) => HasStandIn(name, "+");

    /// <summary>Null if the name is not valid in this scheme.</summary>
    public string? Read(string name) =>
        Undo(Disguise, name) is { } bytes ? Reading.Encoding!.Codec.DecodeOrNull(bytes) : null;

    /// <summary>Whether an ASCII character of the name may stand for a byte that unzip has lost.</summary>
    public bool MayHaveLostBytes(string name) => Disguise == Disguise.Latin1
        && (Reading.Encoding!.SingleBytes.IsEmpty ? HasStandIn(name, AsciiStandIns) : ShowsLoss(name));

    private static bool HasStandIn(string name, string standIns)
    {
        bool IsLoss(char one, char other) => !char.IsAscii(one) && standIns.Contains(other);
        return name.Zip(name.Skip(1)).Any(pair => IsLoss(pair.First, pair.Second) || IsLoss(pair.Second, pair.First));
    }

    private static byte[]? Encode(string text, TextEncoding page)
    {
        byte[] bytes = new byte[text.Length];
        for (int at = 0; at < text.Length; at++)
        {
            int value = char.IsAscii(text[at]) ? text[at] : page.SingleBytes.IndexOf(text[at]);
            if (value < 0)
            {
                return null;
            }

            bytes[at] = (byte)value;
        }

        return bytes;
    }
}
