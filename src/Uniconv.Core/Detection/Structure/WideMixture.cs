using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Detection;

/// <summary>
/// Finds the first place where an input changes between UTF-16 and 8-bit text, or where UTF-16 loses its alignment.
/// </summary>
/// <param name="form">The form in which the input is being read.</param>
internal sealed class WideMixture(LineForm form) : IDisposable
{
    // In 8-bit input, only a region that starts at the line of the first NUL is examined.
    private const int LongestLineBefore = 1024;
    private const int RegionLength = 4096;

    private readonly ByteBuffer _pending = new();
    private Place _place = Place.Start;
    private bool _hasNul;
    private bool _isDone;
    private float _gain;

    public Mixture? Found { get; private set; }

    /// <summary>The form in which a mixed input begins.</summary>
    public LineForm FirstForm { get; private set; }

    public void StartAt(Place place) => _place = place;

    /// <param name="bytes">The next bytes.</param>
    /// <param name="isFinalBlock">Whether nothing follows them.</param>
    /// <param name="lastLine">The line that they end in, if the caller has counted already.</param>
    /// <param name="isPlain">Whether they are known to have no NUL.</param>
    public void Add(ReadOnlySpan<byte> bytes, bool isFinalBlock, long? lastLine = null, bool isPlain = false)
    {
        if (!_isDone && form == LineForm.Bytes)
        {
            AddEightBit(bytes, isFinalBlock, lastLine, isPlain);
        }
        else if (!_isDone)
        {
            AddUtf16(bytes, isFinalBlock);
        }
    }

    /// <summary>Whether the mixture that was found has a higher gain than one encoding of the same bytes.</summary>
    public bool ReadsBetterThan(TextEncoding wide, ReadOnlySpan<byte> head) =>
        _gain > WideText.GainOfLine(head[..(int)Math.Min(head.Length, _place.Offset + _pending.Length)], wide);

    public void Dispose() => _pending.Dispose();

    // Copies only enough of the block to finish the line that the previous block left open.
    private void AddUtf16(ReadOnlySpan<byte> bytes, bool isFinalBlock)
    {
        if (_pending.Length > 0)
        {
            int left = _pending.Length;
            int taken = Math.Min(bytes.Length, 2 * WideLines.Window);
            _pending.Append(bytes[..taken]);
            int used = ScanUtf16(_pending.Span, isFinalBlock && taken == bytes.Length);
            if (used < left)
            {
                _pending.RemoveStart(used);
                return;
            }

            _pending.Length = 0;
            bytes = bytes[(used - left)..];
        }

        _pending.Append(bytes[ScanUtf16(bytes, isFinalBlock)..]);
    }

    // Returns the number of bytes consumed.
    private int ScanUtf16(ReadOnlySpan<byte> bytes, bool isFinalBlock)
    {
        int at = 0;
        while (!_isDone)
        {
            (int length, int lines) = WatchKernel.PlainWideLines(bytes[at..], form == LineForm.BigEndian);
            _place = lines == 0 ? _place : new(_place.Line + lines, 1, _place.Offset + length);
            at += length;
            ReadOnlySpan<byte> rest = bytes[at..];
            if (rest.IsEmpty || WideLines.Next(rest, isFinalBlock, form, mayBeShifted: false) is not { } next)
            {
                return at;
            }

            if (next.Form != form)
            {
                bool isBytes = next.Form == LineForm.Bytes && next.Length > 1;
                Found = new(isBytes ? MixtureKind.BytesAmongUtf16 : MixtureKind.ShiftedUtf16, _place);
                _isDone = true;
            }

            _place = PlaceAfter(rest[..next.Length]);
            at += next.Length;
        }

        return bytes.Length;
    }

    private Place PlaceAfter(ReadOnlySpan<byte> line)
    {
        bool isWhole = line.EndsWith(form == LineForm.BigEndian ? "\0\n"u8 : "\n\0"u8);
        int bom = _place.Offset == 0 && line is [0xFF, 0xFE, ..] or [0xFE, 0xFF, ..] ? 1 : 0;
        return isWhole
            ? new(_place.Line + 1, 1, _place.Offset + line.Length)
            : new(_place.Line, _place.Column + (line.Length / 2) - bom, _place.Offset + line.Length);
    }

