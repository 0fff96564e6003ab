using Uniconv.Codecs;
using Uniconv.Encodings;

namespace Uniconv.Detection.Statistics;

/// <summary>An encoding that statistics may name.</summary>
/// <param name="name">The encoding.</param>
/// <param name="rarity">How much rarer its files are than those of its languages' usual encoding, in bits.</param>
/// <param name="home">The languages that it was made for.</param>
/// <param name="guests">Languages that are sometimes written in it.</param>
internal sealed class Candidate(string name, float rarity, string home, string guests = "")
{
    private readonly bool _isCjk = home is "ja" or "ko" or "zh" or "zh-hant";
    private SingleByteTable? _singleBytes;

    public string Name => name;

    /// <summary>Looked up late, since few candidates get so far and a run on one short file would feel it.</summary>
    public TextEncoding Encoding => field ??= TextEncoding.Get(name);

    /// <inheritdoc cref="SingleByteTable.Characters"/>
    public ReadOnlySpan<char> SingleBytes => (_singleBytes ??= new(name)).Characters;

    public float Rarity => rarity;

    public int[] Home => field ??= Languages.IndexesOf(home);

    public int[] Guests => field ??= Languages.IndexesOf(guests);

    /// <summary>The encoding that this one extends, and that is named where it will do.</summary>
    public string? Base { get; init; }

    /// <summary>The table of a CJK encoding.</summary>
    public PairTable? Pairs => _isCjk ? field ??= new(name == "gb18030" ? "gbk" : name) : null;

    /// <summary>The names and loans that its users write among English.</summary>
    public ILanguage Names => field ??= home[..2] switch
    {
        "pl" or "ro" => Regions.Central,
        "lt" => Regions.Baltic,
        _ => Regions.Western,
    };

    /// <summary>
    /// Gives at most a character for each byte, with U+FFFD for what is invalid, and returns their number.
    /// </summary>
    public int Decode(ReadOnlySpan<byte> bytes, Span<char> text)
    {
        if (Pairs is { } pairs)
        {
            return pairs.Decode(bytes, text);
        }

        ReadOnlySpan<char> characters = SingleBytes;
        if (characters.IsEmpty)
        {
            return DecodeWithCodec(bytes, text);
        }

        for (int i = 0; i < bytes.Length; i++)
        {
            text[i] = characters[bytes[i]];
        }

        // EBCDIC's own line end counts as any other.
        if (characters[0x15] == '\u0085')
        {
            text[..bytes.Length].Replace('\u0085', '\n');
        }

        return bytes.Length;
    }

    private int DecodeWithCodec(ReadOnlySpan<byte> bytes, Span<char> text)
    {
        int length = 0;
        CodecState state = default;
        while (!bytes.IsEmpty)
        {
            Unit unit = Encoding.Codec.ReadUnit(bytes, isFinalBlock: true, ref state);
            if (unit.Value != Unit.ControlValue && length < text.Length)
            {
                text[length++] = unit.Value is >= 0 and <= 0xFFFF ? (char)unit.Value : '\uFFFD';
            }

            bytes = bytes[unit.Length..];
        }

        return length;
    }

    private static class Regions
    {
        public static ILanguage Western => field ??= new LetterModel("western");

        public static ILanguage Central => field ??= new LetterModel("central");

        public static ILanguage Baltic => field ??= new LetterModel("baltic");
    }
}
