using Uniconv.Codecs;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>Turns a block into UTF-8, under the policy for invalid input.</summary>
internal sealed class BlockDecoder : IDisposable
{
    private const int SurroundingBytes = 4096;

    private readonly ByteBuffer _buffer = new();
    private readonly ByteBuffer _keptBytes = new();
    private int _keptUpTo;

    // An invalid sequence is one column, however many characters stand for it.
    private int _extraColumns;
    private int _afterSubstitute;

    public ReadOnlyMemory<byte> Text { get; private set; }

    /// <summary>How many of the block's bytes are in <see cref="Text"/>.</summary>
    public int Consumed { get; private set; }

    public CodecState State { get; private set; }

    /// <summary>How far the consumed input reaches.</summary>
    public Extent Extent
    {
        get
        {
            Extent extent = Extent.Of(Text.Span);
            return _extraColumns == 0 || Text.Span[_afterSubstitute..].Contains((byte)'\n') ? extent : extent with { Columns = extent.Columns - _extraColumns };
        }
    }

    /// <summary>The consumed input with its invalid bytes dealt with, for a plan that keeps bytes.</summary>
    public ReadOnlyMemory<byte> KeptBytes(Block block)
    {
        if (_keptUpTo == 0)
        {
            return block.Bytes[..Consumed];
        }

        _keptBytes.Append(block.Bytes.Span[_keptUpTo..Consumed]);
        return _keptBytes.Memory;
    }

    /// <summary>Decodes as many whole characters as fit in <paramref name="limit"/> bytes of text.</summary>
    /// <param name="block">The input.</param>
    /// <param name="limit">Lets a caller stop at a place of the text, and learn the input's offset there.</param>
    /// <param name="found">Takes what is found; null when the block is only being measured.</param>
    /// <param name="earlier">What the blocks before it found.</param>
    public void Decode(Block block, int limit, Findings? found, Findings earlier)
    {
        ReadOnlySpan<byte> bytes = block.Bytes.Span;
        (_buffer.Length, _keptBytes.Length, _keptUpTo, _extraColumns, _afterSubstitute, Consumed, State) = (0, 0, 0, 0, 0, 0, block.State);
        if (IsText(block, limit))
        {
            Text = block.Bytes[..Consumed];
            return;
        }

        Codec decoder = block.Plan.Decoder;
        CodecState state = block.State;
        for (int needed = (3 * bytes.Length) + 64; ; needed = 64)
        {
            Span<byte> room = _buffer.Room(Math.Min(needed, limit - _buffer.Length));
            bool isLimited = room.Length >= limit - _buffer.Length;
            CodecResult result = decoder.Decode(bytes[Consumed..], isLimited ? room[..(limit - _buffer.Length)] : room, block.IsComplete, ref state);
            (Consumed, _buffer.Length) = (Consumed + result.Read, _buffer.Length + result.Written);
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
                if (found?.Wants(ProblemKind.Invalid, earlier) == false && limit == int.MaxValue && block.Plan.QuietSubstitute is { } substitute)
                {
                    found.AddUnplaced(ProblemKind.Invalid, DecodeQuietly(block, substitute));
                }
            }
            else if (result.Status != CodecStatus.DestinationFull || isLimited)
            {
                break;
            }
        }

