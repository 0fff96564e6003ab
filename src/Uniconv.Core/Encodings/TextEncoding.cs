using System.Diagnostics.CodeAnalysis;
using System.Text;
using Uniconv.Codecs;
using Uniconv.Encodings;

namespace Uniconv;

/// <summary>A character encoding. There is one instance of each, and it may be shared between threads.</summary>
public sealed class TextEncoding
{
    private readonly string[] _tables;
    private SingleByteTable? _singleBytes;
    private TextEncoding? _swapped;

    internal TextEncoding(
        string name, int? codePage, string family, string[] tables, string description, string[] aliases)
    {
        Name = name;
        CodePage = codePage;
        Family = family;
        _tables = tables;
        Description = description;
        Aliases = aliases;
    }

    /// <summary>UTF-8.</summary>
    public static TextEncoding Utf8 => field ??= Get("utf-8");

    /// <summary>Every supported encoding.</summary>
    public static IReadOnlyList<TextEncoding> All => field ??= EncodingCatalog.All();

    /// <summary>The lower-case name, such as <c>windows-1252</c>.</summary>
    public string Name { get; }

    /// <summary>The Windows code page number, if there is one.</summary>
    public int? CodePage { get; }

    /// <summary>A short English description, such as the languages that the encoding is used for.</summary>
    public string Description { get; }

    /// <summary>The best-known other names. <see cref="Get"/> accepts many more.</summary>
    public IReadOnlyList<string> Aliases { get; }

    internal static TextEncoding Ascii => field ??= Get("ascii");

    internal string Family { get; }

    internal Codec Codec => field ??= CodecFactory.Create(Family, Name, _tables);

    /// <summary>
    /// The character of each byte, or U+FFFF if undefined. Empty unless the encoding is single-byte. This is cheap,
    /// since it does not build the codec.
    /// </summary>
    internal ReadOnlySpan<char> SingleBytes => (_singleBytes ??= new(Name)).Characters;

    /// <summary>Whether the encoding has U+FEFF, and so can have a BOM.</summary>
    internal bool IsUnicode => IsWide || Family is "utf8" or "utf7" or "cesu8" or "utf8mb3" or "utf8mac" or "gb18030";

    internal bool IsWide => Family is "utf16" or "utf32" or "ucs2";

    /// <summary>True for UTF-16 and UTF-32, which are hard to recognize without a byte order mark.</summary>
    internal bool UsuallyHasBom => IsWide && Name.StartsWith("utf", StringComparison.Ordinal);

    /// <summary>True for plain <c>utf-16</c> and <c>utf-32</c>, whose byte order is taken from the input.</summary>
    internal bool HasOpenByteOrder => Name is "utf-16" or "utf-32";

    /// <summary>The encoding used for output, which is little-endian if the name gives no byte order.</summary>
    internal TextEncoding AsWritten => HasOpenByteOrder ? Get(Name + "le") : this;

    internal bool IsEbcdic => Family == "shifted" || (!SingleBytes.IsEmpty && SingleBytes[0x40] == ' ');

    /// <summary>Whether ordinary ASCII text decodes as itself. That includes ISO-2022.</summary>
    internal bool SharesAscii =>
        SingleBytes.IsEmpty ? !IsWide && Family != "shifted" : SingleByteTable.SharesAscii(SingleBytes);

    /// <summary>
    /// Finds an encoding by any of its names or its code page number. Case, <c>-</c>, <c>_</c> and spaces do not
    /// matter.
    /// </summary>
    /// <exception cref="ArgumentException">No encoding has this name.</exception>
    public static TextEncoding Get(string name) =>
        Find(name) ?? throw new ArgumentException($"Unknown encoding '{name}'.", nameof(name));

    /// <summary>Like <see cref="Get"/>, but returns false for an unknown name.</summary>
    public static bool TryGet(string name, [NotNullWhen(true)] out TextEncoding? encoding)
    {
        encoding = Find(name);
        return encoding is not null;
    }

    /// <summary>
    /// Returns an <see cref="Encoding"/> for use with <see cref="StreamReader"/>, <see cref="StreamWriter"/> and the
    /// rest of .NET. Only plain <c>utf-16</c> and <c>utf-32</c> have a preamble; they are little-endian.
    /// </summary>
    /// <param name="encoderFallback">For characters that the encoding lacks; null throws.</param>
    /// <param name="decoderFallback">For invalid bytes; null throws.</param>
    public Encoding ToEncoding(EncoderFallback? encoderFallback = null, DecoderFallback? decoderFallback = null)
    {
        encoderFallback ??= EncoderFallback.ExceptionFallback;
        decoderFallback ??= DecoderFallback.ExceptionFallback;
        if (this != Utf8)
        {
            return new CodecEncoding(this, encoderFallback, decoderFallback);
        }

        // .NET's UTF8Encoding gives the same results as our codec, and much of the framework has a fast path for it.
        var utf8 = (Encoding)new UTF8Encoding(encoderShouldEmitUTF8Identifier: false).Clone();
        utf8.EncoderFallback = encoderFallback;
        utf8.DecoderFallback = decoderFallback;
        return utf8;
    }

    /// <summary>Returns <see cref="Name"/>.</summary>
    public override string ToString() => Name;

    internal static TextEncoding? Find(string name) => EncodingCatalog.Find(name);

    /// <summary>This EBCDIC page with <see cref="SwappedLineEnds"/>. It is not in <see cref="All"/>.</summary>
    internal TextEncoding WithSwappedLineEnds() => LazyInitializer.EnsureInitialized(
        ref _swapped,
        () => new(Name + SwappedLineEnds.Suffix, null, Family, _tables, $"{Description}, LF and NEL swapped", []));
}
