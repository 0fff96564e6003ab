using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>Where the converted text goes. It sets the defaults, and how careful a decision must be.</summary>
internal enum Destination
{
    /// <summary>A stream or a named output that takes one input.</summary>
    Output,

    /// <summary>One output for all inputs, as for <c>unicat</c> and iconv.</summary>
    Concatenation,

    /// <summary>A copy in a mirrored tree.</summary>
    Copy,

    /// <summary>The input file itself. A check makes the same decisions, and writes nothing.</summary>
    InPlace,

    /// <summary>None: the input is only identified.</summary>
    Nowhere,
}

/// <summary>What to do with an input that is mixed, or whose reading is contradicted.</summary>
internal enum DoubtPolicy
{
    Continue,
    RefuseUnlessNamed,
    Refuse,
}

/// <summary>The form that the output is to have.</summary>
/// <param name="Encoding">Null keeps the input's own.</param>
/// <param name="Bom">Null keeps the input's byte order mark, or gives the usual one if the encoding changes.</param>
internal readonly record struct Target(TextEncoding? Encoding, bool? Bom)
{
    /// <summary>Whether the encoding comes from the environment or a default, not from the command line.</summary>
    public bool IsDefault { get; init; }
}

/// <summary>What the user wants done with an input.</summary>
/// <param name="Options">How to read and edit the text. Its output encoding and byte order mark are ignored.</param>
internal sealed record Request(ConversionOptions Options)
{
    // With more places than this, printing them is most of the work, and each thread would hold a block full of them.
    private const int ManyPlaces = 1000;

    public Target Target { get; init; }

    public Destination Destination { get; init; }

    public DoubtPolicy OnDoubt { get; init; }

    public BatchOptions Batch { get; init; } = new();

    /// <summary>Whether a file is read in the named or fallback encoding even against the evidence.</summary>
    public bool IsForced { get; init; }

    /// <summary>Whether the input was found in a directory, rather than named by the user.</summary>
    public bool IsFromWalk { get; init; }

    /// <summary>The policy that the user chose, if any. A loss under a chosen policy is no failure.</summary>
    public InvalidPolicy? ChosenOnInvalid { get; init; }

    /// <inheritdoc cref="ChosenOnInvalid"/>
    public UnmappablePolicy? ChosenOnUnmappable { get; init; }

    // The rest are the commands' flags. They take effect through For.
    public bool IsStrict { get; init; }

    public bool AcceptsGuesses { get; init; }

    public bool DetectsBom { get; init; }

    public bool IsIconv { get; init; }

    /// <summary>Whether every input is to be shown as well as it can be, and binary data passed through.</summary>
    public bool IsView { get; init; }

    public long? MaxPlaces { get; init; }

    /// <summary>Whether the output takes the place of the input, so that a wrong reading is permanent.</summary>
    public bool IsForFile => Destination is Destination.Copy or Destination.InPlace;

    /// <summary>The request of a library call, whose options say everything.</summary>
    public static Request Of(ConversionOptions options, DoubtPolicy onDoubt = DoubtPolicy.Continue) =>
        new(options) { Target = new(options.To, options.WriteBom), OnDoubt = onDoubt };

    /// <summary>Applies the commands' defaults for a destination.</summary>
    public Request For(Destination destination)
    {
        Request request = this with { Destination = destination };
        bool isStrict = IsStrict || IsIconv || destination == Destination.InPlace;
        DoubtPolicy ofStream = IsStrict ? DoubtPolicy.RefuseUnlessNamed : DoubtPolicy.Continue;
        return request with
        {
            OnDoubt = request.IsForFile ? DoubtPolicy.Refuse : ofStream,
            Options = (IsView ? ReadingLineByLine() : Options) with
            {
                OnInvalid = ChosenOnInvalid ?? (isStrict ? InvalidPolicy.Fail : InvalidPolicy.Replace),
                OnUnmappable = ChosenOnUnmappable ?? (isStrict ? UnmappablePolicy.Fail : UnmappablePolicy.Replace),
                Guess = request.GuessPolicyFor(isStrict),
                Rules = request.DetectionRules(),
                Dialect = IsIconv ? Dialect.Iconv : Dialect.Native,
                Detail = new(ReportStyle.Command, MaxPlaces),
                MaxThreads = MaxPlaces > ManyPlaces ? 1 : Options.MaxThreads,
            },
        };
    }

    /// <summary>Settles the byte order mark of a single output, which does not depend on the input.</summary>
    /// <param name="isNamed">Whether the output is a named file.</param>
    public Request WithUsualBom(bool isNamed)
    {
        if (Target is not { Encoding: { } encoding, Bom: null })
        {
            return this;
        }

        bool isNamedUtf8 = isNamed && !Target.IsDefault && encoding == TextEncoding.Utf8;
        bool ofOneInput = Destination == Destination.Output && (encoding.UsuallyHasBom || isNamedUtf8);
        return this with { Target = Target with { Bom = IsIconv ? encoding.HasOpenByteOrder : ofOneInput } };
    }

    // Repair's decoder reads each line of a mixed input in its own encoding.
    private ConversionOptions ReadingLineByLine() => Options.Repair || Options.From is not null
        ? Options
        : Options with { Repair = true, Edits = Options.Edits with { KeepsMojibake = true } };

    private GuessPolicy GuessPolicyFor(bool isStrict)
    {
        if (isStrict)
        {
            return AcceptsGuesses ? GuessPolicy.SureOnly : GuessPolicy.Never;
        }

        return AcceptsGuesses || Destination == Destination.Concatenation ? GuessPolicy.Always : GuessPolicy.SureOnly;
    }

    private DetectionRules DetectionRules()
    {
        bool onlyIdentifies = Destination == Destination.Nowhere;
        bool detectsBom = DetectsBom || (onlyIdentifies && Options.From is null);
        bool passesOver = onlyIdentifies || IsView || (AcceptsGuesses && !(IsForced && IsForFile));
        bool hasUnnamedText = Options.From is null || Options.Repair;
        bool usesLocale = hasUnnamedText && !AcceptsGuesses && Destination != Destination.InPlace;
        TextEncoding? locale = usesLocale ? LocaleEncoding.Current(out _) : null;
        return new(detectsBom, passesOver, locale == TextEncoding.Utf8 ? null : locale);
    }
}
