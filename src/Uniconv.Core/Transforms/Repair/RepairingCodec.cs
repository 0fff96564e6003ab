using System.Text;
using System.Text.Unicode;
using Uniconv.Codecs;
using Uniconv.Detection;

namespace Uniconv.Transforms;

/// <summary>Names the encoding of what is not Unicode, from the bytes at and after the first such line.</summary>
internal interface ILegacySource
{
    /// <summary>Whether it needs to see more than one line.</summary>
    bool NeedsLookAhead { get; }

    /// <summary>
    /// Null leaves the bytes invalid. Strays in a line of UTF-8 may as well be damage, and take certainty.
    /// </summary>
    TextEncoding? Find(ReadOnlySpan<byte> ahead, bool forStrays);
}

/// <summary>
/// Reads input that mixes UTF-8, UTF-16 and a legacy encoding, or has CESU-8 pairs. Each line is classified, then
/// decoded; the state holds its kind and how much of it is left.
/// </summary>
/// <param name="input">The judgement, which says what the usual line is.</param>
/// <param name="legacySource">Knows the legacy encoding.</param>
internal sealed class RepairingCodec(DetectionResult input, ILegacySource legacySource) : Codec
{
    public const int LookAhead = 64 * 1024;

    // How much likelier a valid line must be as UTF-8, in bits, where no UTF-8 was expected.
    private const float UnexpectedUtf8 = 35;

    private readonly LineForm _usualForm = WideLines.FormOf(input.Encoding!) ?? LineForm.Bytes;
    private readonly bool _isAllLegacy = input is { Encoding: { IsUnicode: false, Name: not "ascii" }, IsMixed: false };
    private TextEncoding? _legacy = input.Encoding is { IsUnicode: false, Name: not "ascii" } ? input.Encoding : null;

    private enum LineKind : byte
    {
        Utf8,
        Utf8WithFaults,
        Legacy,
        LittleEndian,
        BigEndian,
        Stray,
        BrokenLineFeed,
    }

    /// <summary>Whether an input could have parts that its own codec would misread.</summary>
    public static bool IsNeededFor(DetectionResult input, bool isComplete) => input.Encoding switch
    {
        { IsWide: true } wide when WideLines.FormOf(wide) is null => false,
        { IsWide: true } => input.IsMixed || input.Evidence != Evidence.User,
        { Name: "utf-8" } => true,
        { Name: "ascii" } => input.Evidence != Evidence.User,
        { Codec: { IsAsciiCompatible: true, IsStateless: true }, IsUnicode: false } => input.IsMixed || !isComplete,
        _ => false,
    };

    /// <summary>What a <see cref="CodecStatus.Repairing"/> result announced.</summary>
    public static ProblemKind KindOf(CodecState state) => (ProblemKind)state.Pending;

    /// <summary>The length of all whole lines, if they are their own text and leave the state alone; or 0.</summary>
    public int PlainLength(ReadOnlySpan<byte> source, CodecState state)
    {
        source = source[..(source.LastIndexOf((byte)'\n') + 1)];
        bool isPlain = IsBetweenUtf8Lines(state) && !ControlTally.HasControls(source)
            && Utf8Codec.ValidLength(source) == source.Length;
        return isPlain ? source.Length : 0;
    }

    public override Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        if (state.PendingLength == 0)
        {
            return Classify(source, isFinalBlock, ref state);
        }

        CodecState none = default;
        Unit unit = (LineKind)state.Mode switch
        {
            LineKind.LittleEndian => WideText.LittleEndian.Codec.ReadUnit(source, isFinalBlock, ref none),
            LineKind.BigEndian => WideText.BigEndian.Codec.ReadUnit(source, isFinalBlock, ref none),
            LineKind.Stray => Unit.Control(1),
            LineKind.BrokenLineFeed => source.Length < 3 ? Unit.Truncated(1, isFinalBlock) : new('\n', 3),
            LineKind.Legacy => _legacy!.Codec.ReadUnit(source, isFinalBlock, ref none),
            _ => Utf8Codec.Read(source, isFinalBlock),
        };
        bool isFault = unit.Value == Unit.InvalidValue && (LineKind)state.Mode == LineKind.Utf8WithFaults;
        if (isFault && Mend(source, unit, isFinalBlock) is { } mended)
        {
            // It is announced first, and read at the next call.
            if (mended.Value >= 0 && !state.IsShifted)
            {
                state.IsShifted = true;
                state.Pending = (uint)(mended.Length > 1 ? ProblemKind.SurrogatePair : ProblemKind.LegacyText);
                return Unit.Repairing;
            }

            unit = mended;
            state.IsShifted = false;
        }

