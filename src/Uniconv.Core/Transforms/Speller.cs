using System.Globalization;
using System.Runtime.CompilerServices;
using System.Text;
using AnyAscii;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>
/// Works out, once, what stands for each character that one target lacks: its composed form, the language's spelling,
/// one of its <see cref="StandIns"/>, or else AnyAscii's spelling. Threads share it.
/// </summary>
internal sealed class Speller
{
    private const int NegatingStroke = 0x338;
    private const int RememberedClusters = 4096;
    private const int LongestRemembered = 32;

    private static readonly List<Speller> Known = [];

    private readonly Codec _target;
    private readonly Spelling?[]?[] _pages = new Spelling?[]?[0x1100];
    private readonly Cluster?[] _clusters = new Cluster?[RememberedClusters];

    private Speller(Codec target, bool followsLanguage)
    {
        _target = target;
        FollowsLanguage = followsLanguage;
    }

    /// <summary>The languages that have spellings of their own.</summary>
    public static string[] Languages => ["de", "da", "fi", "fo", "is", "nb", "nn", "no", "sv"];

    /// <summary>Whether umlauts and their Nordic kin are written with two letters.</summary>
    public bool FollowsLanguage { get; }

    public static bool HasSpellingsFor(string language) =>
        Languages.Contains(language.Split('-', '_', '.')[0].ToLowerInvariant());

    public static Speller For(Codec target, string? language)
    {
        bool followsLanguage = language is not null && HasSpellingsFor(language);
        lock (Known)
        {
            Speller? speller = Known.Find(known => known._target == target && known.FollowsLanguage == followsLanguage);
            if (speller is null)
            {
                speller = new(target, followsLanguage);
                Known.Add(speller);
            }

            return speller;
        }
    }

    public bool Keeps(ReadOnlySpan<byte> text) => _target.CanEncode(text);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Spelling Of(int codePoint) => _pages[codePoint >> 8]?[codePoint & 0xFF] ?? Learn(codePoint);

    /// <summary>The spelling of a character with marks.</summary>
    public Spelling Of(ReadOnlySpan<byte> cluster)
    {
        var hash = default(HashCode);
        hash.AddBytes(cluster);
        ref Cluster? slot = ref _clusters[(uint)hash.ToHashCode() % RememberedClusters];
        if (slot is { } known && cluster.SequenceEqual(known.Text))
        {
            return known.Spelling;
        }

        Spelling spelling = Spell(cluster);
        if (cluster.Length <= LongestRemembered)
        {
            slot = new([.. cluster], spelling);
        }

        return spelling;
    }

    /// <summary>AnyAscii's spelling; null if it has none, or the target lacks some of it.</summary>
    public byte[]? InAscii(Rune character)
    {
        // AnyAscii gives nothing both for what may be dropped and for what it does not know.
        string spelled = character.ToString().Transliterate();
        bool mayVanish = IsMark(character)
            || Rune.GetUnicodeCategory(character) is UnicodeCategory.Format or UnicodeCategory.ModifierSymbol;
        return spelled.Length > 0 || mayVanish ? IfKept(spelled) : null;
    }

    private static bool IsMark(Rune character) => Rune.GetUnicodeCategory(character)
        is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark or UnicodeCategory.EnclosingMark;

    // As in passports.
    private static string? InTwoLetters(Rune character) => character.Value switch
    {
        'ä' or 'æ' => "ae",
        'Ä' or 'Æ' => "Ae",
        'ö' or 'ø' => "oe",
        'Ö' or 'Ø' => "Oe",
        'ü' => "ue",
        'Ü' => "Ue",
        'å' => "aa",
        'Å' => "Aa",
        'Þ' => "Th",
        'ẞ' => "SS",
        _ => null,
    };

    private static byte[] Utf8Of(Rune character) => Encoding.UTF8.GetBytes(character.ToString());

    private Spelling Learn(int codePoint)
    {
        Spelling?[] page = _pages[codePoint >> 8] ??= new Spelling?[0x100];
        return page[codePoint & 0xFF] = Spell(Utf8Of(new Rune(codePoint)));
    }

    private Spelling Spell(ReadOnlySpan<byte> cluster)
    {
        Rune first = Utf8Text.RuneAt(cluster, 0);
        bool hasMarks = cluster.Length > first.Utf8SequenceLength;
        SpellingKind kind = hasMarks ? SpellingKind.Plain : StandIns.KindOf(first.Value);
        if (Keeps(cluster))
        {
            return new(null, kind);
        }

        // Half-width kana have no composed forms of their own.
        bool isVoicedKana = hasMarks && first.Value is >= 0xFF66 and <= 0xFF9D;
        var normalizer = Normalizer.For(isVoicedKana ? NormalizationForm.FormKC : NormalizationForm.FormC);
        using var composed = new ByteBuffer();
        normalizer.Normalize(cluster, [], composed);
        Rune letter = Utf8Text.RuneAt(composed.Span, 0);
        bool isCapital = composed.Length == letter.Utf8SequenceLength && Rune.IsUpper(letter);
        if (isCapital && !Keeps(composed.Span) && InLanguage(letter) is not null)
        {
            kind = SpellingKind.Capital;
        }

        byte[] spelled = SpellEach(Encoding.UTF8.GetString(composed.Span));
        return new(cluster.SequenceEqual(spelled) ? null : spelled, kind);
    }

    private byte[] SpellEach(string text)
    {
        List<byte> spelled = [];
        foreach (Rune character in text.EnumerateRunes())
        {
            byte[] own = Utf8Of(character);
            bool followsLetter = spelled.Count > 0 && Rune.IsLetter(Rune.GetRuneAt(text, 0));
            if (Keeps(own))
            {
                spelled.AddRange(own);
            }
            else if (character.Value == NegatingStroke && !followsLetter && Keeps("!"u8))
            {
                spelled.Insert(0, (byte)'!');
            }
            else
            {
                // AnyAscii spells some marks as vowels, which a letter that is still in its script must not get.
                bool isInScript = followsLetter && spelled[^1] >= 0x80 && IsMark(character);
                byte[]? near = InLanguage(character) ?? Nearest(character);
                spelled.AddRange(near ?? (isInScript ? [] : Meaning(character) ?? own));
            }
        }

        return [.. spelled];
    }

    private byte[]? InLanguage(Rune character) =>
        FollowsLanguage && InTwoLetters(character) is { } letters ? IfKept(letters) : null;

    private byte[]? Nearest(Rune character) =>
        StandIns.Of(character.Value).Nearest.Select(IfKept).FirstOrDefault(text => text is not null);

    private byte[]? Meaning(Rune character)
    {
        string meaning = StandIns.Of(character.Value).Meaning;
        if (meaning.Length == 0)
        {
            return InAscii(character);
        }

        byte[] spelled = SpellEach(meaning);
        return Keeps(spelled) ? spelled : null;
    }

    private byte[]? IfKept(string text)
    {
        byte[] utf8 = Encoding.UTF8.GetBytes(text);
        return Keeps(utf8) ? utf8 : null;
    }

    private sealed record Cluster(byte[] Text, Spelling Spelling);
}
