using Uniconv.Codecs;

namespace Uniconv.Conversion;

/// <summary>
/// A position in a block where the next block can start before this one is converted: the decoder's state there is
/// known, and the encoder is in its initial state.
/// </summary>
/// <param name="Length">The bytes before it; 0 if there is no such place.</param>
/// <param name="DecoderState">The decoder's state there.</param>
internal readonly record struct SplitPoint(int Length, CodecState DecoderState)
{
    public static SplitPoint In(Block block)
    {
        Setup setup = block.Setup;
        bool isStateless = setup.Decoder.IsStateless && setup.Encoder.IsStateless;

        // With a codec that has state, a transform could change the line end, or need to see past it.
        if (block.IsFirst || setup.HasMemory || (!isStateless && setup.Transforms.Length > 0))
        {
            return default;
        }

        ReadOnlySpan<byte> bytes = block.Bytes.Span;
        if (setup.Encoder.IsStateless && !setup.NeedsSafeCuts)
        {
            CodecState state = block.State;
            int length = isStateless
                ? setup.Decoder.IndependentLength(bytes)
                : setup.Decoder.SkipToKnownState(bytes, ref state);
            return new(length, state);
        }

        bool resetsAtLineFeed = setup.Encoder.IsStateless || setup.Encoder.ResetsAtLineFeed;
        return setup.Decoder.SplitsAtAscii && resetsAtLineFeed
            ? new(bytes.LastIndexOf((byte)'\n') + 1, default)
            : default;
    }
}
