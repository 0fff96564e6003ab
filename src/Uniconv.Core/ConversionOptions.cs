using System.Text;

namespace Uniconv;

/// <summary>What to do with bytes that are not valid in the input's encoding.</summary>
public enum InvalidPolicy
{
    /// <summary>Write U+FFFD, or <c>?</c> where the output has no such character.</summary>
    Replace,

    /// <summary>Leave them out.</summary>
    Skip,

    /// <summary>Write each byte as <c>\xE9</c>.</summary>
    Escape,

    /// <summary>Refuse the conversion.</summary>
    Fail,
}

/// <summary>What to do with a character that the output's encoding lacks.</summary>
public enum UnmappablePolicy
{
    /// <summary>Write one <c>?</c>.</summary>
    Replace,

    /// <summary>Leave it out.</summary>
    Skip,

    /// <summary>Write <c>\u20AC</c> or <c>\U0001F600</c>.</summary>
    Escape,

    /// <summary>Write <c>&amp;#8364;</c>.</summary>
    Html,

    /// <summary>Write its composed form, or else a spelling in ASCII, or else <c>?</c>.</summary>
    Transliterate,

    /// <summary>Refuse the conversion.</summary>
    Fail,

    /// <summary>Write <c>\u20AC</c>, and a surrogate pair such as <c>\uD83D\uDE00</c> past U+FFFF.</summary>
    Java,
}

/// <summary>A line end.</summary>
public enum Newline
{
    /// <summary>Line feed, as on Unix.</summary>
    Lf,

    /// <summary>Carriage return and line feed, as on Windows.</summary>
    CrLf,

    /// <summary>Carriage return, as on classic Mac OS.</summary>
    Cr,

    /// <summary>Next line (U+0085), as on IBM's mainframes.</summary>
    Nel,
}

/// <summary>Which statistical guesses of the input's encoding a conversion goes ahead on.</summary>
public enum GuessPolicy
{
    /// <summary>Those that are sure.</summary>
    SureOnly,

    /// <summary>The best one, even if it is unsure.</summary>
    Always,

    /// <summary>None.</summary>
    Never,
}

/// <summary>What to do with an input that is mixed, or whose reading is contradicted.</summary>
internal enum DoubtPolicy
{
    GoOn,

    /// <summary>A stream whose encoding was named is read as told.</summary>
    RefuseUnlessNamed,
    Refuse,
}

/// <summary>
/// How to read, change and write a text. By default it is detected, and written as UTF-8 with no BOM.
/// </summary>
public sealed record ConversionOptions
{
    /// <summary>The input's encoding; null detects it.</summary>
    public TextEncoding? From { get; init; }

    /// <summary>The output's encoding.</summary>
    public TextEncoding To { get => field ?? TextEncoding.Utf8; init; }

    /// <summary>
    /// Whether to start the output with a byte order mark, which takes a Unicode encoding. The input's own is always
    /// dropped.
    /// </summary>
    public bool WriteBom { get; init; }

    /// <summary>Encodings to choose from, before any guess, for input that is not Unicode.</summary>
    public IReadOnlyList<TextEncoding> Fallbacks { get; init; } = [];

    /// <summary>The text's language, such as <c>hr</c>, to help a guess.</summary>
    public string? Language { get; init; }

    /// <summary>Which guesses are good enough.</summary>
    public GuessPolicy Guess { get; init; }

    /// <summary>What to do with invalid input.</summary>
    public InvalidPolicy OnInvalid { get; init; }

    /// <summary>What to do with characters that the output lacks.</summary>
    public UnmappablePolicy OnUnmappable { get; init; }

    /// <summary>The line end to write; null keeps each as it is.</summary>
    public Newline? Newline { get; init; }

    /// <summary>The normalization to apply, if any.</summary>
    public NormalizationForm? Normalization { get; init; }

    /// <summary>
    /// Whether to mend text that was misread and saved again, or that mixes UTF-8 with other encodings.
    /// </summary>
    public bool Repair { get; init; }

    /// <summary>Whether to make a charset declaration name the output's encoding.</summary>
    public bool UpdateDeclaration { get; init; }

    /// <summary>
    /// The most threads to use on a large input. With more than one, other threads call the streams, one call at a time
    /// on each.
    /// </summary>
    public int MaxThreads { get; init; } = 1;

