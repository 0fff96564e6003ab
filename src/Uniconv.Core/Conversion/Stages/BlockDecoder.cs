using System.Runtime.InteropServices;
using System.Text;
using Uniconv.Codecs;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>Turns a block into UTF-8, under the policy for invalid input.</summary>
internal sealed class BlockDecoder : IDisposable
{
    private const int SurroundingBytes = 4096;
    private const int LeastRoom = 64;
    private const int LongestTail = 256;

    private static readonly byte[] SomeAscii = [(byte)' '];
    private static readonly byte[] NotAscii = [.. "\u00A0"u8];

    private readonly ByteBuffer _buffer = new();
    private readonly ByteBuffer _keptBytes = new();
    private int _keptUpTo;

    // The size of the text up to _measuredLength. An invalid sequence is one column, whatever replaces it.
    private Extent _measured;
    private int _measuredLength;

    public ReadOnlyMemory<byte> Text { get; private set; }

    /// <summary>How many of the block's bytes are in <see cref="Text"/>.</summary>
    public int Consumed { get; private set; }

    public CodecState State { get; private set; }

    /// <summary>The lines and columns of the consumed input.</summary>
    public Extent Extent => _measured.Then(Extent.Of(Text.Span[_measuredLength..]));

    /// <summary>
    /// The consumed input with the policy applied to its invalid bytes, for output that is not re-encoded. If it is cut
    /// short, it is returned to the initial state.
    /// </summary>
    public ReadOnlyMemory<byte> KeptBytes(Block block, bool isCutShort)
    {
        if (_keptUpTo == 0 && !isCutShort)
        {
            return block.Bytes[..Consumed];
        }

        _keptBytes.Append(block.Bytes.Span[_keptUpTo..Consumed]);
        CodecState state = State;
        int ending = isCutShort ? block.Setup.Decoder.Finish(_keptBytes.Room(Codec.LongestUnit), ref state) : 0;
        _keptBytes.Length += ending;
        return _keptBytes.Memory;
    }

    /// <summary>Decodes as many whole characters as fit in <paramref name="limit"/> bytes of text.</summary>
    /// <param name="block">The input.</param>
    /// <param name="limit">Lets a caller stop at a place of the text, and learn the input's offset there.</param>
    /// <param name="found">Receives the problems; null when the block is only being measured.</param>
    /// <param name="earlier">What the blocks before it found.</param>
    public void Decode(Block block, int limit, ProblemLog? found, ProblemLog earlier)
    {
        ReadOnlySpan<byte> bytes = block.Bytes.Span;
        Reset(block.State);
        if (IsText(block, limit))
        {
            Text = block.Bytes[..Consumed];
            return;
        }

        Codec decoder = block.Setup.Decoder;
        CodecState state = block.State;
        for (int needed = Math.Max(2 * bytes.Length, LeastRoom); ; needed = LeastRoom)
        {
            Span<byte> room = _buffer.Room(Math.Min(needed, limit - _buffer.Length));
            bool isLimited = room.Length >= limit - _buffer.Length;
            room = isLimited ? room[..(limit - _buffer.Length)] : room;
            CodecResult result = decoder.Decode(bytes[Consumed..], room, block.IsComplete, ref state);
            Consumed += result.Read;
            _buffer.Length += result.Written;
            if (result.Status == CodecStatus.Repairing)
            {
                Note(RepairingCodec.KindOf(state), block, 0, found, earlier);
            }
            else if (result.Status == CodecStatus.Bad)
            {
                int badAt = Consumed;
                if (!Substitute(block, result.BadLength, limit, found, earlier))
                {
                    break;
                }

                decoder.PassBad(bytes[badAt..], block.IsComplete, ref state);
                bool mayUseFastPath = limit == int.MaxValue && found?.Wants(ProblemKind.Invalid, earlier) == false;
                if (mayUseFastPath && block.Setup.BulkSubstitute is { } substitute)
                {
                    found!.AddUnplaced(ProblemKind.Invalid, DecodeWithoutPlaces(block, substitute));
                }
            }
            else if (result.Status != CodecStatus.DestinationFull || isLimited)
            {
                break;
            }
        }

        Text = _buffer.Memory;
        State = state;
    }

