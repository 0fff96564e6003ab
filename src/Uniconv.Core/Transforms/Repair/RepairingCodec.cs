using System.Text;
using System.Text.Unicode;
using Uniconv.Codecs;
using Uniconv.Detection;

namespace Uniconv.Transforms;

/// <summary>Names the encoding of the lines that are not Unicode.</summary>
internal interface ILegacySource
{
    /// <summary>Whether it needs to see the lines after this one.</summary>
    bool NeedsLookAhead(ReadOnlySpan<byte> line, TextEncoding? last);

    /// <summary>The encoding of a line; null leaves its bytes invalid.</summary>
    /// <param name="line">The line.</param>
    /// <param name="ahead">The input from its start on.</param>
    /// <param name="last">The encoding of the last legacy line.</param>
    /// <param name="mayBeUtf8">Whether its odd bytes may as well be damage, so that only a sure answer will do.</param>
    TextEncoding? Find(ReadOnlySpan<byte> line, ReadOnlySpan<byte> ahead, TextEncoding? last, bool mayBeUtf8);
}

/// <summary>
/// Reads input that mixes UTF-8, UTF-16 and legacy encodings, or has CESU-8 pairs. Each line is classified, and then
/// decoded.
/// </summary>
/// <param name="input">The judgement, which says what the usual line is.</param>
/// <param name="legacySource">Knows the legacy encodings.</param>
internal sealed class RepairingCodec(DetectionResult input, ILegacySource legacySource) : Codec
{
    public const int LookAhead = 64 * 1024;

    private readonly LineForm _usualForm = WideLines.FormOf(input.Encoding!) ?? LineForm.Bytes;
    private readonly bool _startsAsLegacy = input.Encoding is { IsUnicode: false, Name: not "ascii" };

    private bool IsAllLegacy => _startsAsLegacy && input.Mixture?.Kind is (null or MixtureKind.TwoLegacyEncodings);

    /// <summary>Whether an input could have parts that its own codec would misread.</summary>
    public static bool IsNeededFor(DetectionResult input, bool isComplete) => input.Encoding switch
    {
        { IsWide: true } wide when WideLines.FormOf(wide) is null => false,
        { IsWide: true } => input.IsMixed || input.Evidence != Evidence.User,
        { Name: "utf-8" } => true,
        { Name: "ascii" } => input.Evidence != Evidence.User,
        { Codec.SplitsAtAscii: true, IsUnicode: false } => input.IsMixed || !isComplete,
        _ => false,
    };

    /// <summary>What a <see cref="CodecStatus.Repairing"/> result announced.</summary>
    public static ProblemKind KindOf(CodecState state) => state.Repair.Announced!.Value;

    /// <summary>The length of all whole lines, if they are their own text and leave the state alone; or 0.</summary>
    public int PlainLength(ReadOnlySpan<byte> source, CodecState state)
    {
        source = source[..(source.LastIndexOf((byte)'\n') + 1)];
        bool isPlain = IsBetweenUtf8Lines(state.Repair) && !ControlTally.HasControls(source)
            && Utf8Codec.ValidLength(source) == source.Length;
        return isPlain ? source.Length : 0;
    }

