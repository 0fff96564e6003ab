using Uniconv.Codecs;

namespace Uniconv.Conversion;

/// <summary>An input that can say whether a read would have to wait: a pipe or a terminal.</summary>
internal interface ILiveInput
{
    bool WaitForData(int milliseconds);
}

/// <summary>Reads a stream in blocks, with look-ahead and with a way to give back the end of a block.</summary>
internal sealed class InputReader(Stream stream) : IDisposable
{
    private readonly ByteBuffer _pending = new();
    private bool _hasStreamEnded;
    private bool _needsMore;

    /// <summary>Bytes that were read and not yet taken.</summary>
    public ReadOnlySpan<byte> Pending => _pending.Span;

    /// <summary>The offset of the first byte that was not taken.</summary>
    public long Offset { get; private set; }

    /// <summary>Whether nothing follows <see cref="Pending"/>.</summary>
    public bool HasEnded => _hasStreamEnded;

    /// <summary>Whether a read would return within this time. An input that cannot tell is always read.</summary>
    public bool IsReady(int milliseconds) => stream is not ILiveInput live || live.WaitForData(milliseconds);

    /// <summary>Adds one read to <see cref="Pending"/>.</summary>
    public void ReadAhead(int most)
    {
        int count = _hasStreamEnded ? 0 : stream.Read(_pending.Room(most)[..most]);
        _pending.Length += count;
        _hasStreamEnded = count == 0;
        _needsMore = false;
    }

    /// <summary>Moves the pending bytes into the block, and reads after them unless they can be used as they are.</summary>
    public void Take(ByteBuffer block, int size)
    {
        block.Length = 0;
        Span<byte> room = block.Room(size)[..size];
        int count = Math.Min(size, _pending.Length);
        Pending[..count].CopyTo(room);
        _pending.RemoveStart(count);
        if (!_hasStreamEnded && count < size && (count == 0 || _needsMore))
        {
            int read = stream.Read(room[count..]);
            count += read;
            _hasStreamEnded = read == 0;
        }

        block.Length = count;
        Offset += count;
        _needsMore = false;
    }

    /// <summary>Gives back the end of the block that was last taken.</summary>
    public void PutBack(ReadOnlySpan<byte> bytes, bool needsMore)
    {
        _needsMore = needsMore && _pending.Length == 0;
        _pending.Prepend(bytes);
        Offset -= bytes.Length;
    }

    public void Skip(int count)
    {
        _pending.RemoveStart(count);
        Offset += count;
    }

    public void Dispose() => _pending.Dispose();
}
