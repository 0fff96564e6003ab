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
        bool isIsoOrWindows = source.Name.StartsWith("iso-8859", StringComparison.Ordinal) || source.Name.StartsWith("windows-", StringComparison.Ordinal);
        C1Controls = isIsoOrWindows && !options.IsLiteral && decoder is TableCodec table ? FindC1Controls(table) : null;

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

    /// <summary>For each byte from 80 to 9F, whether it is a C1 control to warn of; null if none is.</summary>
    public byte[]? C1Controls { get; }

    public byte[] Replacement => field ??= Encoder.CanEncode("\uFFFD"u8) ? [.. "\uFFFD"u8] : [(byte)'?'];

    /// <summary>What stands for every invalid sequence, where nothing else has to be done for one.</summary>
    public byte[]? QuietSubstitute => KeepsBytes || !Decoder.IsStateless ? null
        : Options.OnInvalid == InvalidPolicy.Replace ? Replacement
        : Options.OnInvalid == InvalidPolicy.Skip && Decoder.HasLiteralLineEnds ? []
        : null;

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

    private static byte[] FindC1Controls(TableCodec table)
    {
        byte[] isControl = new byte[32];
        for (int i = 0; i < isControl.Length; i++)
        {
            isControl[i] = (byte)(table.CharacterOf((byte)(0x80 + i)) == 0x80 + i ? 1 : 0);
        }

        return isControl;
    }
}
