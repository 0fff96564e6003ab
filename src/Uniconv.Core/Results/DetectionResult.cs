namespace Uniconv;

/// <summary>What an encoding was told from, strongest first.</summary>
public enum Evidence
{
    /// <summary>The caller named it.</summary>
    User,

    /// <summary>A byte order mark.</summary>
    Bom,

    /// <summary>
    /// Structure that leaves no real doubt: ASCII, UTF-8, UTF-16, UTF-32, ISO-2022 escapes, or binary data.
    /// </summary>
    Structure,

    /// <summary>The best fit among <see cref="ConversionOptions.Fallbacks"/>.</summary>
    Fallback,

    /// <summary>A charset declaration that the bytes agree with.</summary>
    Declared,

    /// <summary>The encoding of the user's locale.</summary>
    Locale,

    /// <summary>A guess from letter statistics.</summary>
    Statistics,

    /// <summary>In a migration: the other files of the tree, the path, or the project's settings.</summary>
    Tree,
}

[Flags]
internal enum LineEnds
{
    None = 0,
    Lf = 1,
    CrLf = 2,
    Cr = 4,
}

/// <summary>An encoding that the input may be in.</summary>
public sealed class EncodingCandidate
{
    internal EncodingCandidate(TextEncoding encoding, double confidence)
    {
        Encoding = encoding;
        Confidence = confidence;
    }

    /// <summary>The encoding.</summary>
    public TextEncoding Encoding { get; }

    /// <summary>How likely it is, from 0 to 1.</summary>
    public double Confidence { get; }
}

/// <summary>What an input is: which reading applies and why, and what speaks against that.</summary>
public sealed class DetectionResult
{
    internal DetectionResult(TextEncoding? encoding, Evidence evidence)
    {
        Encoding = encoding;
        Evidence = evidence;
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
    public IReadOnlyList<EncodingCandidate> Candidates
    {
        get => field ??= Encoding is null ? [] : [new(Encoding, 1)];
        internal init;
    }

    /// <summary>
    /// What the bytes point to instead, where they clearly speak against <see cref="Encoding"/>; otherwise null.
    /// </summary>
    public DetectionResult? Contradiction { get; private set; }

    /// <summary>Whether no one encoding reads all of the input, as when UTF-8 was added to a legacy file.</summary>
    public bool IsMixed => Mixture is not null;

    /// <summary>Whether it is UTF-8 with some invalid bytes.</summary>
    public bool IsDamaged { get; internal init; }

    /// <summary>Whether it is data that no encoding could make text of, even one that the user names.</summary>
    internal bool IsPlainlyData { get; init; }

    /// <summary>Null for text.</summary>
    internal BinarySigns? BinarySigns { get; init; }

    /// <summary>For a guess: a bit for each candidate of the statistics that gives the same text.</summary>
    internal ulong Alike { get; init; }

    internal Mixture? Mixture { get; private set; }

    /// <summary>Whether it is mixed, but each part is read as its declaration says.</summary>
    internal bool IsReadInParts => Evidence == Evidence.Declared && Mixture?.Declared is not null;

    /// <summary>Whether this reading is wrong from a known place on, which only repair can help.</summary>
    internal bool HasUnreadPart => Mixture is { At: not null } && !IsReadInParts;

    /// <summary>Where a stream that began well first showed this reading.</summary>
    internal Place? From { get; private set; }

    /// <summary>The line ends of the input, where they were asked for.</summary>
    internal LineEnds LineEnds { get; set; }

    /// <summary>The line ends in one word, as the commands print it.</summary>
    internal string LineEndsName => LineEnds switch
    {
        LineEnds.None => "none",
        LineEnds.Lf => "lf",
        LineEnds.CrLf => "crlf",
        LineEnds.Cr => "cr",
        _ => "mixed",
    };

    /// <summary>Whether a CR stands alone beside control bytes that text lacks, and so may be no line end.</summary>
    internal bool HasCrAmongControls { get; set; }

    /// <summary>A line on which the candidates of an unsure guess differ.</summary>
    internal byte[] Sample { get; init; } = [];

    /// <summary>Whether its line ends are the bytes 0D and 0A in every encoding that it could be in.</summary>
    internal bool HasPlainLineEnds =>
        Encoding is { SharesAscii: true }
        && Mixture?.Kind is not (MixtureKind.Utf16AmongBytes or MixtureKind.BytesAmongUtf16 or MixtureKind.ShiftedUtf16)
        && Contradiction?.HasPlainLineEnds != false;

    /// <summary>The start of <see cref="Sample"/> as a candidate would read it.</summary>
    internal string PreviewIn(TextEncoding candidate, int width)
    {
        int first = Math.Max(0, Sample.AsSpan().IndexOfAnyInRange((byte)0x80, (byte)0xFF) - (width / 3));
        string text = candidate.Codec.DecodeOrNull(Sample.AsSpan(first), isFinalBlock: false) ?? "";
        return string.Concat(text.Trim().EnumerateRunes().Take(width));
    }

    internal DetectionResult Against(DetectionResult? contradiction)
    {
        var copy = (DetectionResult)MemberwiseClone();
        copy.Contradiction = contradiction;
        return copy;
    }

    internal DetectionResult With(Mixture? mixture)
    {
        var copy = (DetectionResult)MemberwiseClone();
        copy.Mixture = mixture;
        return copy;
    }

    internal DetectionResult AsUnsure() => new(Encoding, Evidence) { IsSure = false, Candidates = Candidates };

    internal DetectionResult StartingAt(Place place)
    {
        var copy = (DetectionResult)MemberwiseClone();
        copy.From = place;
        return copy;
    }
}
