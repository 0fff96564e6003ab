using System.Buffers;
using System.Text;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Codecs;

internal sealed class Utf8Codec : Codec
{
    private Utf8Codec() => IsAsciiCompatible = IsStateless = true;

    public static Utf8Codec Instance { get; } = new();

    /// <summary>The length of the longest start of <paramref name="source"/> that is whole, valid characters.</summary>
    public static int ValidLength(ReadOnlySpan<byte> source)
    {
        int valid = Utf8Kernel.Validate(source);
        while (valid < source.Length && Read(source[valid..], isFinalBlock: true) is { Value: >= 0 } unit)
        {
            valid += unit.Length;
        }

        return valid;
    }

    /// <summary>The length of <paramref name="source"/> without a last character that has only begun.</summary>
    public static int WithoutOpenEnd(ReadOnlySpan<byte> source)
    {
        for (int start = source.Length - 1; start >= Math.Max(0, source.Length - 3); start--)
        {
            if (source[start] >= 0xC0)
            {
                return Read(source[start..], isFinalBlock: false).Value == Unit.IncompleteValue ? start : source.Length;
            }
        }

        return source.Length;
    }

    public static Unit Read(ReadOnlySpan<byte> source, bool isFinalBlock) =>
        Rune.DecodeFromUtf8(source, out Rune character, out int length) switch
        {
            OperationStatus.Done => new(character.Value, length),
            OperationStatus.NeedMoreData => Unit.Truncated(length, isFinalBlock),
            _ => Unit.Invalid(length),
        };

    public override Unit ReadUnit(ReadOnlySpan<byte> source, bool isFinalBlock, ref CodecState state) => Read(source, isFinalBlock);

    public override int IndependentLength(ReadOnlySpan<byte> source) => WithoutOpenEnd(source);

    protected override int WriteUnit(int codePoint, ReadOnlySpan<byte> text, ref int length, Span<byte> destination, ref CodecState state) =>
        Utf8Text.Write(codePoint, destination);

    protected override (int Read, int Written) DecodeKernel(ReadOnlySpan<byte> source, Span<byte> destination, ref CodecState state)
    {
        int length = Copy(source[..Utf8Kernel.Validate(source[..Math.Min(source.Length, destination.Length)])], destination);
        return (length, length);
    }
}
