using System.Runtime.CompilerServices;
using Uniconv.Codecs;

namespace Uniconv.Detection;

/// <summary>Follows an input in one encoding, until its first invalid byte.</summary>
internal sealed class Validator(Codec codec)
{
    private const int LeastShared = 4 * 1024 * 1024;
    private const int LongestLine = 16 * 1024;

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

        // A character that the last bytes left open is completed one byte at a time, which saves copying them all.
        while (_incomplete.Length > 0 && !bytes.IsEmpty)
        {
            byte[] joined = [.. _incomplete, bytes[0]];
            _incomplete = joined[Read(joined)..];
            bytes = _hasFailed ? [] : bytes[1..];
        }

        if (!bytes.IsEmpty)
        {
            int length = Read(bytes);
            _incomplete = _hasFailed ? [] : bytes[length..].ToArray();
        }
    }

    /// <summary>Goes on with the rest of the input. A long one is shared among threads, cut after line feeds.</summary>
    public bool IsValidWith(IRereadable input, long start, long end, bool isAtEnd, int threads)
    {
        long cut = end;
        if (threads > 1 && end - start > LeastShared && codec.IsStateless)
        {
            long middle = (start + end) / 2;
            input.Read(middle, middle + LongestLine, (bytes, _) =>
            {
                cut = bytes.IndexOf((byte)'\n') is >= 0 and int lineFeed ? middle + lineFeed + 1 : end;
                return 0;
            });
        }

        if (cut < end)
        {
            bool isStartValid = false;
            bool isRestValid = false;
            TwoThreads.Run(
                () => isStartValid = IsValidWith(input, start, cut, isAtEnd: true, threads - (threads / 2)),
                () => isRestValid = new Validator(codec).IsValidWith(input, cut, end, isAtEnd, threads / 2));
            return isStartValid && isRestValid;
        }

        input.Read(start, end, (bytes, _) =>
        {
            Add(bytes);
            return _hasFailed ? 0 : bytes.Length;
        });
        return IsValid(isAtEnd);
    }

    // Returns the length of the whole characters. What stops the codec's fast path is decoded, with a little after it.
    [SkipLocalsInit]
    private int Read(ReadOnlySpan<byte> bytes)
    {
        Span<byte> scratch = stackalloc byte[4096];
        int at = 0;
        CodecResult result;
        do
        {
            at += codec.ValidPrefixLength(bytes[at..]);
            result = codec.Decode(bytes[at..], scratch, isFinalBlock: false, ref _state);
            at += result.Read;
        }
        while (result.Status == CodecStatus.DestinationFull);
        _hasFailed |= result.Status == CodecStatus.Bad;
        return at;
    }
}
