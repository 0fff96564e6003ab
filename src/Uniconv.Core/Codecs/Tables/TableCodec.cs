using Uniconv.Codecs.Kernels;
using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>A codec defined by a table alone: single-byte, double-byte, EUC, ISO 6937, TSCII.</summary>
internal class TableCodec : Codec
{
    private readonly CodeTable _reading;
    private readonly string? _writingName;
    private readonly int _longestCode = 1;
    private readonly Lazy<PermutedKernel?> _permuted;
    private DecodingTable? _flatReading;
    private uint[]? _flatWriting;
    private int _mostBytesPerChar;

    /// <summary>If another table is named for writing, it is loaded when it is first needed.</summary>
    public TableCodec(CodeTable reading, string? writingName = null)
    {
        _reading = reading;
        _writingName = writingName;
        IsAsciiCompatible = true;
        IsStateless = true;
        for (int value = 0; value <= 0xFF; value++)
        {
            IsAsciiCompatible &= value >= 0x80 || reading.Root[(byte)value] == value;
            IsStateless &= reading.Root[(byte)value] == CodeTable.Missing || reading.Root.Child((byte)value) is null;
            _longestCode = Math.Max(_longestCode, reading.LengthAfterLead((byte)value));
        }

        KernelsStartScalar = IsStateless;
        _permuted = new(() => IsSingleByte && !IsAsciiCompatible ? PermutedKernel.For(reading) : null);
    }

    public virtual bool IsSingleByte => _longestCode == 1 && IsStateless;

    public override int MostBytesPerChar =>
        _mostBytesPerChar > 0 ? _mostBytesPerChar : _mostBytesPerChar = Writing.LongestWrittenCode();

    protected virtual bool HasOnlyPairs => _longestCode == 2;

    /// <summary>Whether the flat tables hold every character up to U+FFFF that the encoding has.</summary>
    protected virtual bool FitsFlatTables => IsStateless && !HasSequences && _longestCode <= 3;

    /// <inheritdoc cref="DecodingTable.FourByteCharacters"/>
    protected virtual char[] FourByteCharacters => [];

    protected override CodeTable SequenceTable => _reading;

    private CodeTable Writing => field ??= _writingName is null ? _reading : CodeTable.Named(_writingName);

    private DecodingTable FlatReading =>
        _flatReading ??= new(_reading, IsSingleByte, IsAsciiCompatible) { FourByteCharacters = FourByteCharacters };

    private RowKernel? WritingRows =>
        IsSingleByte && IsAsciiCompatible && !HasSequences ? field ??= new(Writing) : null;

    /// <summary>The code of a character, or <see cref="CodeTable.Missing"/>.</summary>
    public long CodeOf(int codePoint) => Writing.CodeOf(codePoint);

    public override Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        Unit longest = Unit.Invalid(0);
        CodeNode? node = _reading.Root;
        for (int length = 0; node is not null; length++)
        {
            if (length == source.Length)
            {
                if (!isFinalBlock)
                {
                    return Unit.Truncated(length, isFinalBlock);
                }

                break;
            }

            if (node[source[length]] is not CodeTable.Missing and int value)
            {
                longest = new(value, length + 1);
            }

            node = node.Child(source[length]);
        }

