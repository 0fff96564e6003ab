using System.Text;
using Uniconv.Codecs;
using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Conversion;

/// <summary>The codecs and transforms that carry out a decision.</summary>
internal sealed class Setup
{
    /// <summary>A stream is judged on the way, and may have had an earlier setup.</summary>
    public Setup(Decision decision, Codec decoder, bool isStream, Setup? earlier)
    {
        TextEncoding source = decision.Input.Encoding!;
        ConversionOptions options = decision.Options;
        Decision = decision;
        Decoder = decoder;
        Encoder = decision.EditsBytes ? decoder : options.To.Codec;
        Transforms = TransformsFor(source, options, decision.EditsBytes, earlier);
        NeedsSafeCuts = Transforms.Length > 0 || Encoder.HasSequences;

        bool staysLegacy = source == options.To && !source.IsUnicode && !options.IsIconv;
        bool canEditBytes = decoder.HasLiteralLineEnds
            && (decoder.IsStateless || options.OnInvalid == InvalidPolicy.Fail)
            && options.Newline != Newline.Nel
            && Array.TrueForAll(Transforms, transform => transform is NewlineTransform);
        KeepsBytes = decision.EditsBytes || (staysLegacy && canEditBytes);

        bool ignoresC1 = options.IsIconv || decision.EditsBytes || options.Repair;
        C1Controls = ignoresC1 ? null : Detection.C1Controls.FlagsOf(source);

        bool writesChars = options.To.Name is "utf-16" or "utf-16le" && BitConverter.IsLittleEndian;
        bool readsChars = decoder is TableCodec { IsSingleByte: false, IsStateless: true } or Utf16Codec;
        MaySkipUtf8 = readsChars && writesChars && !NeedsSafeCuts && !KeepsBytes;

        long reach = isStream && !options.UpdateDeclaration ? OutputReview.Reach : long.MaxValue;
        ReviewedLength = OutputReview.NeedsSearch(decision) ? reach : 0;
    }

    public Decision Decision { get; }

    public ConversionOptions Options => Decision.Options;

    public Codec Decoder { get; }

    public Codec Encoder { get; }

    public TextTransform[] Transforms { get; }

    public bool NeedsSafeCuts { get; }

    /// <summary>Whether the decoder can write the UTF-16 output directly, without going through UTF-8.</summary>
    public bool MaySkipUtf8 { get; }

    /// <summary>How much of the input is searched for declarations to warn of.</summary>
    public long ReviewedLength { get; }

    public bool HasMemory => Array.Exists(Transforms, static transform => transform.HasMemory);

    /// <summary>Follows a stream that was judged by its start.</summary>
    public Watch? Watch { get; init; }

    /// <summary>Knows the encoding of what repair finds not to be Unicode.</summary>
    public LegacyPartFinder? LegacyPart { get; init; }

    /// <summary>
    /// Whether the input's bytes are copied instead of re-encoded. Some encodings have two codes for a character, and a
    /// file that stays in its encoding must keep the one that it has.
    /// </summary>
    public bool KeepsBytes { get; }

    /// <summary>For each byte from 80 to 9F, whether it is a C1 control to warn of; null if none is.</summary>
    public byte[]? C1Controls { get; }

    public byte[] Replacement => field ??= Options.WritesReplacementCharacter ? [.. "\uFFFD"u8] : [(byte)'?'];

    public NumberFormat? ByteFormat => field ??= Options.ByteFormat is { } text ? NumberFormat.Parse(text) : null;

    public NumberFormat? CharacterFormat =>
        field ??= Options.CharacterFormat is { } text ? NumberFormat.Parse(text) : null;

    /// <summary>The substitute for an unmappable character; null if the output cannot encode the chosen text.</summary>
    public byte[]? StandIn => field ??= FindStandIn();

    /// <summary>The substitute for every invalid sequence, if the decoder can insert it without other work.</summary>
    public byte[]? BulkSubstitute => Options.OnInvalid switch
    {
        _ when KeepsBytes || !Decoder.IsStateless => null,
        InvalidPolicy.Replace => Replacement,
        InvalidPolicy.Skip when Decoder.HasLiteralLineEnds => [],
        _ => null,
    };

