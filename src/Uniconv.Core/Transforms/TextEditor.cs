using System.Runtime.CompilerServices;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>Is told the kind and place of each change that a transform makes.</summary>
internal interface IChangeObserver
{
    void Changed(ProblemKind kind, int start);
}

/// <summary>
/// Builds the changed text from a transform's replacements, or traces places of that text back to the original.
/// </summary>
internal ref struct TextEditor
{
    private readonly ReadOnlySpan<byte> _text;
    private readonly ByteBuffer? _output;
    private readonly IChangeObserver? _observer;
    private Span<int> _untraced;
    private int _copied;
    private int _growth;

    public TextEditor(ReadOnlySpan<byte> text, ByteBuffer output, IChangeObserver? observer)
    {
        _text = text;
        _output = output;
        _observer = observer;
        output.Length = 0;
    }

    private TextEditor(Span<int> indexes) => _untraced = indexes;

    public bool HasChanged { get; private set; }

    /// <summary>Where the transform met text that it cannot handle, if it did.</summary>
    public int? RefusedAt { get; set; }

    /// <summary>
    /// Whether more text may follow, so that a transform can wait for it with <see cref="HeldFrom"/>.
    /// </summary>
    public bool MayHold { get; init; }

    /// <summary>The start of a line from which the transform wants the text again, with more after it.</summary>
    public int? HeldFrom { get; set; }

    /// <summary>Turns rising indexes of the changed text into the places of the text that they come from.</summary>
    public static void Trace(TextTransform transform, ReadOnlySpan<byte> text, Span<int> indexes)
    {
        var editor = new TextEditor(indexes);
        transform.Apply(text, ref editor);
        foreach (ref int index in editor._untraced)
        {
            index -= editor._growth;
        }
    }

    public void Replace(int start, int length, scoped ReadOnlySpan<byte> replacement, ProblemKind kind)
    {
        if (_output is null)
        {
            TraceThrough(start, length, replacement.Length);
            return;
        }

        ReadOnlySpan<byte> kept = _text[_copied..start];
        Span<byte> room = _output.Room(kept.Length + replacement.Length);
        Copy(kept, room);
        Copy(replacement, room[kept.Length..]);
        _output.Length += kept.Length + replacement.Length;
        _copied = start + length;
        HasChanged = true;
        _observer?.Changed(kind, start);
    }

    /// <summary>Reports a place that stays as it is.</summary>
    public readonly void Note(int start, ProblemKind kind) => _observer?.Changed(kind, start);

    /// <summary>Completes the output, and says whether there is one: unchanged text is not copied.</summary>
    public readonly bool Finish()
    {
        if (HasChanged)
        {
            _output?.Append(_text[_copied..]);
        }

        return HasChanged;
    }

    // In text that is full of changes most pieces are a byte or two, for which a call costs more than the copy.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Copy(scoped ReadOnlySpan<byte> piece, Span<byte> room)
    {
        if (piece.Length > 2)
        {
            piece.CopyTo(room);
        }
        else if (!piece.IsEmpty)
        {
            room[0] = piece[0];
            room[piece.Length - 1] = piece[^1];
        }
    }

    private void TraceThrough(int start, int oldLength, int newLength)
    {
        while (!_untraced.IsEmpty && _untraced[0] < start + _growth + newLength)
        {
            _untraced[0] = Math.Min(start, _untraced[0] - _growth);
            _untraced = _untraced[1..];
        }

        _growth += newLength - oldLength;
    }
}
