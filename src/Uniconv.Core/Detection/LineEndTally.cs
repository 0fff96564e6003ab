using Uniconv.Codecs;

namespace Uniconv.Detection;

[Flags]
internal enum LineEnds
{
    None = 0,
    Lf = 1,
    CrLf = 2,
    Cr = 4,
}

/// <summary>Notes which line ends an input has. EBCDIC's NEL counts as LF.</summary>
internal sealed class LineEndTally(TextEncoding? encoding) : IDisposable
{
    private readonly ByteBuffer _undecoded = new();
    private CodecState _state;
    private LineEnds _found;
    private bool _endedInCr;

    public LineEnds Found => _found | (_endedInCr ? LineEnds.Cr : LineEnds.None);

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (encoding?.Codec is not { HasLiteralLineEnds: false } codec)
        {
            AddText(bytes, countsNel: false);
            return;
        }

        _undecoded.Append(bytes);
        Span<byte> text = stackalloc byte[8192];
        (int at, bool isEbcdic) = (0, encoding.IsEbcdic);
        for (CodecStatus status = CodecStatus.DestinationFull; status is CodecStatus.DestinationFull or CodecStatus.Bad;)
        {
            CodecResult result = codec.Decode(_undecoded.Span[at..], text, isFinalBlock: false, ref _state);
            AddText(text[..result.Written], isEbcdic);
            (status, at) = (result.Status, at + result.Read + result.BadLength);
        }

        _undecoded.RemoveStart(at);
    }

    public void Dispose() => _undecoded.Dispose();

    private void AddText(ReadOnlySpan<byte> text, bool countsNel)
    {
        if (text.IsEmpty)
        {
            return;
        }

        int returns = text.Count((byte)'\r');
        int pairs = returns == 0 ? 0 : text.Count("\r\n"u8);
        int split = _endedInCr && text[0] == '\n' ? 1 : 0;
        bool endsInCr = text[^1] == '\r';
        _found |= (pairs + split > 0 ? LineEnds.CrLf : 0)
            | (text.Count((byte)'\n') > pairs + split || (countsNel && text.IndexOf("\u0085"u8) >= 0) ? LineEnds.Lf : 0)
            | (returns > pairs + (endsInCr ? 1 : 0) || (_endedInCr && split == 0) ? LineEnds.Cr : 0);
        _endedInCr = endsInCr;
    }
}
