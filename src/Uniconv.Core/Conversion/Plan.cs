using System.Buffers;
using Uniconv.Codecs;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>The stages that the options call for, once the input's encoding is known.</summary>
internal sealed class Plan
{
    public Plan(DetectionResult input, TextEncoding source, Codec decoder, ConversionOptions options)
    {
        (Input, Decoder, Options, Encoder) = (input, decoder, options, options.To.Codec);
        List<TextTransform> transforms = [];
        AddIf(options.UpdateDeclaration, () => new DeclarationTransform(options.To, options.WriteBom));
        AddIf(options.Repair, () => new MojibakeTransform());
        AddIf(options.Newline is not null, () => new NewlineTransform(options.Newline!.Value, withNel: source.IsEbcdic));
        AddIf(options.Normalization is not null, () => new NormalizeTransform(options.Normalization!.Value));
        AddIf(options.OnUnmappable == UnmappablePolicy.Transliterate, () => new TranslitTransform(Encoder));
        Transforms = [.. transforms];
        NeedsSafeCuts = Transforms.Length > 0 || Encoder.HasSequences;
        KeepsBytes = source == options.To && !source.IsUnicode && !options.IsLiteral && decoder.HasLiteralLineEnds
            && (decoder.IsStateless || options.OnInvalid == InvalidPolicy.Fail) && transforms.TrueForAll(transform => transform is NewlineTransform);
        WatchesC1Controls = !options.IsLiteral
            && (source.Name.StartsWith("iso-8859", StringComparison.Ordinal) || source.Name.StartsWith("windows-", StringComparison.Ordinal));

        void AddIf(bool isWanted, Func<TextTransform> create)
        {
            if (isWanted)
            {
                transforms.Add(create());
            }
        }
    }

    public DetectionResult Input { get; }

    public ConversionOptions Options { get; }

    public Codec Decoder { get; }

    public Codec Encoder { get; }

    public TextTransform[] Transforms { get; }

    public bool NeedsSafeCuts { get; }

    /// <summary>
    /// Whether the input's bytes are passed on instead of encoded anew. Some encodings have two codes for a
    /// character, and a file that stays in its encoding must keep the one it has.
    /// </summary>
    public bool KeepsBytes { get; }

    public bool WatchesC1Controls { get; }

    /// <summary>The bytes that are C1 controls in the input's encoding.</summary>
    public SearchValues<byte> C1Controls => field ??= FindC1Controls();

    public byte[] Replacement => field ??= Encoder.CanEncode("\uFFFD"u8) ? [.. "\uFFFD"u8] : [(byte)'?'];

    /// <summary>The length of a start of the block that another thread could convert without knowing the rest; 0 if there is none.</summary>
    public int IndependentLength(Block block)
    {
        ReadOnlySpan<byte> bytes = block.Bytes.Span;
        return !Decoder.IsStateless || !Encoder.IsStateless || block.IsFirst ? 0
            : !NeedsSafeCuts ? Decoder.IndependentLength(bytes)
            : Decoder.IsAsciiCompatible ? bytes.LastIndexOf((byte)'\n') + 1
            : 0;
    }

    /// <summary>The longest start of a text that no stage needs to see together with what follows.</summary>
    public int SafeLength(ReadOnlySpan<byte> text, bool isFirst)
    {
        for (int limit = text.Length, before; ;)
        {
            (before, limit) = (limit, Encoder.SafeLength(text, limit));
            foreach (TextTransform transform in Transforms)
            {
                limit = transform.IsForHead && !isFirst ? limit : transform.SafeLength(text, limit);
            }

            if (limit == before)
            {
                return limit;
            }
        }
    }

    private SearchValues<byte> FindC1Controls()
    {
        List<byte> controls = [];
        for (byte value = 0x80; value < 0xA0 && Decoder is TableCodec table; value++)
        {
            if (table.CharacterOf(value) == value)
            {
                controls.Add(value);
            }
        }

        return SearchValues.Create([.. controls]);
    }
}
