using System.Text.Unicode;
using Uniconv.Codecs;
using Uniconv.Detection;

namespace Uniconv.Transforms;

/// <summary>Names the encoding of what is not UTF-8, from the bytes at and after the first such line.</summary>
internal interface ILegacySource
{
    /// <summary>Whether it needs to see more than one line.</summary>
    bool NeedsLookAhead { get; }

    /// <summary>Null leaves the bytes invalid. For strays in a line of UTF-8, which may as well be damage, it takes certainty.</summary>
    Codec? Find(ReadOnlySpan<byte> ahead, bool forStrays);
}

/// <summary>
/// Reads UTF-8 that has lines of a legacy encoding or of UTF-16LE in it, or CESU-8 pairs. Each line is classified,
/// then decoded; the state holds its kind and how much of it is left.
/// </summary>
internal sealed class RepairingCodec(ILegacySource legacySource) : Codec
{
    public const int LookAhead = 64 * 1024;
    private const int LongestLine = 8192;

    private Codec? _legacy;

    private enum LineKind : byte
    {
        Utf8,
        Utf8WithFaults,
        Legacy,
        Utf16,
    }

    private static Codec Utf16 => field ??= TextEncoding.Get("utf-16le").Codec;

    /// <summary>What a <see cref="CodecStatus.Repairing"/> result announced.</summary>
    public static ProblemKind KindOf(CodecState state) => (ProblemKind)state.Pending;

    public override Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        if (state.PendingLength == 0)
        {
            return Classify(source, isFinalBlock, ref state);
        }

        // The reader may have cut the line since it was classified.
        bool hasWholeLine = source.Length >= state.PendingLength;
        ReadOnlySpan<byte> line = hasWholeLine ? source[..state.PendingLength] : source;
        CodecState none = default;
        Unit unit = (LineKind)state.Mode switch
        {
            LineKind.Utf16 => Utf16.ReadUnit(source, isFinalBlock, ref none),
            LineKind.Legacy when _legacy is not null => _legacy.ReadUnit(source, isFinalBlock, ref none),
            _ => Utf8Codec.Read(source, isFinalBlock),
        };
        if (unit.Value == Unit.InvalidValue && (LineKind)state.Mode == LineKind.Utf8WithFaults && Mend(source, line, unit, isFinalBlock) is { } mended)
        {
            // It is announced first, and read at the next call.
            if (mended.Value >= 0 && !state.IsShifted)
            {
                (state.IsShifted, state.Pending) = (true, (uint)(mended.Length > 1 ? ProblemKind.SurrogatePair : ProblemKind.LegacyText));
                return Unit.Repairing;
            }

            (unit, state.IsShifted) = (mended, false);
        }

