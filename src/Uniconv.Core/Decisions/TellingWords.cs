using System.Buffers;
using System.Text;
using System.Text.Unicode;
using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>A few words of a file by which a person who knows the language can tell if it is read rightly.</summary>
/// <param name="Bytes">The words as they are in the file, so that each candidate encoding can show them.</param>
/// <param name="IsDecoded">Whether they are UTF-8 instead, since the encoding cannot be cut at ASCII bytes.</param>
internal sealed record TellingWords(byte[] Bytes, bool IsDecoded = false)
{
    private const int ChunkLength = 64 * 1024;
    private const int LongestPhrase = 72;
    private const int LongestWordStart = 16;
    private const int MostPhrases = 200;
    private const int MostShown = 40;
    private const int MostChunks = 16;

    // No multi-byte encoding has these inside a character.
    private static readonly SearchValues<byte> WordEnds = SearchValues.Create("\0\t\n\r \"#'()*,/:;<=>"u8);
    private static readonly SearchValues<byte> PhraseEnds = SearchValues.Create("\0\t\n\r\"*;<=>"u8);

    public static TellingWords None { get; } = new([]);

    public static TellingWords Of(OpenFile file, DetectionResult reading)
    {
        using IMemoryOwner<byte> memory = MemoryPool<byte>.Shared.Rent(ChunkLength);
        Span<byte> chunk = memory.Memory.Span[..ChunkLength];
        bool needsDecoding = !reading.Encoding!.Codec.SplitsAtAscii;
        byte[] best = reading.IsMixed ? [] : BestPhrase(reading.Sample);
        file.Rewind();
        while (best.Length == 0 && file.Fill(chunk) is { IsEmpty: false } read)
        {
            if (needsDecoding)
            {
                return OfText(Decode(read, reading.Encoding));
            }

            best = BestPhrase(read);
        }

        return new(best);
    }

    /// <summary>The words that the most encodings read differently.</summary>
    /// <param name="file">The file.</param>
    /// <param name="rivals">The encodings, the likeliest first.</param>
    /// <param name="start">The offset from which to look.</param>
    /// <param name="end">The offset at which to stop.</param>
    public static TellingWords Between(OpenFile file, List<TextEncoding> rivals, long start, long end)
    {
        int ReadingsOf(byte[] phrase) => rivals.Select(new TellingWords(phrase).In).Distinct().Count();

        bool canCut = rivals[0].Codec.SplitsAtAscii;
        byte[] chunk = new byte[ChunkLength];
        byte[] best = [];
        int searched = 0;
        file.Rewind();
        for (long offset = 0; offset < end && searched < MostChunks; offset += ChunkLength)
        {
            int read = file.Fill(chunk).Length;
            if (!canCut)
            {
                return rivals.Count == 1 ? OfText(Decode(chunk.AsSpan(0, read), rivals[0])) : FirstThatDiffer(read);
            }

            Range wanted = (int)Math.Clamp(start - offset, 0, read)..(int)Math.Min(end - offset, read);
            byte[] phrase = BestPhrase(chunk.AsSpan(wanted), ReadingsOf);
            best = best.Length == 0 || ReadingsOf(phrase) > ReadingsOf(best) ? phrase : best;
            searched += phrase.Length > 0 ? 1 : 0;
            if (read < ChunkLength || (best.Length > 0 && ReadingsOf(best) == rivals.Count))
            {
                break;
            }
        }

        return new(best);

        // EBCDIC and UTF-16 have no ASCII bytes to find words by, so they are cut in equal pieces.
        TellingWords FirstThatDiffer(int length) =>
            new(chunk[..length].Chunk(MostShown).Take(MostPhrases).MaxBy(ReadingsOf) ?? []);
    }

    public static TellingWords OfText(string text)
    {
        byte[] bytes = Encoding.UTF8.GetBytes(text.TrimStart('\uFEFF').TrimStart());
        byte[] best = BestPhrase(bytes);
        return new(best.Length > 0 ? best : PhraseAt(bytes).ToArray(), IsDecoded: true);
    }

    /// <summary>The words as an encoding reads them.</summary>
    public string In(TextEncoding encoding)
    {
        string text = Decode(Bytes, IsDecoded ? TextEncoding.Utf8 : encoding).Trim();
        string shown = string.Concat(text.EnumerateRunes().Take(MostShown));
        int lastSpace = shown.LastIndexOf(' ');
        return shown.Length < text.Length && lastSpace > MostShown / 2 ? shown[..lastSpace] : shown;
    }

    // A character that is cut off at the end is left out.
    private static string Decode(ReadOnlySpan<byte> bytes, TextEncoding encoding)
    {
        Encoding lenient = encoding.ToEncoding(null, new DecoderReplacementFallback("\uFFFD"));
        char[] text = new char[lenient.GetMaxCharCount(bytes.Length)];
        return new(text, 0, lenient.GetDecoder().GetChars(bytes, text, flush: false));
    }

    // The phrase with the most different high bytes. In a mixed file, those that are not UTF-8 are in question.
    private static byte[] BestPhrase(ReadOnlySpan<byte> text, Func<byte[], int>? countReadings = null)
    {
        ReadOnlySpan<byte> best = [];
        int bestWorth = 0;
        int seen = 0;
        while (seen++ < MostPhrases && text.IndexOfAnyInRange((byte)0x80, (byte)0xFF) is >= 0 and int high)
        {
            int start = Math.Max(text[..high].LastIndexOfAny(WordEnds) + 1, high - LongestWordStart);
            ReadOnlySpan<byte> phrase = PhraseAt(text[start..]);
            int worth = HighBytesIn(phrase) + (Utf8.IsValid(phrase) ? 0 : LongestPhrase);
            worth += 2 * LongestPhrase * (countReadings?.Invoke(phrase.ToArray()) ?? 0);
            if (worth > bestWorth)
            {
                best = phrase;
                bestWorth = worth;
            }

            text = text[(start + phrase.Length)..];
            text = text.IndexOfAny(WordEnds) is >= 0 and int next ? text[next..] : [];
        }

        return best.ToArray();
    }

    private static ReadOnlySpan<byte> PhraseAt(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> phrase = text[..Math.Min(text.Length, LongestPhrase)];
        int end = phrase.IndexOfAny(PhraseEnds);
        if (end < 0 && phrase.Length < text.Length)
        {
            end = phrase.LastIndexOfAny(WordEnds);
        }

        return end > 0 ? phrase[..end] : phrase;
    }

    private static int HighBytesIn(ReadOnlySpan<byte> phrase)
    {
        UInt128 seen = 0;
        foreach (byte value in phrase)
        {
            seen |= value >= 0x80 ? UInt128.One << (value - 0x80) : 0;
        }

        return (int)UInt128.PopCount(seen);
    }
}
