using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection;

/// <summary>A line of the input that is not ASCII, or a piece of a long one.</summary>
/// <param name="Bytes">With its line end.</param>
/// <param name="At">The place of its first high byte.</param>
internal sealed record KeptLine(byte[] Bytes, Place At)
{
    /// <summary>Whether it is a later piece of its line, and so may start inside a character.</summary>
    public bool IsContinuation { get; init; }

    /// <summary>Whether it has a high byte that no line before it has.</summary>
    public bool HasNewByte { get; init; }

    /// <summary>The number of its characters as UTF-8; 0 if more of its sequences are invalid than valid.</summary>
    public int Utf8Characters { get; init; }

    /// <summary>The bytes from the first that surely starts a character.</summary>
    public ReadOnlyMemory<byte> Text =>
        Bytes.AsMemory(IsContinuation ? Math.Max(0, Bytes.AsSpan().IndexOfAnyInRange((byte)0, (byte)0x7F)) : 0);
}

/// <summary>
/// Keeps a bounded sample of the lines that are not ASCII: the first and last ones, some at growing distances between,
/// each that has a new byte, and those that may be UTF-8. The sample does not depend on how the input is split.
/// </summary>
internal sealed class LineSampler : IDisposable
{
    // A longer line is taken in pieces, cut from its start.
    private const int LongestPiece = 512;

    // Past this many lines their number is estimated, so that a vector search can pass over the rest.
    private const int MostCounted = 4096;

    private readonly ByteBuffer _unfinished = new();
    private readonly List<KeptLine> _kept = [];
    private readonly List<KeptLine> _last = [];
    private ByteSet _unseen = ByteSet.High;
    private Place _place = Place.Start;
    private long _utf8Lines;
    private long _bytesPerLine = 1;
    private long _nextDue;

    /// <summary>About how many lines are not ASCII.</summary>
    public long Count { get; private set; }

    /// <summary>The sample, in the order of the input.</summary>
    public List<KeptLine> Lines
    {
        get
        {
            List<KeptLine> lines = [.. _kept];
            foreach (KeptLine last in _last)
            {
                int before = lines.FindLastIndex(line => line.At.Offset <= last.At.Offset);
                if (before < 0 || lines[before].At.Offset < last.At.Offset)
                {
                    lines.Insert(before + 1, last);
                }
            }

            return lines;
        }
    }

    /// <summary>Lines that may be UTF-8: the first ones, and those with the most characters.</summary>
    public List<KeptLine> MaybeUtf8 { get; } = [];

    /// <summary>The offset up to which lines have been seen.</summary>
    public long End => _place.Offset;

    /// <summary>The line that the bytes so far end in.</summary>
    public long Line => _place.Line;

    // Chance gives no such share of valid lines, so there is nothing more to learn from them.
    private bool IsMostlyUtf8 => _utf8Lines > Limits.FirstLines && 2 * _utf8Lines > Math.Min(Count, 16 * MostCounted);

    public void StartAt(Place place) => _place = place;

    /// <summary>Goes past bytes that are known to be ASCII.</summary>
    public void Pass(ReadOnlySpan<byte> ascii, long lastLine) => _place = _place.After(ascii, lastLine);

    /// <param name="bytes">The next bytes.</param>
    /// <param name="isFinalBlock">Whether nothing follows them.</param>
    /// <param name="lastLine">The line that they end in, if the caller has counted already.</param>
    public void Add(ReadOnlySpan<byte> bytes, bool isFinalBlock, long? lastLine = null)
    {
        if (_unfinished.Length > 0)
        {
            int length = PieceLength(bytes, LongestPiece - _unfinished.Length);
            _unfinished.Append(bytes[..length]);
            bytes = bytes[length..];
            bool isWhole = _unfinished.Length == LongestPiece || _unfinished.Span.EndsWith((byte)'\n');
            if (!isWhole && !isFinalBlock)
            {
                return;
            }

            AddPieces(_unfinished.Span, lastLine: null);
            _unfinished.Length = 0;
        }

        int lines = bytes.LastIndexOf((byte)'\n') + 1;
        int whole = isFinalBlock ? bytes.Length : bytes.Length - ((bytes.Length - lines) % LongestPiece);
        AddPieces(bytes[..whole], lastLine);
        _unfinished.Append(bytes[whole..]);
    }

    public void Dispose() => _unfinished.Dispose();

    private static int IndexOfHigh(ReadOnlySpan<byte> bytes) => bytes.IndexOfAnyInRange((byte)0x80, (byte)0xFF);

    private static int PieceLength(ReadOnlySpan<byte> bytes, int most)
    {
        bytes = bytes[..Math.Min(bytes.Length, most)];
        return bytes.IndexOf((byte)'\n') is >= 0 and int lineFeed ? lineFeed + 1 : bytes.Length;
    }

    // The piece that holds a byte, given the start of some piece before it.
    private static (int Start, int End) PieceAround(ReadOnlySpan<byte> bytes, int at, int earlierStart)
    {
        int lineStart = earlierStart + bytes[earlierStart..at].LastIndexOf((byte)'\n') + 1;
        int start = at - ((at - lineStart) % LongestPiece);
        return (start, start + PieceLength(bytes[start..], LongestPiece));
    }

