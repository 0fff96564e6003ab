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

/// <summary>How to read, change and write a text. The default detects the input and writes UTF-8 without a BOM.</summary>
public sealed record ConversionOptions
{
    /// <summary>The input's encoding; null detects it.</summary>
    public TextEncoding? From { get; init; }

    /// <summary>The output's encoding.</summary>
    public TextEncoding To { get => field ?? TextEncoding.Utf8; init; }

    /// <summary>Whether to start the output with a byte order mark, which takes a Unicode encoding. The input's own is always dropped.</summary>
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

    /// <summary>Whether to mend text that was misread and saved again, or that mixes UTF-8 with other encodings.</summary>
    public bool Repair { get; init; }

    /// <summary>Whether to make an XML, HTML, Python or PO charset declaration name the output's encoding.</summary>
    public bool UpdateDeclaration { get; init; }

    /// <summary>The most threads to use on a large input. With more than one, other threads call the streams, one call at a time on each.</summary>
    public int MaxThreads { get; init; } = 1;

    /// <summary>Whether a BOM, UTF-7's too, wins over <see cref="From"/>.</summary>
    internal bool DetectBom { get; init; }

    /// <summary>The locale's encoding, where it may be used.</summary>
    internal TextEncoding? Locale { get; init; }

    /// <summary>iconv's way: nothing is guessed or hinted, and U+FEFF is text except at the start of plain UTF-16 or UTF-32.</summary>
    internal bool IsLiteral { get; init; }

    /// <summary>Whether what cannot be transliterated is left out instead of replaced.</summary>
    internal bool SkipsUntransliterable { get; init; }

    internal bool ChangesText => Newline is not null || Normalization is not null || Repair || UpdateDeclaration;

    /// <summary>Options that tell Unicode and binary data from the rest, and spend nothing on what the rest is.</summary>
    internal ConversionOptions ForStructureOnly() => new() { Fallbacks = [TextEncoding.Get("iso-8859-1")], Repair = Repair };

    internal bool Accepts(DetectionResult detection) =>
        detection.Encoding is not null
        && (detection.Evidence != Evidence.Statistics || Guess == GuessPolicy.Always || (Guess == GuessPolicy.SureOnly && detection.IsSure));
}