    public override Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state)
    {
        ref RepairState line = ref state.Repair;
        if (line.Remaining == 0)
        {
            return Classify(source, isFinalBlock, ref line);
        }

        CodecState none = default;
        Unit unit = line.Encoding?.Codec.ReadUnit(source, isFinalBlock, ref none)
            ?? ReadMisaligned(source, line, isFinalBlock);
        bool isFault = unit.Value == Unit.InvalidValue && line.Encoding == TextEncoding.Utf8;
        if (isFault && Mend(source, unit, line, isFinalBlock) is { } mended)
        {
            // It is announced first, and read at the next call.
            ProblemKind kind = mended.Length > 1 ? ProblemKind.SurrogatePair : ProblemKind.LegacyText;
            if (mended.Value >= 0 && line.Announced != kind)
            {
                line.Announced = kind;
                return Unit.Repairing;
            }

            unit = mended;
        }

        line.Announced = null;
        line.Remaining = Math.Max(0, line.Remaining - unit.Length);
        return unit;
    }

    public override ReadOnlySpan<byte> SequenceOf(int value, CodecState state) =>
        state.Repair.LastLegacy!.Codec.SequenceOf(value, default);

    protected override int WriteUnit(
        int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state) =>
        throw new NotSupportedException("Damaged text is only read.");

    protected override (int Read, int Written) DecodeKernel(
        ReadOnlySpan<byte> source, Span<byte> destination, ref CodecState state)
    {
        ref RepairState line = ref state.Repair;
        if (line.Encoding != TextEncoding.Utf8)
        {
            return default;
        }

        // The rest of this line, and the whole lines after it that are valid and could not be half of UTF-16.
        source = source[..Math.Min(Math.Min(source.Length, destination.Length), 2 * WideLines.Window)];
        source = ControlTally.IndexOfControl(source) is >= 0 and int control ? source[..control] : source;
        source = source[..Utf8Codec.ValidLength(source)];
        int length = Math.Min(source.Length, line.Remaining);
        line.Remaining -= length;
        if (IsBetweenUtf8Lines(line))
        {
            length += source[length..].LastIndexOf((byte)'\n') + 1;
        }

        return (length, Copy(source[..length], destination));
    }

    // A stray byte is dropped, and the three bytes of a broken line feed are one.
    private static Unit ReadMisaligned(ReadOnlySpan<byte> source, in RepairState line, bool isFinalBlock)
    {
        if (line.Remaining == 1)
        {
            return Unit.Control(1);
        }

        return source.Length < line.Remaining ? Unit.Truncated(1, isFinalBlock) : new('\n', line.Remaining);
    }

    private static Unit Start(TextEncoding? encoding, int length, ProblemKind? repair, ref RepairState state)
    {
        state.Encoding = encoding;
        state.Remaining = length;
        state.Announced = repair;
        return repair is null ? Unit.Control(0) : Unit.Repairing;
    }

    private bool IsBetweenUtf8Lines(in RepairState state) =>
        state.Remaining == 0 && (state.LastForm ?? _usualForm) == LineForm.Bytes
        && !(state.FollowsLegacy ?? _startsAsLegacy);

    private Unit Classify(ReadOnlySpan<byte> source, bool isFinalBlock, ref RepairState state)
    {
        LineForm previous = state.LastForm ?? _usualForm;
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
            state.LastForm = segment.Form == LineForm.Stray ? LineForm.LittleEndian : state.LastForm;
            return Start(null, segment.Length, ProblemKind.StrayByte, ref state);
        }

        state.LastForm = segment.Form;
        ProblemKind? repair = _usualForm == LineForm.Bytes ? ProblemKind.AppendedUtf16 : null;
        return Start(WideLines.EncodingOf(segment.Form), segment.Length, repair, ref state);
    }

    private Unit ClassifyBytes(ReadOnlySpan<byte> source, int length, bool isFinalBlock, ref RepairState state)
    {
        ReadOnlySpan<byte> line = source[..length];
        ProblemKind? amongUtf16 = _usualForm == LineForm.Bytes ? null : ProblemKind.MixedPart;
        bool isAscii = Ascii.IsValid(line);
        bool isValid = Utf8.IsValid(line);
        bool mayBeLegacy = !isValid || (!isAscii && (state.FollowsLegacy ?? _startsAsLegacy));
        bool hasLookAhead = isFinalBlock || source.Length >= LookAhead;
        if (!isValid && !hasLookAhead && legacySource.NeedsLookAhead(line, state.LastLegacy))
        {
            return Unit.Truncated(0, isFinalBlock: false);
        }

        state.LastForm = LineForm.Bytes;
        if (mayBeLegacy)
        {
            bool mayBeUtf8 = isValid || MixedText.IsMostlyUtf8(line);
            ReadOnlySpan<byte> ahead = source[..Math.Min(source.Length, LookAhead)];
            TextEncoding? legacy = legacySource.Find(line, ahead, state.LastLegacy, mayBeUtf8);
            state.LastLegacy = legacy ?? state.LastLegacy;
            if (legacy is not null && (!mayBeUtf8 || IsLegacyAfterAll(line, legacy)))
            {
                state.FollowsLegacy = true;
                ProblemKind? amongLegacy = legacy == input.Encoding ? null : ProblemKind.MixedPart;
                return Start(legacy, length, IsAllLegacy ? amongLegacy : ProblemKind.LegacyText, ref state);
            }
        }

        state.FollowsLegacy = isAscii ? state.FollowsLegacy : false;
        ProblemKind? repair = IsAllLegacy && !isAscii ? ProblemKind.MixedPart : amongUtf16;
        return Start(TextEncoding.Utf8, length, repair, ref state);
    }

    // A short line of a legacy encoding is often valid UTF-8 by chance.
    private bool IsLegacyAfterAll(ReadOnlySpan<byte> line, TextEncoding legacy) =>
        legacy.Codec.DecodeOrNull(line) is not null
        && MixedText.GainAsUtf8(line, legacy) < (IsAllLegacy ? RepairLimits.UnexpectedUtf8 : 0);

    // Two or three bytes of a UTF-8 character are a cut-off character, not legacy text.
    private Unit? Mend(ReadOnlySpan<byte> source, Unit invalid, in RepairState line, bool isFinalBlock)
    {
        if (Cesu8Codec.ReadPair(source, isFinalBlock) is { } pair)
        {
            return pair;
        }

        if (invalid.Length > 1)
        {
            return null;
        }

        TextEncoding? legacy = legacySource.Find([], source, line.LastLegacy, mayBeUtf8: true);
        char character = legacy is { SingleBytes.IsEmpty: false } ? legacy.SingleBytes[source[0]] : '\uFFFF';
        return character is > '\u009F' and < '\uFFFF' ? new Unit(character, 1) : null;
    }
}