        state.PendingLength = Math.Max(0, state.PendingLength - unit.Length);
        return unit;
    }

    public override ReadOnlySpan<byte> SequenceOf(int value, CodecState state) =>
        _legacy!.Codec.SequenceOf(value, default);

    protected override int WriteUnit(
        int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state) =>
        throw new NotSupportedException("Damaged text is only read.");

    protected override (int Read, int Written) DecodeKernel(
        ReadOnlySpan<byte> source, Span<byte> destination, ref CodecState state)
    {
        if ((LineKind)state.Mode != LineKind.Utf8)
        {
            return default;
        }

        // The rest of this line, and the whole lines after it that are valid and could not be half of UTF-16.
        source = source[..Math.Min(Math.Min(source.Length, destination.Length), 2 * WideLines.Window)];
        source = ControlTally.IndexOfControl(source) is >= 0 and int control ? source[..control] : source;
        source = source[..Utf8Codec.ValidLength(source)];
        int length = Math.Min(source.Length, state.PendingLength);
        state.PendingLength -= length;
        if (IsBetweenUtf8Lines(state))
        {
            length += source[length..].LastIndexOf((byte)'\n') + 1;
        }

        return (length, Copy(source[..length], destination));
    }

    private bool IsBetweenUtf8Lines(CodecState state) =>
        state is { Mode: (byte)LineKind.Utf8, PendingLength: 0 }
        && PreviousForm(state) == LineForm.Bytes
        && !FollowsLegacy(state);

    // The state's two spare bytes remember the last form, and whether the last line with high bytes was legacy.
    private LineForm PreviousForm(CodecState state) =>
        state.ShiftSet == 0 ? _usualForm : (LineForm)(state.ShiftSet - 1);

    private bool FollowsLegacy(CodecState state) => state.SingleShiftSet == 0
        ? input.Encoding is { IsUnicode: false, Name: not "ascii" }
        : state.SingleShiftSet == 1;

    private Unit Classify(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        LineForm previous = PreviousForm(state);
        if (WideLines.Next(source, isFinalBlock, previous, mayBeShifted: !input.HasBom) is not { } segment)
        {
            return Unit.Truncated(0, isFinalBlock: false);
        }

        if (segment.Form == LineForm.Bytes)
        {
            return ClassifyBytes(source, segment.Length, isFinalBlock, ref state);
        }

        if (!segment.IsWide)
        {
            LineKind damage = segment.Form == LineForm.Stray ? LineKind.Stray : LineKind.BrokenLineFeed;
            state.ShiftSet = damage == LineKind.Stray ? (byte)(LineForm.LittleEndian + 1) : state.ShiftSet;
            return Start(damage, segment.Length, ProblemKind.StrayByte, ref state);
        }

        state.ShiftSet = (byte)(segment.Form + 1);
        LineKind kind = segment.Form == LineForm.BigEndian ? LineKind.BigEndian : LineKind.LittleEndian;
        return Start(kind, segment.Length, _usualForm == LineForm.Bytes ? ProblemKind.AppendedUtf16 : null, ref state);
    }

    private Unit ClassifyBytes(ReadOnlySpan<byte> source, int length, bool isFinalBlock, ref CodecState state)
    {
        ReadOnlySpan<byte> line = source[..length];
        ProblemKind? amongUtf16 = _usualForm == LineForm.Bytes ? null : ProblemKind.MixedPart;
        bool isValid = Utf8.IsValid(line);
        if (!isValid && legacySource.NeedsLookAhead && !isFinalBlock && source.Length < LookAhead)
        {
            return Unit.Truncated(0, isFinalBlock: false);
        }

        state.ShiftSet = (byte)(LineForm.Bytes + 1);
        if (isValid && Ascii.IsValid(line))
        {
            return Start(LineKind.Utf8, length, amongUtf16, ref state);
        }

        bool mayBeUtf8 = isValid || MixedText.IsMostlyUtf8(line);
        if (!isValid || FollowsLegacy(state))
        {
            ReadOnlySpan<byte> ahead = source[..Math.Min(source.Length, LookAhead)];
            TextEncoding? legacy = legacySource.Find(ahead, forStrays: mayBeUtf8);
            _legacy ??= legacy;
            if (legacy is not null && (!mayBeUtf8 || IsLegacyAfterAll(line, legacy)))
            {
                state.SingleShiftSet = 1;
                return Start(LineKind.Legacy, length, _isAllLegacy ? null : ProblemKind.LegacyText, ref state);
            }
        }

        state.SingleShiftSet = 2;
        LineKind kind = isValid ? LineKind.Utf8 : LineKind.Utf8WithFaults;
        return Start(kind, length, _isAllLegacy ? ProblemKind.MixedPart : amongUtf16, ref state);
    }

    // A short line of a legacy encoding is often valid UTF-8 by chance.
    private bool IsLegacyAfterAll(ReadOnlySpan<byte> line, TextEncoding legacy) =>
        legacy.Codec.DecodeOrNull(line) is not null
        && MixedText.GainAsUtf8(line, legacy) < (_isAllLegacy ? UnexpectedUtf8 : 0);

    private static Unit Start(LineKind kind, int length, ProblemKind? repair, ref CodecState state)
    {
        state.Mode = (byte)kind;
        state.PendingLength = length;
        state.Pending = (uint)(repair ?? default);
        state.IsShifted = false;
        return repair is null ? Unit.Control(0) : Unit.Repairing;
    }

    // Two or three bytes of a UTF-8 character are a cut-off character, not legacy text.
    private Unit? Mend(ReadOnlySpan<byte> source, Unit invalid, bool isFinalBlock)
    {
        if (Cesu8Codec.ReadPair(source, isFinalBlock) is { } pair)
        {
            return pair;
        }

        TextEncoding? legacy = invalid.Length == 1 ? legacySource.Find(source, forStrays: true) : null;
        char character = legacy is { SingleBytes.IsEmpty: false } ? legacy.SingleBytes[source[0]] : '\uFFFF';
        return character is > '\u009F' and < '\uFFFF' ? new Unit(character, 1) : null;
    }
}
