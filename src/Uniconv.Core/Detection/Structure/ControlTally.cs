using System.Buffers;
using System.Numerics;
using System.Runtime.CompilerServices;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection;

/// <summary>
/// Counts line feeds, NULs and the control bytes that are rare in text. The controls from BEL to CR, and from SUB to
/// US, have uses in text and are not counted.
/// </summary>
internal struct ControlTally
{
    private static readonly SearchValues<byte> Counted = SearchValues.Create(
        [0, 1, 2, 3, 4, 5, 6, 0x0E, 0x0F, 0x10, 0x11, 0x12, 0x13, 0x14, 0x15, 0x16, 0x17, 0x18, 0x19]);

    private long _nulRun;

    public long Length { get; private set; }

    public long LineFeeds { get; private set; }

    /// <summary>The counted controls other than NUL.</summary>
    public long Controls { get; private set; }

    public long Nuls { get; private set; }

    /// <summary>The number of runs of two or more NULs.</summary>
    public long Paddings { get; private set; }

    /// <summary>The NULs in those runs.</summary>
    public long PaddingNuls { get; private set; }

    public long LongestNulRun { get; private set; }

    /// <summary>The position of the first NUL or counted control. Lines are numbered from 0.</summary>
    public (long Offset, long Line) First { get; private set; }

    /// <summary>The position of the last one.</summary>
    public (long Offset, long Line) Last { get; private set; }

    /// <summary>Whether a byte is a C0 control other than ESC and those from BEL to CR.</summary>
    public static bool IsControl(int value) => value is < 0x20 and not (>= 0x07 and <= 0x0D) and not 0x1B;

    /// <summary>Whether there is a NUL or a counted control.</summary>
    public static bool HasControls(ReadOnlySpan<byte> bytes) => bytes.ContainsAny(Counted);

    public static int IndexOfControl(ReadOnlySpan<byte> bytes) => bytes.IndexOfAny(Counted);

    /// <param name="bytes">The next bytes.</param>
    /// <param name="isPlain">Whether they are known to have no counted control.</param>
    public void Add(ReadOnlySpan<byte> bytes, bool isPlain = false)
    {
        int first = isPlain ? -1 : IndexOfControl(bytes);
        if (first >= 0)
        {
            First = Controls + Nuls == 0 ? PositionAfter(bytes[..first]) : First;
            Last = PositionAfter(bytes[..bytes.LastIndexOfAny(Counted)]);
            Controls += Utf8Kernel.CountInRange(bytes, 1, 6) + Utf8Kernel.CountInRange(bytes, 0x0E, 0x19);
            AddNuls(bytes);
        }

        if (bytes is [.., not 0])
        {
            _nulRun = 0;
        }

        (Length, LineFeeds) = PositionAfter(bytes);
    }

    private readonly (long Offset, long Line) PositionAfter(ReadOnlySpan<byte> bytes) =>
        (Length + bytes.Length, LineFeeds + bytes.Count((byte)'\n'));

    private void AddNuls(ReadOnlySpan<byte> bytes)
    {
        for (int at = 0; at < bytes.Length; at += sizeof(uint) * 8)
        {
            int length = Math.Min(sizeof(uint) * 8, bytes.Length - at);
            AddNuls(WatchKernel.NulsIn(bytes.Slice(at, length)), length);
        }
    }

    // Takes a bit for each of some bytes that is NUL. A run at their start continues the one before them.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddNuls(ulong nuls, int length)
    {
        ulong afterOne = (nuls << 1) | (_nulRun >= 1 ? 1ul : 0);
        ulong afterTwo = (afterOne << 1) | (_nulRun >= 2 ? 1ul : 0);
        int runs = BitOperations.PopCount(nuls & afterOne & ~afterTwo);
        Nuls += BitOperations.PopCount(nuls);
        Paddings += runs;
        PaddingNuls += BitOperations.PopCount(nuls & afterOne) + runs;

        int leading = BitOperations.TrailingZeroCount(~nuls);
        long longest = Math.Max(LongestNulRun, _nulRun + leading);
        _nulRun = BitOperations.LeadingZeroCount(~(nuls << (64 - length))) + (leading == length ? _nulRun : 0);
        for (int run = 1; longest < length && nuls != 0; run++)
        {
            longest = Math.Max(longest, run);
            nuls &= nuls << 1;
        }

        LongestNulRun = longest;
    }
}
