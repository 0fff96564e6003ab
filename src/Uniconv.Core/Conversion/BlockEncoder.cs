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
            if (policy == UnmappablePolicy.Replace && encoder is { IsAsciiCompatible: true, IsStateless: true })
            {
                _buffer.Append((byte)'?');
            }
            else if (policy != UnmappablePolicy.Skip)
            {
                Substitute(Utf8Text.Read(span, at, out _), policy, encoder, ref state);
            }

            at += result.BadLength;
        }

        int ending = isLast ? encoder.Finish(_buffer.Room(Codec.LongestUnit), ref state) : 0;
        _buffer.Length += ending;
        Output = _buffer.Memory;
        return null;
    }

    public void Dispose() => _buffer.Dispose();

    private void Substitute(int codePoint, UnmappablePolicy policy, Codec encoder, ref CodecState state)
    {
        ReadOnlySpan<byte> escape = policy is UnmappablePolicy.Escape or UnmappablePolicy.Html
            ? Escapes.OfCharacter(codePoint, policy == UnmappablePolicy.Html, stackalloc byte[Codec.LongestUnit])
            : "?"u8;
        _buffer.Room(Codec.LongestUnit * (escape.Length + 1));

        // A few national sets lack the backslash or the number sign.
        Append(encoder.IsAsciiCompatible || escape.Length == 1 || encoder.CanEncode(escape) ? escape : "?"u8, encoder, ref state);
    }

    private CodecResult Append(ReadOnlySpan<byte> text, Codec encoder, ref CodecState state)
    {
        CodecResult result = encoder.Encode(text, _buffer.Room(Codec.LongestUnit), ref state);
        _buffer.Length += result.Written;
        return result;
    }
}