    private void AddEightBit(ReadOnlySpan<byte> bytes, bool isFinalBlock, long? lastLine, bool isPlain)
    {
        if (!_hasNul)
        {
            int nul = isPlain ? -1 : bytes.IndexOf((byte)0);
            _hasNul = nul >= 0;
            if (!_hasNul)
            {
                KeepLastLine(isFinalBlock ? [] : bytes, lastLine);
                return;
            }

            KeepLastLine(bytes[..nul], lastLine: null);
            bytes = bytes[nul..];
        }

        _pending.Append(bytes[..Math.Min(bytes.Length, RegionLength - _pending.Length)]);
        if (isFinalBlock || _pending.Length == RegionLength)
        {
            _isDone = true;
            Judge();
        }
    }

    /// <summary>Examines the region around the first NUL now, even if more of it is still to come.</summary>
    public void JudgeRegion()
    {
        if (_hasNul && !_isDone)
        {
            Judge();
        }
    }

    private void Judge()
    {
        ReadOnlySpan<byte> region = _pending.Span;
        LineForm previous = LineForm.Bytes;
        LineForm? first = _place.Offset > 0 ? LineForm.Bytes : null;
        Mixture? change = null;
        float gain = 0;
        int units = 0;
        int oddities = 0;
        bool hasWideLine = false;
        bool isComplete = _isDone && region.Length < RegionLength;
        int at = 0;
        while (at < region.Length
            && WideLines.Next(region[at..], isComplete, previous, mayBeShifted: false) is { } segment)
        {
            ReadOnlySpan<byte> line = region.Slice(at, segment.Length);
            if (segment.IsWide)
            {
                WideText.Tally tally = WideText.Read(line, WideLines.EncodingOf(segment.Form));
                gain += tally.Gain;
                units += line.Length / 2;
                oddities += tally.Oddities;
                hasWideLine |= line.EndsWith("\n\0"u8) || line.EndsWith("\0\n"u8);
            }
            else if (segment.Form == LineForm.Bytes && ControlTally.HasControls(line))
            {
                // This line is text in neither form.
                return;
            }

            hasWideLine |= segment.Form == LineForm.BrokenLineFeed;
            first ??= segment.Form == LineForm.Stray ? LineForm.LittleEndian : segment.Form;
            change ??= segment.Form == first ? null : new(KindOf(first.Value, segment), _place.After(region[..at]));
            previous = segment.IsWide || segment.Form == LineForm.Bytes ? segment.Form : previous;
            at += segment.Length;
        }

        // Data gains a little from each NUL as well.
        bool isText = hasWideLine && oddities * StructureLimits.CharactersPerOddity <= units;
        if (change is not null && isText && gain > region.Count((byte)0))
        {
            Found = change;
            FirstForm = first ?? LineForm.Bytes;
            _gain = gain;
        }
    }

    private static MixtureKind KindOf(LineForm first, Segment next) => (first, next.Form) switch
    {
        (LineForm.Bytes, _) => MixtureKind.Utf16AmongBytes,
        (_, LineForm.Bytes) => MixtureKind.BytesAmongUtf16,
        _ => MixtureKind.ShiftedUtf16,
    };

    // A final byte 0A may be the first half of a UTF-16 line feed, so it does not start a new line yet.
    private void KeepLastLine(ReadOnlySpan<byte> bytes, long? lastLine)
    {
        if (bytes.Length > LongestLineBefore)
        {
            long? line = lastLine - bytes[^LongestLineBefore..].Count((byte)'\n');
            _place = _place.After(_pending.Span).After(bytes[..^LongestLineBefore], line);
            _pending.Length = 0;
            bytes = bytes[^LongestLineBefore..];
        }

        _pending.Append(bytes);
        int lineStart = _pending.Span[..Math.Max(0, _pending.Length - 1)].LastIndexOf((byte)'\n') + 1;
        int dropped = Math.Max(lineStart, _pending.Length - LongestLineBefore);
        _place = _place.After(_pending.Span[..dropped]);
        _pending.RemoveStart(dropped);
    }
}
