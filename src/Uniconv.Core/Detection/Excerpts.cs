using Uniconv.Codecs;

namespace Uniconv.Detection;

/// <summary>
/// The input with the middle of each long ASCII stretch left out, up to a bound. So a rare accent in a huge file
/// still reaches the statistics, and the result is as valid in a code page as the input is.
/// </summary>
internal sealed class Excerpts : IDisposable
{
    // Enough for the look-ahead of a stream.
    private const int Capacity = 66 * 1024;
    private const int Context = 160;

    private readonly ByteBuffer _kept = new();
    private int _asciiStart;

    public ReadOnlySpan<byte> Bytes => _kept.Span;

    /// <summary>Without a last word that the bound may have cut inside a character.</summary>
    public ReadOnlySpan<byte> WholeWords => IsFull ? MixedText.WithoutLastWord(Bytes) : Bytes;

    public bool IsFull => _asciiStart >= Capacity;

    /// <summary>Returns the bytes that came too late.</summary>
    public ReadOnlySpan<byte> Add(ReadOnlySpan<byte> bytes)
    {
        while (!bytes.IsEmpty && !IsFull)
        {
            int ascii = bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int high ? high : bytes.Length;
            AddAscii(bytes[..ascii]);
            bytes = bytes[ascii..];
            int run = Math.Min(DenseLength(bytes), Math.Max(1, Capacity - _kept.Length));
            if (run > 0)
            {
                _kept.Append(bytes[..run]);
                _asciiStart = _kept.Length;
                bytes = bytes[run..];
            }
        }

        return bytes;
    }

    /// <summary>Adds bytes that are known to be ASCII, without reading them all.</summary>
    public void AddAscii(ReadOnlySpan<byte> ascii)
    {
        if (ascii.Length > 2 * Context)
        {
            _kept.Append(ascii[..Context]);
            ascii = ascii[^Context..];
        }

        _kept.Append(ascii);
        if (_kept.Length - _asciiStart > 2 * Context)
        {
            _kept.Span[^Context..].CopyTo(_kept.Span[(_asciiStart + Context)..]);
            _kept.Length = _asciiStart + (2 * Context);
        }
    }

    public void Dispose() => _kept.Dispose();

    // How far the high bytes go on with no gap between them that is long enough to be shortened.
    private static int DenseLength(ReadOnlySpan<byte> bytes)
    {
        int length = 0;
        while (true)
        {
            ReadOnlySpan<byte> next = bytes[length..Math.Min(bytes.Length, length + Context)];
            if (next.LastIndexOfAnyInRange((byte)0x80, (byte)0xFF) is not (>= 0 and int last))
            {
                return length;
            }

            length += last + 1;
        }
    }
}
