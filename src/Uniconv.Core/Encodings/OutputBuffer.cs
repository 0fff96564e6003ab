namespace Uniconv.Encodings;

/// <summary>The destination of one call of a <see cref="CodecDecoder"/> or <see cref="CodecEncoder"/>.</summary>
internal ref struct OutputBuffer<T>(Span<T> destination)
{
    private readonly Span<T> _destination = destination;

    /// <summary>Whether output is counted without being stored.</summary>
    public bool IsCountOnly { get; init; }

    public int Written { get; private set; }

    /// <summary>Whether some output did not fit.</summary>
    public bool IsFull { get; private set; }

    /// <summary>The remainder of a piece that was larger than the whole destination, kept for the next call.</summary>
    public T[] Overflow { get; private set; } = [];

    public readonly int Room => IsCountOnly ? int.MaxValue : _destination.Length - Written;

    public readonly Span<T> Rest => _destination[Written..];

    public void Advance(int count) => Written = checked(Written + count);

    /// <summary>
    /// Writes a piece of output. Returns false if it does not fit after earlier output, in which case the caller must
    /// not consume its input.
    /// </summary>
    public bool TryWrite(scoped ReadOnlySpan<T> piece)
    {
        int fitting = Math.Min(piece.Length, Room);
        if (fitting < piece.Length)
        {
            IsFull = true;
            if (Written > 0)
            {
                return false;
            }

            Overflow = piece[fitting..].ToArray();
        }

        if (!IsCountOnly)
        {
            piece[..fitting].CopyTo(Rest);
        }

        Advance(fitting);
        return true;
    }

    public readonly void ThrowIfTooSmall(bool allowsPartial, string name)
    {
        if (IsFull && (!allowsPartial || Written == 0))
        {
            throw new ArgumentException("The output buffer is too small.", name);
        }
    }
}