        (Text, State) = (_buffer.Memory, state);
    }

    public void Dispose()
    {
        _buffer.Dispose();
        _keptBytes.Dispose();
    }

    /// <summary>Whole lines around a place, from which its real encoding may be told.</summary>
    public static byte[] Surroundings(ReadOnlySpan<byte> bytes, int at, int reach = SurroundingBytes)
    {
        (int start, int end) = (Math.Max(0, at - reach), Math.Min(bytes.Length, at + reach));
        start += start == 0 ? 0 : bytes[start..at].IndexOfAnyInRange((byte)0, (byte)' ') + 1;
        end = end < bytes.Length && bytes[at..end].LastIndexOfAnyInRange((byte)0, (byte)' ') is >= 0 and int last ? at + last + 1 : end;
        return bytes[start..end].ToArray();
    }

    // Clean UTF-8 is its own text, so it is only checked.
    private bool IsText(Block block, int limit)
    {
        if (!block.IsAscii && block.Plan.Decoder is not Utf8Codec)
        {
            return false;
        }

        ReadOnlySpan<byte> bytes = block.Bytes.Span;
        int valid = block.IsAscii ? Math.Min(limit, bytes.Length) : Utf8Codec.ValidLength(bytes[..Math.Min(limit, bytes.Length)]);
        bool isClean = valid == bytes.Length || Utf8Codec.Read(bytes[valid..], block.IsComplete).Value != Unit.InvalidValue;
        Consumed = isClean ? valid : 0;
        return isClean;
    }

    // Once no more places are wanted, input that is full of errors takes this shorter loop. Returns their number.
    private int DecodeQuietly(Block block, byte[] substitute)
    {
        ReadOnlySpan<byte> rest = block.Bytes.Span[Consumed..];
        Span<byte> room = _buffer.Room((3 * rest.Length) + Codec.LongestUnit);
        (Codec decoder, CodecState none, int written, int count) = (block.Plan.Decoder, default, 0, 0);

        // What is skipped after the last line feed counts for the columns, so that part is a call of its own.
        rest = substitute.Length > 0 || !rest.Contains((byte)'\n') ? rest : rest[..(rest.LastIndexOf((byte)'\n') + 1)];
        bool staysOnLine = !rest.EndsWith((byte)'\n');
        int length = rest.Length;
        while (true)
        {
            CodecResult result = decoder.Decode(rest, room[written..], isFinalBlock: false, ref none);
            written += result.Written;
            rest = rest[result.Read..];
            if (result.Status != CodecStatus.Bad || room.Length - written < substitute.Length)
            {
                break;
            }

            foreach (byte value in substitute)
            {
                room[written++] = value;
            }

            rest = rest[result.BadLength..];
            count++;
        }

        (Consumed, _buffer.Length) = (Consumed + length - rest.Length, _buffer.Length + written);
        _extraColumns -= substitute.Length == 0 && staysOnLine ? count : 0;
        return count;
    }

    private bool Substitute(Block block, int badLength, int limit, Findings? found, Findings earlier)
    {
        ReadOnlySpan<byte> bad = block.Bytes.Span.Slice(Consumed, badLength);
        InvalidPolicy policy = block.Plan.Options.OnInvalid;
        if (policy == InvalidPolicy.Fail)
        {
            found?.Fatal = _buffer.Length < limit ? PlaceOf(ProblemKind.Invalid, block, badLength) : null;
            return false;
        }

        scoped ReadOnlySpan<byte> substitute = policy == InvalidPolicy.Replace ? block.Plan.Replacement : [];
        if (policy == InvalidPolicy.Escape)
        {
            substitute = Escapes.OfBytes(bad, stackalloc byte[4 * Codec.LongestUnit]);
        }

        if (substitute.Length > limit - _buffer.Length)
        {
            return false;
        }

        Note(ProblemKind.Invalid, block, badLength, found, earlier);
        _buffer.Append(substitute);
        if (policy != InvalidPolicy.Replace)
        {
            _extraColumns = (_buffer.Span[_afterSubstitute..].Contains((byte)'\n') ? 0 : _extraColumns) + substitute.Length - 1;
            _afterSubstitute = _buffer.Length;
        }

        if (block.Plan.KeepsBytes)
        {
            _keptBytes.Append(block.Bytes.Span[_keptUpTo..Consumed]);
            _keptBytes.Append(substitute);
            _keptUpTo = Consumed + badLength;
        }

        Consumed += badLength;
        return true;
    }

    private void Note(ProblemKind kind, Block block, int length, Findings? found, Findings earlier)
    {
        if (found is not null && found.Add(kind, earlier))
        {
            found.Places.Add(PlaceOf(kind, block, length));
        }
    }

    private Problem PlaceOf(ProblemKind kind, Block block, int length)
    {
        Text = _buffer.Memory;
        (long lines, long columns) = Extent;
        return new(kind, lines + 1, columns + 1, block.Offset + Consumed)
        {
            Bytes = block.Bytes.Slice(Consumed, length).ToArray(),
            Surroundings = Surroundings(block.Bytes.Span, Consumed),
        };
    }
}