        state.PendingLength = Math.Max(0, state.PendingLength - unit.Length);
        return unit;
    }

    public override ReadOnlySpan<byte> SequenceOf(int value, CodecState state) => _legacy!.SequenceOf(value, default);

    protected override int WriteUnit(int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state) =>
        throw new NotSupportedException("Damaged text is only read.");

    protected override (int Read, int Written) DecodeKernel(ReadOnlySpan<byte> source, Span<byte> destination, ref CodecState state)
    {
        if ((LineKind)state.Mode != LineKind.Utf8)
        {
            return default;
        }

        // The rest of this line, and the whole lines after it that are valid and have no control which could be half of UTF-16.
        source = source[..Math.Min(Math.Min(source.Length, destination.Length), 2 * LongestLine)];
        ReadOnlySpan<byte> clean = source[..Utf8Codec.ValidLength(BinaryContent.IndexOfControl(source) is >= 0 and int control ? source[..control] : source)];
        int length = Math.Min(clean.Length, state.PendingLength);
        state.PendingLength -= length;
        while (state.PendingLength == 0 && clean[length..].IndexOf((byte)'\n') is >= 0 and < LongestLine and int lineFeed)
        {
            length += lineFeed + 1;
        }

        return (length, Copy(source[..length], destination));
    }

    private static bool IsUtf16(ReadOnlySpan<byte> window, bool isFinalBlock, bool followsUtf16, out int length)
    {
        length = 0;
        while (length + 2 <= window.Length && !(length > 0 && window[(length - 2)..].StartsWith("\n\0"u8)))
        {
            length += 2;
        }

        ReadOnlySpan<byte> line = window[..length];
        if (!line.EndsWith("\n\0"u8) && !isFinalBlock && window.Length < LongestLine)
        {
            length = 0;
            return false;
        }

        return line.Contains((byte)0) && ((followsUtf16 && line.Length <= 4) || WideText.IsLittleEndianLine(line));
    }

    private Unit Classify(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        ReadOnlySpan<byte> window = source[..Math.Min(source.Length, LongestLine)];
        bool isAll = isFinalBlock || source.Length > LongestLine;
        int lineFeed = window.IndexOf((byte)'\n');
        bool followsUtf16 = (LineKind)state.Mode == LineKind.Utf16;
        if (!isAll && (lineFeed < 0 || (followsUtf16 && lineFeed == window.Length - 1)))
        {
            return Unit.Truncated(0, isFinalBlock: false);
        }

        ReadOnlySpan<byte> line = lineFeed >= 0 ? window[..(lineFeed + 1)] : source.Length > LongestLine ? window[..Utf8Codec.WithoutOpenEnd(window)] : window;
        bool isValid = Utf8.IsValid(line);
        if (BinaryContent.HasControls(line) || line.StartsWith(ByteOrderMarks.Utf16Le) || (followsUtf16 && window[line.Length..].StartsWith((byte)0)))
        {
            int bom = window.StartsWith(ByteOrderMarks.Utf16Le) ? 2 : 0;
            if (IsUtf16(window[bom..], isAll, followsUtf16 || bom > 0, out int length))
            {
                Start(LineKind.Utf16, bom + length, ProblemKind.AppendedUtf16, ref state);
                return Unit.Repairing;
            }

            if (length == 0 && !isAll)
            {
                return Unit.Truncated(0, isFinalBlock: false);
            }
        }

        if (isValid)
        {
            Start(LineKind.Utf8, line.Length, default, ref state);
            return Unit.Control(0);
        }

        bool isMostlyUtf8 = MixedText.IsMostlyUtf8(line);
        if (legacySource.NeedsLookAhead && !isFinalBlock && source.Length < LookAhead)
        {
            return Unit.Truncated(0, isFinalBlock: false);
        }

        Codec? legacy = legacySource.Find(source[..Math.Min(source.Length, LookAhead)], forStrays: isMostlyUtf8);
        _legacy ??= legacy;
        bool isLegacy = legacy is not null && (!isMostlyUtf8 || (legacy is not TableCodec { IsSingleByte: true } && legacy.DecodeOrNull(line) is not null));
        Start(isLegacy ? LineKind.Legacy : LineKind.Utf8WithFaults, line.Length, ProblemKind.LegacyText, ref state);
        return isLegacy ? Unit.Repairing : Unit.Control(0);
    }

    private static void Start(LineKind kind, int length, ProblemKind repair, ref CodecState state) =>
        state = new() { Mode = (byte)kind, PendingLength = length, Pending = (uint)repair };

    // Two or three bytes of a UTF-8 character are a cut-off character, not legacy text.
    private Unit? Mend(ReadOnlySpan<byte> source, ReadOnlySpan<byte> line, Unit invalid, bool isFinalBlock) =>
        Cesu8Codec.ReadPair(source, isFinalBlock)
        ?? (invalid.Length == 1 && legacySource.Find(line, forStrays: true) is TableCodec { IsSingleByte: true } table && table.CharacterOf(source[0]) is > 0x9F and int character
            ? new Unit(character, 1)
            : null);
}
