using Uniconv.Codecs;

namespace Uniconv.Conversion;

/// <summary>An input of which several threads can read parts at once.</summary>
internal interface IPositionedInput
{
    long Length { get; }

    /// <summary>Advances the file position and returns it; negative if the input has no position.</summary>
    long Skip(long count);

    /// <summary>Reads without moving the file position. Returns 0 at the end or on a failure.</summary>
    int ReadAt(long position, Span<byte> buffer);

    /// <summary>The same for bytes that were read before. It throws unless it gets them all.</summary>
    void ReadAgain(long position, Span<byte> buffer);
}

/// <summary>
/// Lets a thread read its part of a file before its turn, since reading is slower than the fastest conversions. The
/// part's position is predicted, and verified in the thread's turn.
/// </summary>
/// <param name="input">The file.</param>
/// <param name="start">Where in it the conversion began.</param>
/// <param name="blockSize">The size of a part plus the room before it for the rest of the previous block.</param>
internal sealed class ParallelReads(IPositionedInput input, long start, int blockSize)
{
    private const long NoGuess = long.MinValue;

    private readonly int _room = blockSize / 64;

    // Where the part of ticket 0 would start if all parts had the full length; later positions are predicted from it.
    private long _origin = NoGuess;

    private int PartLength => blockSize - _room;

    /// <summary>Called by any thread, once its job has a ticket.</summary>
    public void ReadEarly(Job job)
    {
        job.Early = null;
        if (Volatile.Read(ref _origin) is not NoGuess and long origin)
        {
            Read(job, origin + (job.Ticket * PartLength));
        }
    }

    /// <summary>
    /// Called in the job's turn, with the bytes that were read but not used, and their offset. Returns those and the
    /// part after them, or nothing if an ordinary read is needed.
    /// </summary>
    public ReadOnlyMemory<byte> Take(Job job, ReadOnlySpan<byte> pending, long offset)
    {
        long position = start + offset + pending.Length;
        bool hasRoom = pending.Length <= _room;
        if (hasRoom && job.Early?.Position != position)
        {
            Read(job, position);
        }

        int count = hasRoom ? job.Early!.Value.Count : 0;
        job.Early = null;
        if (count == 0 || input.Skip(count) < 0)
        {
            Volatile.Write(ref _origin, NoGuess);
            return default;
        }

        Volatile.Write(ref _origin, position - (job.Ticket * PartLength));
        job.Input.Length = _room + count;
        Memory<byte> block = job.Input.Memory[(_room - pending.Length)..];
        pending.CopyTo(block.Span);
        return block;
    }

    private void Read(Job job, long position)
    {
        ByteBuffer buffer = job.Input;
        buffer.Length = 0;
        job.Early = (position, input.ReadAt(position, buffer.Room(blockSize).Slice(_room, PartLength)));
    }
}
