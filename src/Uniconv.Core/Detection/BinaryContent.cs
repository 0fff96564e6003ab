using System.Buffers;

namespace Uniconv.Detection;

/// <summary>Tells data from text by its control bytes. Colour codes, page breaks and single NULs between names are text.</summary>
internal sealed class BinaryContent
{
    // Longer than any run that separates fields, and shorter than the padding of a tar header.
    private const int PaddingLength = 32;

    private static readonly SearchValues<byte> Controls = SearchValues.Create(
        [0, 1, 2, 3, 4, 5, 6, 0x0E, 0x0F, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18, 0x19]);

    private long _controls;
    private long _nuls;
    private long _nulRun;
    private long _longestNulRun;

    public bool HasNuls => _nuls > 0;

    /// <summary>More NULs in a row than UTF-16 text has.</summary>
    public bool HasNulRun => _longestNulRun > 2;

    public static bool IsControl(byte value) => value is < 0x20 and not (>= 0x07 and <= 0x0D) and not 0x1B;

    public static bool HasControls(ReadOnlySpan<byte> bytes) => bytes.ContainsAny(Controls);

    public static int IndexOfControl(ReadOnlySpan<byte> bytes) => bytes.IndexOfAny(Controls);

    /// <summary>Formats whose first block can pass for text.</summary>
    public static bool HasSignature(ReadOnlySpan<byte> head) =>
        head.StartsWith("%PDF-"u8) || head.StartsWith("PK\x03\x04"u8) || (head.StartsWith("!<arch>\n"u8) && head.Contains((byte)0))
        || head is [0x89, (byte)'P', (byte)'N', (byte)'G', ..] or [0xFF, 0xD8, 0xFF, ..] or [0x1F, 0x8B, 8, ..] or [0x7F, (byte)'E', (byte)'L', (byte)'F', ..]
        || ((head.StartsWith("GIF87a"u8) || head.StartsWith("GIF89a"u8)) && HasControls(head));

    public void Add(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty)
        {
            int at = bytes.IndexOfAny(Controls);
            _nulRun = at == 0 && bytes[0] == 0 ? _nulRun : 0;
            if (at < 0)
            {
                return;
            }

            bytes = bytes[at..];
            int nuls = bytes.IndexOfAnyExcept((byte)0) is >= 0 and int end ? end : bytes.Length;
            _controls += nuls == 0 ? 1 : 0;
            (_nuls, _nulRun) = (_nuls + nuls, _nulRun + nuls);
            _longestNulRun = Math.Max(_longestNulRun, _nulRun);
            bytes = bytes[Math.Max(1, nuls)..];
        }
    }

    /// <summary>Valid UTF-8 is good evidence of text, so it takes more to overrule it.</summary>
    public bool IsBinary(long length, bool isUtf8, long highBytes)
    {
        // A file that is mostly strings, like a message catalog, still has tables of small numbers: NULs beside other controls.
        bool hasNumbers = _controls > 0 && _nuls > 0 && (!isUtf8 || _longestNulRun > 1 || _controls >= 4 || _controls * 16 > length);
        return _longestNulRun >= PaddingLength || hasNumbers || (isUtf8
            ? (_controls >= 4 && _controls * 4 > length) || (HasNulRun && _nuls * 3 > length)
            : _longestNulRun > 1 || (_controls >= 2 && _controls * 16 > highBytes && _controls * 50 > length));
    }
}
