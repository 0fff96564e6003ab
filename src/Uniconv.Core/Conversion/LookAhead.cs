using System.Text;
using System.Text.Unicode;
using Uniconv.Codecs;
using Uniconv.Detection;

namespace Uniconv.Conversion;

/// <summary>Reads ahead as far as identifying the input takes, and on a live input waits no longer than it must.</summary>
internal sealed class LookAhead(InputReader reader)
{
    private const int Reach = 64 * 1024;
    private const int SilenceMilliseconds = 250;

    // Time enough for the rest of one write, in case a line feed was half of a UTF-16 character.
    private const int LineMilliseconds = 15;

    // A log that never pauses must not be held back until it fills the look-ahead.
    private const int TrickleMilliseconds = 1000;

    private int _judgedLength;

    /// <summary>The bytes on which the decision falls: always the same ones, however they arrived.</summary>
    public ReadOnlySpan<byte> Judged => reader.Pending[..Math.Min(_judgedLength, reader.Pending.Length)];

    /// <summary>Applies the user's choice or the BOM; null if neither decides.</summary>
    public DetectionResult? IdentifyByStart(ConversionOptions options)
    {
        do
        {
            reader.ReadAhead(Reach);
        }
        while (!reader.HasEnded && MayBecomeBom(options));

        TextEncoding? marked = ByteOrderMarks.Find(reader.Pending, options.DetectBom);
        if (options is { From.HasOpenByteOrder: true, IsLiteral: false } && marked?.Family != options.From.Family)
        {
            Fill(Survey.HeadLength);
        }

        ReadOnlySpan<byte> head = reader.Pending[..Math.Min(reader.Pending.Length, Survey.HeadLength)];
        return Judge.Named(head, options) ?? Judge.Marked(marked);
    }

    public void FillFirstBlock()
    {
        long start = Environment.TickCount64;
        while (reader.Pending.Length < Reach && !reader.HasEnded && IsPlain(reader.Pending))
        {
            int afterLine = Environment.TickCount64 - start < SilenceMilliseconds ? LineMilliseconds : 0;
            if (!reader.IsReady(reader.Pending.Contains((byte)'\n') ? afterLine : SilenceMilliseconds))
            {
                _judgedLength = reader.Pending.Length;
                return;
            }

            reader.ReadAhead(Reach);
        }

        Fill(Reach);
        ReadOnlySpan<byte> first = reader.Pending[..Math.Min(Reach, reader.Pending.Length)];
        int other = first.IndexOfAnyInRange((byte)0x80, (byte)0xFF);
        _judgedLength = Reach;
        if (other >= 0 && first.Length == Reach)
        {
            FillAfter(other);
        }
    }

    /// <summary>Reads the look-ahead that follows the first byte which is not ASCII.</summary>
    public void FillAfter(int other) => Fill(_judgedLength = other + Reach);

    /// <summary>Drops the leading U+FEFF, and with <paramref name="all"/> those that follow it at once.</summary>
    public void SkipBoms(TextEncoding encoding, bool all, ref CodecState state)
    {
        int length;
        do
        {
            while (!reader.HasEnded && IsBeforeFirstCharacter(encoding, state))
            {
                reader.ReadAhead(Reach);
            }

            length = ByteOrderMarks.LengthIn(reader.Pending, encoding, ref state);
            reader.Skip(length);
        }
        while (all && length > 0);
    }

    private static bool IsPlain(ReadOnlySpan<byte> bytes) => Ascii.IsValid(bytes) && !ControlTally.HasControls(bytes);

    private bool MayBecomeBom(ConversionOptions options) =>
        ByteOrderMarks.IsUndecided(reader.Pending, options.DetectBom)
        || (options.From is { IsUnicode: true } named && IsBeforeFirstCharacter(named, default));

    private bool IsBeforeFirstCharacter(TextEncoding encoding, CodecState state)
    {
        CodecResult result = encoding.Codec.Decode(reader.Pending, [], isFinalBlock: false, ref state, useKernels: false);
        return result.Status is CodecStatus.Done or CodecStatus.NeedMoreData;
    }

    private void Fill(int length)
    {
        long start = Environment.TickCount64;
        while (reader.Pending.Length < length && !reader.HasEnded)
        {
            ReadOnlySpan<byte> pending = reader.Pending;
            int whole = Utf8Codec.WithoutOpenEnd(pending);
            bool isInsideCharacter = whole < pending.Length && Utf8.IsValid(pending[..whole]);
            bool isOverdue = Environment.TickCount64 - start > TrickleMilliseconds;
            bool isTrickle = isOverdue && pending.EndsWith((byte)'\n') && Utf8.IsValid(pending);
            if (!isInsideCharacter && !reader.IsReady(isTrickle ? 0 : SilenceMilliseconds))
            {
                return;
            }

            reader.ReadAhead(Reach);
        }
    }
}