    /// <summary>
    /// Decodes a clean block straight to .NET's characters; null if it cannot. <see cref="Text"/> then only shows
    /// whether there are any, and whether they are ASCII.
    /// </summary>
    public ReadOnlyMemory<byte>? DecodeToChars(Block block)
    {
        ReadOnlySpan<byte> bytes = block.Bytes.Span;
        Codec decoder = block.Setup.Decoder;
        CodecState state = block.State;
        Reset(state);
        Span<char> chars = MemoryMarshal.Cast<byte, char>(_buffer.Room(bytes.Length * sizeof(char)));
        (int read, int written) = decoder.DecodeChars(bytes, chars);
        while (read < bytes.Length)
        {
            // A vector kernel may leave the last few bytes, and they may end inside a character.
            Unit unit = decoder.ReadUnit(bytes[read..], block.IsComplete, ref state);
            if (unit.Length == 0)
            {
                break;
            }

            if (bytes.Length - read > LongestTail || !Rune.TryCreate(unit.Value, out Rune character))
            {
                return null;
            }

            read += unit.Length;
            written += character.EncodeToUtf16(chars[written..]);
        }

        chars = chars[..written];
        _buffer.Length = written * sizeof(char);
        Consumed = read;
        byte[] standIn = Ascii.IsValid(chars) ? SomeAscii : NotAscii;
        Text = chars.IsEmpty ? default : standIn;
        _measured = Extent.Of(chars);
        _measuredLength = Text.Length;
        return _buffer.Memory;
    }

    /// <summary>Drops the end of a block that was all valid, and whose codec has no state.</summary>
    public void Shorten(int consumed, int textLength)
    {
        Consumed = consumed;
        Text = Text[..textLength];
    }

    public void Dispose()
    {
        _buffer.Dispose();
        _keptBytes.Dispose();
    }

    /// <summary>Whole words around a place, from which the real encoding can be guessed.</summary>
    public static byte[] Surroundings(ReadOnlySpan<byte> bytes, int at, int reach = SurroundingBytes)
    {
        int start = Math.Max(0, at - reach);
        int end = Math.Min(bytes.Length, at + reach);
        start += start == 0 ? 0 : bytes[start..at].IndexOfAnyInRange((byte)0, (byte)' ') + 1;
        if (end < bytes.Length && bytes[at..end].LastIndexOfAnyInRange((byte)0, (byte)' ') is >= 0 and int last)
        {
            end = at + last + 1;
        }

        return bytes[start..end].ToArray();
    }

    private void Reset(CodecState state)
    {
        _buffer.Length = 0;
        _keptBytes.Length = 0;
        _keptUpTo = 0;
        _measured = default;
        _measuredLength = 0;
        Consumed = 0;
        State = state;
    }

    // Valid UTF-8 needs no decoding, so it is only validated.
    private bool IsText(Block block, int limit)
    {
        if (block is { Setup.Decoder: RepairingCodec repairing, IsComplete: false } && limit == int.MaxValue)
        {
            Consumed = repairing.PlainLength(block.Bytes.Span, block.State);
            return Consumed > 0;
        }

        if (!block.IsAscii && block.Setup.Decoder is not Utf8Codec)
        {
            return false;
        }

        ReadOnlySpan<byte> bytes = block.Bytes.Span;
        int most = Math.Min(limit, bytes.Length);
        int valid = block.IsAscii ? most : Utf8Codec.ValidLength(bytes[..most]);
        bool isClean = valid == bytes.Length
            || Utf8Codec.Read(bytes[valid..], block.IsComplete).Value != Unit.InvalidValue;
        Consumed = isClean ? valid : 0;
        return isClean;
    }

