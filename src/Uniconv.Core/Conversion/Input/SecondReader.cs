using System.Buffers;
using Uniconv.Detection;

namespace Uniconv.Conversion;

/// <summary>Reads parts of a file again, without moving its position.</summary>
internal sealed class SecondReader(IPositionedInput file, long origin, CancellationToken cancellation) : IRereadable
{
    private const int BlockLength = 128 * 1024;

    public long Length => file.Length - origin;

    /// <summary>
    /// Null unless the input is such a file; those in /proc, which claim to be empty, may differ at each read. Offsets
    /// count from where it is now.
    /// </summary>
    public static SecondReader? For(Stream input, CancellationToken cancellation) =>
        input is IPositionedInput file && input.CanSeek && file.Length > 0 && file.Skip(0) is >= 0 and long origin
            ? new(file, origin, cancellation)
            : null;

    public void Read(long start, long end, BlockHandler take)
    {
        if (start == end)
        {
            return;
        }

        byte[] buffer = ArrayPool<byte>.Shared.Rent((int)Math.Min(BlockLength, end - start));
        for (int used = 1; used > 0 && start < end; start += used)
        {
            cancellation.ThrowIfCancellationRequested();
            Span<byte> block = buffer.AsSpan(0, (int)Math.Min(BlockLength, end - start));
            file.ReadAgain(origin + start, block);
            used = take(block, isLast: start + block.Length == end);
        }

        ArrayPool<byte>.Shared.Return(buffer);
    }
}
