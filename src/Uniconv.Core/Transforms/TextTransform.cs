namespace Uniconv.Transforms;

/// <summary>
/// A stage that changes text between decoding and encoding. Applying it changes no state: the pipeline cuts the text
/// only where every stage allows, and may run a stage on a piece again to trace a position back through it.
/// </summary>
internal abstract class TextTransform
{
    /// <summary>Whether the stage works on the start of the input only.</summary>
    public virtual bool IsForHead => false;

    /// <summary>Whether earlier text has a say, so that the pieces must come one after the other.</summary>
    public virtual bool HasMemory => false;

    /// <summary>The last place up to <paramref name="limit"/> where a cut changes nothing, whatever follows.</summary>
    public abstract int SafeLength(ReadOnlySpan<byte> text, int limit);

    /// <summary>Tells the editor of each change, from first to last.</summary>
    public abstract void Apply(ReadOnlySpan<byte> text, ref TextEditor editor);

    /// <summary>The text that it was last applied to is done with, and is now the past.</summary>
    public virtual void Advance()
    {
    }
}