    /// <summary>The length of the longest prefix that no stage needs to see together with what follows.</summary>
    public int SafeLength(ReadOnlySpan<byte> text)
    {
        bool hasOtherStage = Transforms.Length > 1 || Encoder.HasSequences;
        if (!hasOtherStage || Array.Find(Transforms, static stage => stage is UnescapeTransform) is not { } unescape)
        {
            return AgreedLength(text, text.Length);
        }

        // The later stages see an escape as its character, so they cannot judge a cut before it is decoded. A line feed
        // is safe, since no escape decodes to one.
        int lines = text.LastIndexOf((byte)'\n') + 1;
        return lines > 0 ? AgreedLength(text, lines) : SafeLengthOnceUnescaped(text, unescape);
    }

    private static TextTransform[] TransformsFor(
        TextEncoding source, ConversionOptions options, bool editsBytes, Setup? earlier)
    {
        List<TextTransform> transforms = [];
        if (options.UpdateDeclaration)
        {
            var before = earlier?.Transforms[0] as DeclarationTransform;
            transforms.Add(new DeclarationTransform(options.To, options.WriteBom, before)
            {
                FirstLine = options.Edits.FirstLine,
            });
        }

        if (options.Edits.Unescape != EscapeKinds.None)
        {
            transforms.Add(new UnescapeTransform(options.Edits.Unescape));
        }

        if (options.Repair && !options.Edits.KeepsMojibake)
        {
            transforms.Add(new MojibakeTransform(options.Edits.MisreadAs, options.Language));
        }

        if (options.Edits.Strip != StripKinds.None)
        {
            bool keepsNel = source.IsEbcdic || options.Newline == Newline.Nel;
            transforms.Add(new StripTransform(options.Edits.Strip, keepsNel));
        }

        if (options.Newline is { } newline)
        {
            ProblemKind loneCr = options.Detail.Style == ReportStyle.Command ? ProblemKind.LoneCr : ProblemKind.LineEnd;
            transforms.Add(new NewlineTransform(newline, source.IsEbcdic, options.Edits.KeepsLoneCr, loneCr));
        }

        if (options.Normalization is { } form)
        {
            transforms.Add(new NormalizeTransform(form));
        }

        if (options.OnUnmappable == UnmappablePolicy.Transliterate && !editsBytes)
        {
            transforms.Add(new TranslitTransform(options.To.Codec, options.Language));
        }

        return [.. transforms];
    }

    private int AgreedLength(ReadOnlySpan<byte> text, int limit, TextTransform? done = null)
    {
        int before;
        do
        {
            before = limit;
            limit = Encoder.SafeLength(text, limit);
            foreach (TextTransform transform in Transforms)
            {
                limit = transform == done ? limit : transform.SafeLength(text, limit);
            }
        }
        while (limit != before);

        return limit;
    }

    private int SafeLengthOnceUnescaped(ReadOnlySpan<byte> text, TextTransform unescape)
    {
        ReadOnlySpan<byte> settled = text[..unescape.SafeLength(text, text.Length)];
        using var buffer = new ByteBuffer();
        var editor = new TextEditor(settled, buffer, observer: null);
        unescape.Apply(settled, ref editor);
        ReadOnlySpan<byte> unescaped = editor.Finish() ? buffer.Span : settled;

        int cut = AgreedLength(unescaped, unescaped.Length, done: unescape);
        TextEditor.Trace(unescape, settled, new Span<int>(ref cut));
        return unescape.SafeLength(text, cut);
    }

    private byte[]? FindStandIn()
    {
        if (Options.OnUnmappable == UnmappablePolicy.Skip)
        {
            return [];
        }

        if (Options.Replacement is { } chosen)
        {
            return Options.LacksReplacement ? null : Encoding.UTF8.GetBytes(chosen);
        }

        return Options.WritesQuestionMark ? [(byte)'?'] : [];
    }
}
