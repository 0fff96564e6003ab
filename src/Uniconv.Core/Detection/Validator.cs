using Uniconv.Codecs;

namespace Uniconv.Detection;

/// <summary>Follows an input in one encoding, until its first invalid byte.</summary>
internal sealed class Validator(Codec codec)
{
    private byte[] _incomplete = [];
    private CodecState _state;
    private bool _hasFailed;

    public bool IsValid(bool isAtEnd)
    {
        bool isCutOff = isAtEnd && _incomplete.Length > 0 && codec.DecodeOrNull(_incomplete) is null;
        return !_hasFailed && !isCutOff;
    }

    public void Add(ReadOnlySpan<byte> bytes)
    {
        if (_hasFailed)
        {
            return;
        }

        using var joined = new ByteBuffer();
        if (_incomplete.Length > 0)
        {
            joined.Append(_incomplete);
            joined.Append(bytes);
            bytes = joined.Span;
        }

        Span<byte> scratch = stackalloc byte[8192];
        CodecResult result;
        do
        {
            result = codec.Decode(bytes, scratch, isFinalBlock: false, ref _state);
            bytes = bytes[result.Read..];
        }
        while (result.Status == CodecStatus.DestinationFull);
        _hasFailed = result.Status == CodecStatus.Bad;
        _incomplete = _hasFailed ? [] : bytes.ToArray();
    }
}