    // The fast path for input with many errors, once no more places are needed. Returns the number of errors.
    private int DecodeWithoutPlaces(Block block, byte[] substitute)
    {
        ReadOnlySpan<byte> rest = block.Bytes.Span[Consumed..];
        int losses = 0;

        // Bytes skipped after the last line feed count as columns, so the last line is decoded separately.
        int wholeLines = substitute.Length == 0 ? rest.LastIndexOf((byte)'\n') + 1 : 0;
        ReadOnlySpan<byte> part = wholeLines > 0 ? rest[..wholeLines] : rest;
        Span<byte> room = _buffer.Room((3 * part.Length) + Codec.LongestUnit);
        CodecState none = default;
        CodecResult result =
            block.Setup.Decoder.DecodeLossily(part, room, substitute, isFinalBlock: false, ref none, ref losses);
        Consumed += result.Read;
        _buffer.Length += result.Written;
        if (substitute.Length == 0 && wholeLines == 0)
        {
            Measure(moreColumns: losses);
        }

        return losses;
    }

    private void Measure(int moreColumns)
    {
        _measured = _measured.Then(Extent.Of(_buffer.Span[_measuredLength..])).Then(new(0, moreColumns));
        _measuredLength = _buffer.Length;
    }

    private bool Substitute(Block block, int badLength, int limit, ProblemLog? found, ProblemLog earlier)
    {
        ReadOnlySpan<byte> bad = block.Bytes.Span.Slice(Consumed, badLength);
        InvalidPolicy policy = block.Setup.Options.OnInvalid;
        if (policy == InvalidPolicy.Fail)
        {
            found?.Fatal = _buffer.Length < limit ? PlaceOf(ProblemKind.Invalid, block, badLength) : null;
            return false;
        }

        scoped ReadOnlySpan<byte> substitute = policy == InvalidPolicy.Replace ? block.Setup.Replacement : [];
        if (policy == InvalidPolicy.Escape)
        {
            substitute = block.Setup.ByteFormat is { } format
                ? Escapes.OfBytes(bad, format)
                : Escapes.OfBytes(bad, stackalloc byte[4 * Codec.LongestUnit]);
        }

        if (substitute.Length > limit - _buffer.Length)
        {
            return false;
        }

        Note(ProblemKind.Invalid, block, badLength, found, earlier);
        _buffer.Append(substitute);
        if (policy != InvalidPolicy.Replace)
        {
            Measure(moreColumns: 1 - (int)Extent.Of(substitute).Columns);
        }

        if (block.Setup.KeepsBytes)
        {
            _keptBytes.Append(block.Bytes.Span[_keptUpTo..Consumed]);
            CodecState none = default;
            Span<byte> room = _keptBytes.Room(Codec.LongestUnit * (substitute.Length + 1));
            _keptBytes.Length += block.Setup.Encoder.Encode(substitute, room, ref none).Written;
            _keptUpTo = Consumed + badLength;
        }

        Consumed += badLength;
        return true;
    }

    private void Note(ProblemKind kind, Block block, int length, ProblemLog? found, ProblemLog earlier)
    {
        if (found is not null && found.Add(kind, earlier))
        {
            bool mayBeKept = found.Count(kind) + earlier.Count(kind) <= ProblemLog.MostLosses;
            bool needsContext = mayBeKept && block.Setup.Options.Detail.Style != ReportStyle.Check;
            found.Places.Add(PlaceOf(kind, block, length, needsContext));
        }
    }

    private Problem PlaceOf(ProblemKind kind, Block block, int length, bool mayBeKept = true)
    {
        Measure(moreColumns: 0);
        return new(kind, _measured.Lines + 1, _measured.Columns + 1, block.Offset + Consumed)
        {
            Bytes = block.Bytes.Slice(Consumed, length).ToArray(),
            Surroundings = mayBeKept ? Surroundings(block.Bytes.Span, Consumed) : [],
        };
    }
}
