using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Detection.Statistics;

/// <summary>One way to read an input: the candidates that give the same text, and how unlikely that text is.</summary>
internal sealed class Reading
{
    private const float GuestRarity = 5;
    private const float StrangerRarity = 9;
    private const float LanguageBeam = 30;

    // For each language still in the running, the odds against it being written in one of these encodings.
    private readonly Dictionary<int, float> _languages = [];
    private readonly List<(int Language, float Bits)> _scores = [];

    private Reading(TextEncoding encoding) => Encodings = [encoding];

    public List<TextEncoding> Encodings { get; }

    public TextEncoding Encoding => Encodings[0];

    /// <summary>The cost of the text and of choosing its language and encoding.</summary>
    public float Bits { get; set; }

    /// <summary>The cost of the text alone, in its best language.</summary>
    public float TextBits { get; private set; }

    /// <summary>Gathers the candidates by what they make of the input. The likely languages are tried in every encoding, however unusual.</summary>
    public static List<Reading> Group(IEnumerable<Candidate> candidates, Survey survey, int[] likelyLanguages)
    {
        List<byte> occurring = [];
        for (int value = 0; value < survey.Seen.Length; value++)
        {
            if (survey.Seen[value])
            {
                occurring.Add((byte)value);
            }
        }

        byte[] alphabet = [.. occurring];
        Dictionary<string, Reading> byText = new(StringComparer.Ordinal);
        List<Reading> readings = [];
        foreach (Candidate candidate in candidates)
        {
            string text = candidate.Encoding.SingleBytes.IsEmpty ? Digest(survey.Sample, candidate.Encoding) : Decode(alphabet, candidate.Encoding);
            if (byText.TryGetValue(text, out Reading? reading))
            {
                reading.Encodings.Add(candidate.Encoding);
            }
            else
            {
                readings.Add(reading = byText[text] = new Reading(candidate.Encoding));
            }

            reading.Allow(candidate.Home, candidate.Rarity);
            reading.Allow(candidate.Guests, candidate.Rarity + GuestRarity);
            reading.Allow(likelyLanguages, candidate.Rarity + StrangerRarity);
        }

        return readings;
    }

    /// <summary>The bits of two alternatives taken together.</summary>
    public static float Either(float first, float second) => Math.Min(first, second) - MathF.Log2(1 + float.Exp2(-Math.Abs(first - second)));

    /// <summary>A score above <paramref name="hopeless"/> is only known to be above it.</summary>
    public void Score(ReadOnlySpan<byte> words, float[] languageOdds, float hopeless)
    {
        string text = Decode(words, Encoding);
        float shape = Plausibility.ShapeBits(text);
        (Bits, TextBits) = (float.MaxValue, float.MaxValue);
        _scores.Clear();
        foreach ((int language, float rarity) in _languages)
        {
            float textBits = shape + Languages.Model(language).LetterBits(text, Math.Min(hopeless, Bits + LanguageBeam) - shape - rarity - languageOdds[language]);
            _scores.Add((language, textBits + rarity + languageOdds[language]));
            (Bits, TextBits) = (Either(Bits, _scores[^1].Bits), _scores[^1].Bits < Bits ? textBits : TextBits);
        }
    }

    /// <summary>Drops the languages that scored far worse than the best one.</summary>
    public void Narrow() => _scores.ForEach(score =>
    {
        if (score.Bits >= Bits + LanguageBeam - 1)
        {
            _languages.Remove(score.Language);
        }
    });

    // Stands for the text of a whole sample, which is not worth keeping.
    private static string Digest(ReadOnlySpan<byte> bytes, TextEncoding encoding)
    {
        (Codec codec, CodecState state, long hash) = (encoding.Codec, default, 0);
        while (!bytes.IsEmpty)
        {
            Unit unit = codec.ReadUnit(bytes, isFinalBlock: true, ref state);
            hash = (hash ^ (uint)unit.Value) * 0x100000001B3;
            bytes = bytes[unit.Length..];
        }

        return $"#{hash:x}";
    }

    private static string Decode(ReadOnlySpan<byte> bytes, TextEncoding encoding)
    {
        if (!encoding.SingleBytes.IsEmpty)
        {
            return string.Create(bytes.Length, new SingleByteText(bytes, encoding), static (text, source) => source.Fill(text));
        }

        (var text, Codec codec) = (new StringBuilder(bytes.Length), encoding.Codec);

        // A word that was cut short may end in half a character, which is left out.
        CodecState state = default;
        while (!bytes.IsEmpty)
        {
            Unit unit = codec.ReadUnit(bytes, isFinalBlock: true, ref state);
            _ = unit.Value > 0xFFFF ? text.Append("\uD840\uDC00") : unit.Value >= 0 ? text.Append((char)unit.Value) : text;
            bytes = bytes[unit.Length..];
        }

        return text.ToString();
    }

    private void Allow(int[] languages, float rarity)
    {
        foreach (int language in languages)
        {
            _languages[language] = _languages.TryGetValue(language, out float before) ? Either(before, rarity) : rarity;
        }
    }

    private readonly ref struct SingleByteText(ReadOnlySpan<byte> bytes, TextEncoding encoding)
    {
        private readonly ReadOnlySpan<byte> _bytes = bytes;

        public void Fill(Span<char> text)
        {
            ReadOnlySpan<char> characters = encoding.SingleBytes;
            for (int i = 0; i < text.Length; i++)
            {
                text[i] = characters[_bytes[i]];
            }

            // EBCDIC's own line end counts as any other.
            text.Replace('\u0085', encoding.IsEbcdic ? '\n' : '\u0085');
        }
    }
}
