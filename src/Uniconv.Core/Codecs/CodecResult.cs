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
internal readonly struct CodecResult(CodecStatus status, int read, int written, int badLength = 0)
{
    // Two longs come back in registers; four ints go through memory, which stalls on every error.
    private readonly long _progress = ((long)written << 32) | (uint)read;
    private readonly long _cause = ((long)badLength << 32) | (uint)status;

    public CodecStatus Status => (CodecStatus)_cause;

    public int Read => (int)_progress;

    public int Written => (int)(_progress >> 32);

    public int BadLength => (int)(_cause >> 32);
}
