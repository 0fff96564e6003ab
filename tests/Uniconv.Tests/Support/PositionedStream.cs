using Uniconv.Conversion;

namespace Uniconv.Tests.Support;

/// <summary>A file that starts part-way, and that threads read side by side. Some reads are short or fail.</summary>
internal sealed class PositionedStream : MemoryStream, IPositionedInput
{
    private const int Before = 7;

    private readonly byte[] _bytes;
    private long _reread;

    public PositionedStream(byte[] bytes)
        : base([.. new byte[Before], .. bytes])
    {
        _bytes = bytes;
        Position = Before;
    }

    public long Skip(long count) => Position += count;

    /// <summary>How many bytes were read a second time.</summary>
    public long Reread => _reread;

    public void ReadAgain(long position, Span<byte> buffer)
    {
        Interlocked.Add(ref _reread, buffer.Length);
        _bytes.AsSpan((int)position - Before, buffer.Length).CopyTo(buffer);
    }

    public int ReadAt(long position, Span<byte> buffer)
    {
        ReadOnlySpan<byte> rest = _bytes.AsSpan((int)Math.Min(position - Before, _bytes.Length));
        int most = (position % 11) switch
        {
            0 => 0,
            1 => buffer.Length / 2,
            _ => buffer.Length,
        };
        rest = rest[..Math.Min(rest.Length, most)];
        rest.CopyTo(buffer);
        return rest.Length;
    }
}
