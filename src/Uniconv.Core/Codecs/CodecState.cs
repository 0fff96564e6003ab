namespace Uniconv.Codecs;

/// <summary>
/// All that a codec remembers between calls. It is a value, held by the caller, so that codecs can be shared
/// between threads and a block can be decoded again to find a position. The default is the initial state.
/// </summary>
internal record struct CodecState
{
    /// <summary>The character set, script or kind of line in force.</summary>
    public byte Mode;

    /// <summary>ISO-2022's set for SO.</summary>
    public byte ShiftSet;

    /// <summary>ISO-2022's set for a single shift.</summary>
    public byte SingleShiftSet;

    public bool IsShifted;

    /// <summary>UTF-7's spare bits, or the code last written.</summary>
    public uint Pending;

    /// <summary>The number of spare bits, or of bytes left in the line.</summary>
    public int PendingLength;
}
