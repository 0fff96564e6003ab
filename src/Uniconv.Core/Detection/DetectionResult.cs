namespace Uniconv;

/// <summary>What an encoding was told from, strongest first.</summary>
public enum Evidence
{
    /// <summary>The caller named it.</summary>
    User,

    /// <summary>A byte order mark.</summary>
    Bom,

    /// <summary>Structure that leaves no real doubt: ASCII, UTF-8, UTF-16, UTF-32, ISO-2022 escapes, or binary data.</summary>
    Structure,

    /// <summary>The best fit among <see cref="ConversionOptions.Fallbacks"/>.</summary>
    Fallback,

    /// <summary>An XML, HTML, Python or PO declaration that the bytes agree with.</summary>
    Declared,

    /// <summary>The encoding of the user's locale.</summary>
    Locale,

    /// <summary>A guess from letter statistics.</summary>
    Statistics,
}

/// <summary>An encoding that the input may be in.</summary>
public sealed class EncodingCandidate
{
    internal EncodingCandidate(TextEncoding encoding, double confidence) => (Encoding, Confidence) = (encoding, confidence);

    /// <summary>The encoding.</summary>
    public TextEncoding Encoding { get; }

    /// <summary>How likely it is, from 0 to 1.</summary>
    public double Confidence { get; }
}

/// <summary>Which encoding an input is in, and why.</summary>
public sealed class DetectionResult
{
    internal DetectionResult(TextEncoding? encoding, Evidence evidence)
    {
        (Encoding, Evidence) = (encoding, evidence);
        Candidates = encoding is null ? [] : [new(encoding, 1)];
    }

    /// <summary>The encoding, or null for binary data.</summary>
    public TextEncoding? Encoding { get; }

    /// <summary>The rule that gave the encoding.</summary>
    public Evidence Evidence { get; }

    /// <summary>Whether the input starts with a byte order mark of <see cref="Encoding"/>.</summary>
    public bool HasBom { get; internal init; }

    /// <summary>False for a guess that could well be wrong.</summary>
    public bool IsSure { get; internal init; } = true;

    /// <summary>The encoding and its runners-up, likeliest first.</summary>
    public IReadOnlyList<EncodingCandidate> Candidates { get; internal init; }

    /// <summary>Another encoding that a BOM, or sure statistics, point to.</summary>
    internal TextEncoding? Rival { get; init; }

    /// <summary>Whether the input is UTF-8 only in part, which repair can read.</summary>
    internal bool IsMixed { get; init; }

    /// <summary>Whether it is UTF-8 with some invalid bytes.</summary>
    internal bool IsDamaged { get; init; }

    /// <summary>A line on which the candidates differ.</summary>
    internal byte[] Preview { get; init; } = [];
}
