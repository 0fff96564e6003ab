using Uniconv.Codecs;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>Turns UTF-8 into the output's bytes, under the policy for unmappable characters.</summary>
internal sealed class BlockEncoder : IDisposable
{
    private readonly ByteBuffer _buffer = new();

    public ReadOnlyMemory<byte> Output { get; private set; }

    /// <summary>Returns where in the text a character ended the conversion, if one did.</summary>
    public int? Encode(ReadOnlyMemory<byte> text, Plan plan, bool isLast, ref CodecState state, IChangeObserver observer)
    {
        Codec encoder = plan.Encoder;
        if (encoder is Utf8Codec)
        {
            Output = text;
            return null;
        }

        ReadOnlySpan<byte> span = text.Span;
        UnmappablePolicy policy = plan.Options.SkipsUntransliterable ? UnmappablePolicy.Skip : plan.Options.OnUnmappable;
        Span<byte> scratch = stackalloc byte[Codec.LongestUnit];
        _buffer.Length = 0;
        _buffer.Room((2 * span.Length) + 256);
        for (int at = 0; at < span.Length;)
        {
            CodecResult result = Append(span[at..], encoder, ref state);
            at += result.Read;
            if (result.Status != CodecStatus.Bad)
            {
                continue;
            }

            if (policy == UnmappablePolicy.Fail)
            {
                return at;
            }

            observer.Changed(ProblemKind.Unmappable, at);
            ReadOnlySpan<byte> substitute = policy is UnmappablePolicy.Escape or UnmappablePolicy.Html
                ? Escapes.OfCharacter(Utf8Text.Read(span, at, out _), policy == UnmappablePolicy.Html, scratch)
                : "?"u8;
            if (policy != UnmappablePolicy.Skip)
            {
                // A few national sets lack the backslash or the number sign.
                _buffer.Room(Codec.LongestUnit * (substitute.Length + 1));
                Append(encoder.IsAsciiCompatible || encoder.CanEncode(substitute) ? substitute : "?"u8, encoder, ref state);
            }

            at += result.BadLength;
        }

        int ending = isLast ? encoder.Finish(_buffer.Room(Codec.LongestUnit), ref state) : 0;
        _buffer.Length += ending;
        Output = _buffer.Memory;
        return null;
    }

    public void Dispose() => _buffer.Dispose();

    private CodecResult Append(ReadOnlySpan<byte> text, Codec encoder, ref CodecState state)
    {
        CodecResult result = encoder.Encode(text, _buffer.Room(Codec.LongestUnit), ref state);
        _buffer.Length += result.Written;
        return result;
    }
}