        return longest.Length > 0 ? longest : InvalidCode(source, isFinalBlock);
    }

    public override int IndependentLength(ReadOnlySpan<byte> source)
    {
        if (!IsStateless)
        {
            return 0;
        }

        if (IsSingleByte)
        {
            return source.Length;
        }

        if (!HasOnlyPairs)
        {
            // Bytes below 0x30 occur only as the last byte of a code.
            return source.LastIndexOfAnyInRange((byte)0, (byte)0x2F) + 1;
        }

        // A byte that cannot be a lead byte always ends a character, so the possible lead bytes after it form pairs.
        int afterCharacter = source.Length;
        while (afterCharacter > 0 && _reading.LengthAfterLead(source[afterCharacter - 1]) > 0)
        {
            afterCharacter--;
        }

        return source.Length - ((source.Length - afterCharacter) & 1);
    }

    public override (int Read, int Written) EncodeChars(ReadOnlySpan<char> chars, Span<byte> destination)
    {
        if (!IsStateless || HasSequences || (_flatWriting is null && chars.Length < KernelThreshold))
        {
            return default;
        }

        _flatWriting ??= FlatEntries.ForWriting(Writing);
        return TableKernel.FromUtf16(chars, destination, _flatWriting, IsAsciiCompatible);
    }

    // Single-byte tables are left out, since their vector kernel makes the way through UTF-8 faster.
    public override (int Read, int Written) DecodeChars(ReadOnlySpan<byte> source, Span<char> chars) =>
        IsWorthPairKernel(source) ? TableKernel.ToChars(source, chars, FlatReading) : default;

    public override int ValidPrefixLength(ReadOnlySpan<byte> source) =>
        IsWorthPairKernel(source) ? TableKernel.ValidLength(source, FlatReading) : 0;

    protected override int WriteUnit(
        int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state)
    {
        long code = _reading.HasSequences ? Writing.CodeOf(text, codePoint, ref length) : Writing.CodeOf(codePoint);
        if (code == CodeTable.Missing)
        {
            return Unmappable;
        }

        int size = WriteCode((uint)code, destination);
        if (!IsStateless)
        {
            if (WouldMerge(_reading, state.Pending, destination[0]))
            {
                return Unmappable;
            }

            state.Pending = (uint)code;
        }

        return size;
    }

    /// <summary>
    /// Whether writing <paramref name="next"/> after a code would form a longer code, so that the two characters would
    /// be decoded as a different one.
    /// </summary>
    internal static bool WouldMerge(CodeTable table, uint previous, byte next)
    {
        if (previous is 0 or > 0xFFFFFF)
        {
            return false;
        }

        uint joined = (previous << 8) | next;
        return table.ValueOf(joined) != CodeTable.Missing || table.StartsLongerCode(joined);
    }

    protected override (int Read, int Written) DecodeKernel(
        ReadOnlySpan<byte> source, Span<byte> destination, ref CodecState state)
    {
        if (!IsStateless || (_flatReading is null && source.Length < KernelThreshold))
        {
            return default;
        }

        DecodingTable table = FlatReading;
        ReadOnlySpan<byte> stretch = source[..Math.Min(source.Length, ScalarLength + 2)];
        (int read, int written) = FlatEntries.Decode(stretch, destination, table.Entries);
        if (read < ScalarLength)
        {
            return (read, written);
        }

        (int more, int size) = DecodeVectors(source[read..], destination[written..], table);
        return (read + more, written + size);
    }

    protected override (int Read, int Written) EncodeKernel(
        ReadOnlySpan<byte> text, Span<byte> destination, ref CodecState state)
    {
        if (!IsStateless || (_flatWriting is null && text.Length < KernelThreshold))
        {
            return default;
        }

        _flatWriting ??= FlatEntries.ForWriting(Writing);
        (int read, int written) = FlatEntries.Encode(text, ScalarLength, destination, _flatWriting);
        if (read < ScalarLength)
        {
            return (read, written);
        }

        (int more, int size) = EncodeVectors(text[read..], destination[written..], _flatWriting);
        return (read + more, written + size);
    }

    protected override (int Read, int Written) DecodeLossilyKernel(
        ReadOnlySpan<byte> source, Span<byte> destination, ReadOnlySpan<byte> substitute, ref int losses)
    {
        bool fits = IsSingleByte && FitsFlatTables && substitute.Length <= LossyKernel.LongestSubstitute;
        if (_flatReading is null || !fits)
        {
            return default;
        }

        uint entry = FlatEntries.ForBytes(substitute);
        return LossyKernel.ToUtf8(source, destination, _flatReading.Entries, entry, ref losses);
    }

    protected override (int Read, int Written) EncodeLossilyKernel(
        ReadOnlySpan<byte> text, Span<byte> destination, ReadOnlySpan<byte> substitute, ref int losses)
    {
        if (_flatWriting is null || !FitsFlatTables || substitute.Length > LossyKernel.LongestSubstitute)
        {
            return default;
        }

        if (substitute.Length <= 1 && WritingRows is { HasEveryCode: true } rows)
        {
            return rows.FromUtf8Lossily(text, destination, substitute, ref losses);
        }

        return LossyKernel.FromUtf8(text, destination, _flatWriting, FlatEntries.ForBytes(substitute), ref losses);
    }

    private bool IsWorthPairKernel(ReadOnlySpan<byte> source) =>
        SplitsAtAscii && !IsSingleByte && (_flatReading is not null || source.Length >= KernelThreshold);

    private (int Read, int Written) DecodeVectors(
        ReadOnlySpan<byte> source, Span<byte> destination, DecodingTable table)
    {
        if (_permuted.Value is { } permuted)
        {
            return permuted.ToUtf8(source, destination);
        }

        return IsSingleByte
            ? SingleByteKernel.ToUtf8(source, destination, table)
            : TableKernel.ToUtf8(source, destination, table);
    }

    private (int Read, int Written) EncodeVectors(ReadOnlySpan<byte> text, Span<byte> destination, uint[] entries)
    {
        if (_permuted.Value is { } permuted)
        {
            return permuted.FromUtf8(text, destination);
        }

        return WritingRows is { } rows
            ? rows.FromUtf8(text, destination)
            : TableKernel.FromUtf8(text, destination, entries, IsAsciiCompatible);
    }

    // An undefined multi-byte code is one invalid sequence, but it never includes an ASCII byte.
    private Unit InvalidCode(ReadOnlySpan<byte> source, bool isFinalBlock)
    {
        int length = 1;
        for (; length < _reading.LengthAfterLead(source[0]); length++)
        {
            if (length == source.Length)
            {
                return Unit.Truncated(length, isFinalBlock);
            }

            if (source[length] < 0x80)
            {
                break;
            }
        }

        return Unit.Invalid(length);
    }
}
