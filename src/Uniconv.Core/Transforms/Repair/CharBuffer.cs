namespace Uniconv.Transforms;

/// <summary>A growing run of characters that is used again for each line.</summary>
internal sealed class CharBuffer
{
    private char[] _array = [];

    public int Length { get; set; }

    public Span<char> Span => _array.AsSpan(0, Length);

    /// <summary>The free space after the content, made at least this large.</summary>
    public Span<char> Room(int atLeast)
    {
        if (_array.Length - Length < atLeast)
        {
            Array.Resize(ref _array, 2 * (Length + atLeast));
        }

        return _array.AsSpan(Length);
    }

    public void Append(ReadOnlySpan<char> text)
    {
        text.CopyTo(Room(text.Length));
        Length += text.Length;
    }

    public void Set(ReadOnlySpan<char> text)
    {
        Length = 0;
        Append(text);
    }
}
