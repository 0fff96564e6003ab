namespace Uniconv.Codecs;

internal enum CodecStatus
{
    Done,
    DestinationFull,

    /// <summary>The source ends inside a character.</summary>
    NeedMoreData,

    /// <summary>The next <see cref="CodecResult.BadLength"/> bytes are invalid, or cannot be encoded.</summary>
    Bad,

    /// <summary>Not an error: the decoder is about to mend something, which its state describes.</summary>
    Repairing,
}

/// <summary>Why a codec stopped, and how far it had come.</summary>
internal readonly record struct CodecResult(CodecStatus Status, int Read, int Written, int BadLength = 0);
