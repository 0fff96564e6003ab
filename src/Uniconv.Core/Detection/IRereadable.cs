namespace Uniconv.Detection;

/// <summary>Takes a block and says how much of it was used. The rest comes again; 0 ends the reading.</summary>
internal delegate int BlockHandler(ReadOnlySpan<byte> bytes, bool isLast);

/// <summary>An input that can be read again, so that evidence which is seldom needed can wait until it is.</summary>
internal interface IRereadable
{
    long Length { get; }

    /// <summary>Hands over the bytes between two offsets, in blocks. Several threads may do so at once.</summary>
    void Read(long start, long end, BlockHandler take);
}
