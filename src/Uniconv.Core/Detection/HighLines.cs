using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection;

/// <summary>A line of the input, and the place of its first high byte.</summary>
internal sealed record KeptLine(byte[] Bytes, Place At, int Characters);

/// <summary>
/// Goes through the lines that are not ASCII, and keeps the few that could overturn a reading: those that may be
/// UTF-8, and late ones with bytes that have not been seen.
/// </summary>
internal sealed class HighLines : IDisposable
{
    // A longer line is taken in pieces, cut from its start so that they do not depend on the reads.
    private const int LongestPiece = 512;
    private const int MostKept = 32;
    private const int HighBytesPerLine = 64;
    private const int MostCounted = 1 << 16;

    private readonly ByteBuffer _unfinished = new();
    private Place _place = Place.Start;
    private long _highLines;
    private long _highBytes;
    private long _utf8Lines;
    private byte[]? _unseen;

    /// <summary>
    /// Lines with at least as many valid characters as invalid bytes: the first ones, and the richest.
    /// </summary>
    public List<KeptLine> MaybeUtf8 { get; } = [];

    public List<KeptLine> WithNewBytes { get; } = [];

    /// <summary>About how many lines are not ASCII, up to a bound. A long one counts as several.</summary>
    public long Count => Math.Max(_highLines, _highBytes / HighBytesPerLine);

    public bool WatchesForNewBytes => _unseen is not null;

    private ReadOnlySpan<byte> Unseen => _unseen ?? NoBytes;

    private static ReadOnlySpan<byte> NoBytes => [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];

    // Chance gives no such share of valid lines, so there is nothing more to learn.
    private bool IsSaturated => _utf8Lines > MostKept && 2 * _utf8Lines > Count;

    /// <summary>From now on, keeps each line that has a byte which the sample and the lines before it lack.</summary>
    public void WatchForNewBytes(ReadOnlySpan<byte> sample)
    {
        _unseen = [.. Enumerable.Repeat(byte.MaxValue, WatchKernel.SetLength)];
        MarkSeen(sample);
    }

    public byte[] JoinThoseWithNewBytes() => [.. WithNewBytes.SelectMany(line => line.Bytes.Append((byte)'\n'))];

    public void StartAt(Place place) => _place = place;

    /// <summary>Goes past bytes that are known to be ASCII.</summary>
    public void Pass(ReadOnlySpan<byte> ascii, long lastLine) => _place = _place.After(ascii, lastLine);

    public void Add(ReadOnlySpan<byte> bytes, bool isFinalBlock, long? lastLine = null)
    {
        if (_unfinished.Length > 0)
        {
            int length = PieceLength(bytes, LongestPiece - _unfinished.Length);
            _unfinished.Append(bytes[..length]);
            bytes = bytes[length..];
            if (bytes.IsEmpty && !isFinalBlock && !IsWhole(_unfinished.Span))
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

    private static bool IsWhole(ReadOnlySpan<byte> piece) => piece.Length == LongestPiece || piece.EndsWith((byte)'\n');

    private static int PieceLength(ReadOnlySpan<byte> bytes, int most)
    {
        bytes = bytes[..Math.Min(bytes.Length, most)];
        return bytes.IndexOf((byte)'\n') is >= 0 and int lineFeed ? lineFeed + 1 : bytes.Length;
    }

    // The number of valid multi-byte characters, or 0 if the invalid bytes are more.
    private static int Utf8Characters(ReadOnlySpan<byte> line)
    {
        int valid = 0;
        int invalid = 0;
        for (int at = 0; at < line.Length && invalid < valid + 2;)
        {
            if (line[at] < 0x80)
            {
                at += line[at..].IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int high ? high : line.Length;
                continue;
            }

            Unit unit = Utf8Codec.Read(line[at..], isFinalBlock: true);
            valid += unit.Value >= 0 ? 1 : 0;
            invalid += unit.Value >= 0 ? 0 : 1;
            at += unit.Length;
        }

        return valid >= invalid ? valid : 0;
    }

    private void AddPieces(ReadOnlySpan<byte> bytes, long? lastLine)
    {
        if (Count < MostCounted)
        {
            _highLines += AccentKernel.CountOtherLines(bytes);
            _highBytes += Utf8Kernel.CountInRange(bytes, 0x80, 0xFF);
        }

        int placed = 0;
        int end = 0;
        while (!IsSaturated && WatchKernel.IndexOfNotable(bytes[end..], Unseen) is >= 0 and int skipped)
        {
            int notable = end + skipped;
            int lineStart = end + bytes[end..notable].LastIndexOf((byte)'\n') + 1;
            int start = notable - ((notable - lineStart) % LongestPiece);
            int high = start + bytes[start..].IndexOfAnyInRange((byte)0x80, (byte)0xFF);
            end = start + PieceLength(bytes[start..], LongestPiece);

            int characters = Utf8Characters(bytes[high..end]);
            bool isNew = HasUnseen(bytes[notable..end]);
            _utf8Lines += characters > 0 ? 1 : 0;
            if (isNew || IsWorthKeeping(characters))
            {
                _place = _place.After(bytes[placed..high]);
                placed = high;
                Keep(new(bytes[start..end].ToArray(), _place, characters), isNew);
            }
        }

        _place = _place.After(bytes[placed..], lastLine);
    }

    private bool HasUnseen(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in _unseen is null ? [] : bytes)
        {
            if (WatchKernel.Has(_unseen, value))
            {
                return true;
            }
        }

        return false;
    }

    private bool IsWorthKeeping(int characters) =>
        characters > 0 && (MaybeUtf8.Count < MostKept || characters > MaybeUtf8[IndexOfPoorest()].Characters);

    private int IndexOfPoorest()
    {
        int poorest = MaybeUtf8.Count - 1;
        for (int i = poorest - 1; i >= MostKept / 2; i--)
        {
            poorest = MaybeUtf8[i].Characters < MaybeUtf8[poorest].Characters ? i : poorest;
        }

        return poorest;
    }

    private void Keep(KeptLine line, bool isNew)
    {
        if (isNew)
        {
            WithNewBytes.Add(line);
            MarkSeen(line.Bytes);
        }

        if (IsWorthKeeping(line.Characters))
        {
            if (MaybeUtf8.Count == MostKept)
            {
                MaybeUtf8.RemoveAt(IndexOfPoorest());
            }

            MaybeUtf8.Add(line);
        }
    }

    private void MarkSeen(ReadOnlySpan<byte> bytes)
    {
        foreach (byte value in bytes)
        {
            WatchKernel.Remove(_unseen, value);
        }
    }
}