    private static int CountUtf8Characters(ReadOnlySpan<byte> line)
    {
        int valid = 0;
        int invalid = 0;
        while (invalid < valid + 2 && IndexOfHigh(line) is >= 0 and int high)
        {
            Unit unit = Utf8Codec.Read(line[high..], isFinalBlock: true);
            valid += unit.Value >= 0 ? 1 : 0;
            invalid += unit.Value >= 0 ? 0 : 1;
            line = line[(high + unit.Length)..];
        }

        return valid >= invalid ? valid : 0;
    }

    private static KeptLine LineAt(ReadOnlySpan<byte> piece, Place start) =>
        new(piece.ToArray(), start.After(piece[..IndexOfHigh(piece)])) { IsContinuation = start.Column > 1 };

    private void AddPieces(ReadOnlySpan<byte> bytes, long? lastLine)
    {
        Place first = _place;
        int placed = 0;
        int notable = -1;
        for (int end = 0; NextToVisit(bytes, end, first.Offset, ref notable) is >= 0 and int next;)
        {
            (int start, end) = PieceAround(bytes, next, end);
            ReadOnlySpan<byte> piece = bytes[start..end];
            bool isDue = CountPiece(first.Offset + end);

            // The search of the whole block holds for a whole line. A cut changes what looks like UTF-8.
            bool isSearched = notable >= start && piece[^1] == '\n' && (start == 0 || bytes[start - 1] == '\n');
            bool isNotable = !IsMostlyUtf8
                && (isSearched ? notable < end : WatchKernel.IndexOfNotable(piece, _unseen) >= 0);
            bool hasNewByte = isNotable && MarkSeen(piece);
            int characters = isNotable ? CountUtf8Characters(piece) : 0;
            _utf8Lines += characters > 0 ? 1 : 0;
            bool isKeptAsUtf8 = characters > 0 && MakeRoomForUtf8(characters);
            if (isDue || hasNewByte || isKeptAsUtf8)
            {
                _place = _place.After(bytes[placed..start]);
                placed = start;
                KeptLine line = LineAt(piece, _place) with { HasNewByte = hasNewByte, Utf8Characters = characters };
                if (isDue || hasNewByte)
                {
                    _kept.Add(line);
                }

                if (isKeptAsUtf8)
                {
                    MaybeUtf8.Add(line);
                }
            }
        }

        _place = _place.After(bytes[placed..], lastLine);
        KeepLastPieces(bytes, first);
    }

    // A high byte in the next piece that is counted, is due, or has something notable; -1 if there is none.
    // The index of the next notable byte is kept until it is passed, and is the length if there is none.
    private int NextToVisit(ReadOnlySpan<byte> bytes, int from, long offset, ref int notable)
    {
        if (notable < from && !IsMostlyUtf8)
        {
            int skipped = WatchKernel.IndexOfNotable(bytes[from..], _unseen);
            notable = skipped < 0 ? bytes.Length : from + skipped;
        }

        long dueOffset = Count < MostCounted ? 0 : _nextDue * _bytesPerLine;
        int due = (int)Math.Clamp(dueOffset - offset, from, bytes.Length);
        if (notable < due && !IsMostlyUtf8)
        {
            return notable;
        }

        return IndexOfHigh(bytes[due..]) is >= 0 and int high ? due + high : -1;
    }

    // Returns whether the piece is due for the sample.
    private bool CountPiece(long endOffset)
    {
        _bytesPerLine = Count < MostCounted ? Math.Max(1, endOffset / MostCounted) : _bytesPerLine;
        Count = Count < MostCounted ? Count + 1 : Math.Max(Count, (endOffset - 1) / _bytesPerLine);
        if (Count < _nextDue)
        {
            return false;
        }

        _nextDue = Count + 1 + (Count < Limits.FirstLines ? 0 : Count / 5);
        return true;
    }

    private bool MarkSeen(ReadOnlySpan<byte> piece)
    {
        if (_unseen.IndexIn(piece) is not (>= 0 and int first))
        {
            return false;
        }

        foreach (byte value in piece[first..])
        {
            _unseen.Remove(value);
        }

        return true;
    }

    // The first half of the list stays. In the second, a line takes the place of one with fewer characters.
    private bool MakeRoomForUtf8(int characters)
    {
        if (MaybeUtf8.Count < Limits.FirstLines)
        {
            return true;
        }

        int poorest = MaybeUtf8.Count / 2;
        for (int index = poorest; index < MaybeUtf8.Count; index++)
        {
            poorest = MaybeUtf8[index].Utf8Characters < MaybeUtf8[poorest].Utf8Characters ? index : poorest;
        }

        bool isRicher = characters > MaybeUtf8[poorest].Utf8Characters;
        MaybeUtf8.RemoveRange(poorest, isRicher ? 1 : 0);
        return isRicher;
    }

    // Their places are counted back from the end, which is near.
    private void KeepLastPieces(ReadOnlySpan<byte> bytes, Place first)
    {
        int older = _last.Count;
        long line = _place.Line;
        int end = bytes.Length;
        while (_last.Count - older < Limits.LastLines
            && bytes[..end].LastIndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int high)
        {
            (int start, int pieceEnd) = PieceAround(bytes, high, earlierStart: 0);
            line -= bytes[start..end].Count((byte)'\n');
            _last.Insert(older, LineAt(bytes[start..pieceEnd], first.After(bytes[..start], line)));
            end = start;
        }

        _last.RemoveRange(0, Math.Max(0, _last.Count - Limits.LastLines));
    }
}
