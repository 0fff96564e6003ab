using Uniconv.Codecs;
using Uniconv.Conversion;

namespace Uniconv.Files;

/// <summary>
/// Takes the new content of a file and compares it with the old. The new file is begun only at the first difference,
/// so a file that needs no change is never written.
/// </summary>
internal sealed class Rewrite : SequentialStream
{
    private readonly OpenFile _old;
    private readonly Func<OutputFile>? _create;
    private readonly ByteBuffer _scratch = new();
    private OutputFile? _output;
    private long _equalLength;

    /// <param name="old">The old content. Its position is not used.</param>
    /// <param name="create">Begins the new file; null only compares.</param>
    /// <param name="writesIfEqual">Whether the new file is wanted even without a difference.</param>
    public Rewrite(OpenFile old, Func<OutputFile>? create, bool writesIfEqual = false)
    {
        _old = old.OpenAgain();
        _create = create;
        try
        {
            _output = writesIfEqual ? create?.Invoke() : null;
        }
        catch
        {
            _old.Dispose();
            throw;
        }
    }

    public bool Differs { get; private set; }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        if (!Differs && ReadOld(buffer.Length).SequenceEqual(buffer))
        {
            _equalLength += buffer.Length;
        }
        else if (!Differs)
        {
            Diverge();
        }

        _output?.Write(buffer);
    }

    /// <summary>Ends the comparison, and returns the new file if there is one. It is not yet committed.</summary>
    public OutputFile? Finish()
    {
        if (!Differs && !ReadOld(1).IsEmpty)
        {
            Diverge();
        }

        _old.Dispose();
        return _output;
    }

    protected override void Dispose(bool disposing)
    {
        _old.Dispose();
        _scratch.Dispose();
        _output?.Dispose();
        base.Dispose(disposing);
    }

    private Span<byte> ReadOld(int length) => _old.Fill(_scratch.Room(length)[..length]);

    private void Diverge()
    {
        Differs = true;
        if (_output is not null || _create is null)
        {
            return;
        }

        _output = _create();
        _old.Rewind();
        for (long left = _equalLength; left > 0; left -= OpenFile.CopyChunk)
        {
            _output.Write(ReadOld((int)Math.Min(OpenFile.CopyChunk, left)));
        }
    }
}
