using Uniconv.Codecs;

namespace Uniconv.Conversion;

/// <summary>A piece of the input with its offset, and the codecs and the decoder's state to convert it from.</summary>
internal readonly record struct Block(ReadOnlyMemory<byte> Bytes, long Offset, Setup Setup, CodecState State)
{
    /// <summary>Whether no text came before it.</summary>
    public bool IsFirst { get; init; }

    /// <summary>Whether the input ends with it.</summary>
    public bool IsLast { get; init; }

    /// <summary>Whether nothing after it can change how its end is converted.</summary>
    public bool IsComplete { get; init; }

    /// <summary>Whether its bytes were already found to be ASCII.</summary>
    public bool IsAscii { get; init; }
}
