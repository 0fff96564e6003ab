using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>Is told the kind and place of each change that a transform makes.</summary>
internal interface IChangeObserver
{
    void Changed(ProblemKind kind, int start);
}

/// <summary>Builds the changed text from a transform's replacements, or traces one place of that text back to the original.</summary>
internal ref struct TextEditor
{
    private readonly ReadOnlySpan<byte> _text;
    private readonly ByteBuffer? _output;
    private readonly IChangeObserver? _observer;
    private readonly int _traced;
    private int _copied;
    private int _growth;
    private int _origin = -1;

    public TextEditor(ReadOnlySpan<byte> text, ByteBuffer output, IChangeObserver? observer)
    {
        _text = text;
        _output = output;
        _observer = observer;
        output.Length = 0;
    }

    private TextEditor(int traced) => _traced = traced;

    public bool HasChanged { get; private set; }

    /// <summary>Where the transform met text that it cannot handle, if it did.</summary>
    public int? RefusedAt { get; set; }

    /// <summary>Whether more text may follow, so that a transform can wait for it with <see cref="HeldFrom"/>.</summary>
    public bool MayHold { get; init; }

    /// <summary>The start of a line from which the transform wants the text again, with more after it.</summary>
    public int? HeldFrom { get; set; }

    /// <summary>The place in the text from which the byte at <paramref name="index"/> of the changed text comes.</summary>
    public static int Trace(TextTransform transform, ReadOnlySpan<byte> text, int index)
    {
        var editor = new TextEditor(index);
        transform.Apply(text, ref editor);
        return editor._origin >= 0 ? editor._origin : index - editor._growth;
    }

    public void Replace(int start, int length, scoped ReadOnlySpan<byte> replacement, ProblemKind kind)
    {
        if (_output is null)
        {
            if (_origin < 0 && _traced < start + _growth + replacement.Length)
            {
                _origin = Math.Min(start, _traced - _growth);
            }

            _growth += replacement.Length - length;
            return;
        }

        _output.Append(_text[_copied..start]);
        _output.Append(replacement);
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
}
