namespace Uniconv;

internal enum MixtureKind
{
    /// <summary>Damaged UTF-8 whose bad bytes look like a code page's. Converting it finds their places.</summary>
    LegacyAmongUtf8,
    Utf8AmongLegacy,
    Utf16AmongBytes,
    BytesAmongUtf16,
    ShiftedUtf16,
    TwoLegacyEncodings,
}

/// <summary>How an input mixes encodings, and where that first shows.</summary>
internal sealed record Mixture(MixtureKind Kind, Place? At)
{
    /// <summary>For two legacy encodings: the reading before that place, and the one from there on.</summary>
    public (DetectionResult First, DetectionResult Second)? Parts { get; init; }

    /// <summary>Every part, if each has a declaration that its bytes agree with.</summary>
    public Part[]? Declared { get; init; }

    /// <summary>The mixture in a phrase, as the commands print it.</summary>
    public string Description => Kind switch
    {
        MixtureKind.LegacyAmongUtf8 => "bytes of another encoding among UTF-8",
        MixtureKind.Utf8AmongLegacy => "UTF-8 among bytes of another encoding",
        MixtureKind.Utf16AmongBytes => "UTF-16 after 8-bit text",
        MixtureKind.BytesAmongUtf16 => "8-bit text among UTF-16",
        _ when Parts is var (first, second) => $"{second.Encoding} after text in {first.Encoding}",
        _ => "UTF-16 that has lost its alignment",
    };
}

/// <summary>A stretch of the input that has its own declaration.</summary>
/// <param name="Offset">Where it starts.</param>
/// <param name="Encoding">What it declares.</param>
/// <param name="FirstUse">The place of its first byte that is not ASCII.</param>
internal readonly record struct Part(long Offset, TextEncoding Encoding, Place FirstUse);

/// <summary>A place in the input. Lines and columns count from 1, and the offset from 0.</summary>
internal readonly record struct Place(long Line, long Column, long Offset)
{
    public static Place Start => new(1, 1, 0);

    /// <summary>The place after more bytes, each taken for a column. Their last line may be known already.</summary>
    public Place After(ReadOnlySpan<byte> bytes, long? line = null)
    {
        int lineStart = line == Line ? 0 : bytes.LastIndexOf((byte)'\n') + 1;
        long column = (lineStart == 0 ? Column : 1) + bytes.Length - lineStart;
        return new(line ?? Line + bytes[..lineStart].Count((byte)'\n'), column, Offset + bytes.Length);
    }
}
