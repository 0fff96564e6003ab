using System.Runtime.CompilerServices;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>Receives the kind and offset of each change that a transform makes.</summary>
internal interface IChangeObserver
{
    void Changed(ProblemKind kind, int start);
}

/// <summary>Builds the output from a transform's replacements, or maps its offsets back to the input.</summary>
internal ref struct TextEditor
{
    private readonly ReadOnlySpan<byte> _text;
    private readonly ByteBuffer? _output;
    private readonly IChangeObserver? _observer;
    private Span<int> _untraced;
    private int _copied;
    private int _growth;
    private bool _hasChanged;

    public TextEditor(ReadOnlySpan<byte> text, ByteBuffer output, IChangeObserver? observer)
    {
        _text = text;
        _output = output;
        _observer = observer;
        output.Length = 0;
    }

    private TextEditor(Span<int> indexes) => _untraced = indexes;

    /// <summary>Whether it only maps offsets, for text that has been transformed already.</summary>
    public readonly bool IsTracing => _output is null;

    /// <summary>The offset of text that the transform cannot handle, if there is any.</summary>
    public int? RefusedAt { get; set; }

    /// <summary>Whether more text may follow, which a transform can wait for with <see cref="HeldFrom"/>.</summary>
    public bool MayHold { get; init; }

    /// <summary>The start of a line from which the transform needs the text again, once more has arrived.</summary>
    public int? HeldFrom { get; set; }

    /// <summary>Converts ascending offsets in the transformed text to the matching offsets in the original.</summary>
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
        _hasChanged = true;
        _observer?.Changed(kind, start);
    }

    /// <summary>Reports a problem without changing the text.</summary>
    public readonly void Note(int start, ProblemKind kind) => _observer?.Changed(kind, start);

    /// <summary>Completes the output. Returns false if nothing changed, in which case nothing was copied.</summary>
    public readonly bool Finish()
    {
        if (_hasChanged)
        {
            _output?.Append(_text[_copied..]);
        }

        return _hasChanged;
    }

    // Text with many changes has mostly one- and two-byte pieces, for which calling CopyTo costs more than the copy.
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