    /// <summary>For <see cref="Repair"/>: the encoding as which the text is known to have been misread.</summary>
    internal TextEncoding? MisreadAs { get; init; }

    /// <summary>Whether a BOM, UTF-7's too, wins over <see cref="From"/>.</summary>
    internal bool DetectBom { get; init; }

    /// <summary>The locale's encoding, where it may be used.</summary>
    internal TextEncoding? Locale { get; init; }

    /// <summary>
    /// iconv's way: nothing is guessed or hinted, and U+FEFF is text except at the start of plain UTF-16 or UTF-32.
    /// </summary>
    internal bool IsLiteral { get; init; }

    /// <summary>Whether what cannot be transliterated is left out instead of replaced.</summary>
    internal bool SkipsUntransliterable { get; init; }

    /// <summary>Whether <see cref="OnInvalid"/> is the user's own word, which holds for mixed input too.</summary>
    internal bool IsOnInvalidChosen { get; init; }

    internal DoubtPolicy OnDoubt { get; init; }

    /// <summary>Whether a fallback that the bytes speak against gives way to the later rules.</summary>
    internal bool PassesOverContradicted { get; init; }

    /// <summary>Whether the bytes pass unread but for their line ends, so that no doubt about them matters.</summary>
    internal bool EditsBytes { get; init; }

    internal StripKinds Strip { get; init; }

    internal EscapeKinds Unescape { get; init; }

    /// <summary>For <see cref="Newline"/>: whether a CR that no LF follows is content.</summary>
    internal bool KeepsLoneCr { get; init; }

    /// <summary>Whether rewriting such a CR is reported as <see cref="ProblemKind.LoneCr"/>.</summary>
    internal bool TellsLoneCr { get; init; }

    /// <summary>What stands for an unmappable character instead of a question mark.</summary>
    internal string? Replacement { get; init; }

    /// <summary>How many losses a listener hears the place of; null for the usual number.</summary>
    internal long? MaxPlaces { get; init; }

    /// <summary>Whether changes to the text count as faults, so that more than the first is worth a place.</summary>
    internal bool PlacesChanges { get; init; }

    /// <summary>Whether the cause of invalid bytes is known, so that nothing around them need be kept.</summary>
    internal bool KnowsCause { get; init; }

    internal bool ChangesText => Newline is not null || ChangesCharacters;

    /// <summary>Whether a change needs the text to be read. NEL, unlike CR and LF, differs between encodings.</summary>
    internal bool ChangesCharacters =>
        Normalization is not null
        || Repair
        || UpdateDeclaration
        || Strip != StripKinds.None
        || Unescape != EscapeKinds.None
        || Newline == Uniconv.Newline.Nel;

    /// <summary>Whether ASCII text is written as the same bytes.</summary>
    internal bool WritesAsciiAsItIs => To.Codec.IsAsciiCompatible;

    internal bool LacksReplacement =>
        Replacement is not null && !To.Codec.CanEncode(Encoding.UTF8.GetBytes(Replacement));

    /// <summary>Whether U+FFFD stands for what is invalid, and not a question mark.</summary>
    internal bool WritesReplacementCharacter => To.Codec.CanEncode("\uFFFD"u8);

    /// <summary>A few encodings lack even that.</summary>
    internal bool WritesQuestionMark => To.Codec.CanEncode("?"u8);

    internal bool Accepts(DetectionResult input) => ReasonToRefuse(input) is null;

    /// <summary>What these options make of a judgement; null to go on.</summary>
    internal RefusalReason? ReasonToRefuse(DetectionResult input)
    {
        if (input.Encoding is null)
        {
            return RefusalReason.Binary;
        }

        if (EditsBytes)
        {
            return null;
        }

        bool isGuessAllowed = Guess == GuessPolicy.Always || (Guess == GuessPolicy.SureOnly && input.IsSure);
        bool refusesGuess = input.Evidence == Evidence.Statistics && !isGuessAllowed;
        bool refusesDoubt = OnDoubt == DoubtPolicy.Refuse
            || (OnDoubt == DoubtPolicy.RefuseUnlessNamed && input.Evidence != Evidence.User);
        if (input.Mixture is { At: not null } && !Repair && (refusesDoubt || refusesGuess))
        {
            return RefusalReason.Mixed;
        }

        if (input.Contradiction is not null && refusesDoubt)
        {
            return RefusalReason.Contradicted;
        }

        return refusesGuess ? RefusalReason.Guess : null;
    }
}
