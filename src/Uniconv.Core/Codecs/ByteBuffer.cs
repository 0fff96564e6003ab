using System.Buffers;
using System.Runtime.CompilerServices;

namespace Uniconv.Codecs;

/// <summary>A growing run of bytes in pooled memory.</summary>
internal sealed class ByteBuffer : IDisposable
{
    // The pool takes a tenth of a millisecond to set itself up, which is much in a run on one short file.
    private const int LargestUnpooled = 256;

    private byte[] _array = [];

    public int Length { get; set; }

    public Span<byte> Span => _array.AsSpan(0, Length);

    public Memory<byte> Memory => _array.AsMemory(0, Length);

    /// <summary>
    /// The free space after the content, made at least this large. Add what is used of it to <see cref="Length"/>.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Span<byte> Room(int atLeast)
    {
        if (_array.Length - Length < atLeast)
        {
            Grow(Length + atLeast);
        }

        return _array.AsSpan(Length);
    }

    /// <summary>Just this much <see cref="Room"/>, for a read that is awaited.</summary>
    public Memory<byte> RoomAsMemory(int size)
    {
        Room(size);
        return _array.AsMemory(Length, size);
    }

    public void Append(ReadOnlySpan<byte> bytes)
    {
        bytes.CopyTo(Room(bytes.Length));
        Length += bytes.Length;
    }

    public void Append(byte value)
    {
        Room(1)[0] = value;
        Length++;
    }

    public void Prepend(ReadOnlySpan<byte> bytes)
    {
        Room(bytes.Length);
        Span.CopyTo(_array.AsSpan(bytes.Length));
        bytes.CopyTo(_array);
        Length += bytes.Length;
    }

    public void RemoveStart(int count)
    {
        Span[count..].CopyTo(_array);
        Length -= count;
    }

    public void Dispose()
    {
        Replace([]);
        Length = 0;
    }

    private void Grow(int capacity)
    {
        byte[] larger = capacity > LargestUnpooled ? ArrayPool<byte>.Shared.Rent(capacity) : new byte[LargestUnpooled];
        Span.CopyTo(larger);
        Replace(larger);
    }

    private void Replace(byte[] array)
    {
        if (_array.Length > LargestUnpooled)
        {
            ArrayPool<byte>.Shared.Return(_array);
        }

        _array = array;
    }
}
