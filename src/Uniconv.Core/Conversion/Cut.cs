using Uniconv.Codecs;

namespace Uniconv.Conversion;

/// <summary>
/// A place in a block from which the conversion can go on before the block is converted: the decoder's state there
/// is known, and the encoder's is the initial one.
/// </summary>
/// <param name="Length">The bytes before it; 0 if there is no such place.</param>
/// <param name="DecoderState">The decoder's state there.</param>
internal readonly record struct Cut(int Length, CodecState DecoderState)
{
    public static Cut In(Block block)
    {
        Plan plan = block.Plan;
        if (plan.Decoder.IsStateless && plan.Encoder.IsStateless)
        {
            return new(plan.IndependentLength(block), default);
        }

        // A transform could change the line end, or need to see past it.
        if (block.IsFirst || plan.Transforms.Length > 0)
        {
            return default;
        }

        ReadOnlySpan<byte> bytes = block.Bytes.Span;
        if (plan.Encoder.IsStateless && !plan.NeedsSafeCuts)
        {
            CodecState state = block.State;
            int length = plan.Decoder.SkipToKnownState(bytes, ref state);
            return new(length, state);
        }

        bool showsLineFeeds = plan.Decoder is { IsStateless: true, IsAsciiCompatible: true };
        if (showsLineFeeds && plan.Encoder.ResetsAtLineFeed)
        {
            return new(bytes.LastIndexOf((byte)'\n') + 1, default);
        }

        return default;
    }
}
