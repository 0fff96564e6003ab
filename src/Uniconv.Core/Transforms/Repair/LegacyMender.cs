using Uniconv.Codecs;
using Uniconv.Detection;
using Uniconv.Detection.Statistics;

namespace Uniconv.Transforms;

/// <summary>What the lines so far say about legacy text that was read as another code page.</summary>
internal struct LegacyHistory
{
    private const int ManyLines = 32;
    private const int EnoughLines = 4096;

    /// <summary>The encoding that such lines have turned out to be in.</summary>
    public TextEncoding? Encoding { get; set; }

    public int Garbled { get; set; }

    public int Clean { get; set; }

    public readonly bool IsAllGarbled => Encoding is not null && Garbled > 2 * Clean;

    /// <summary>Whether one more clean line would add nothing.</summary>
    public readonly bool HasEnoughClean => Clean >= EnoughLines;

    /// <summary>How many accents an odd word needs: after many clean lines, more than <c>été</c> has.</summary>
    public readonly int FewestOdd => Encoding is null && Clean >= ManyLines ? 4 : 2;

    public void AddClean(int lines) => Clean = Math.Max(Clean, Math.Min(Clean + lines, EnoughLines));
}

/// <summary>
/// Undoes text of a legacy encoding that was read as another: unasked, another script that shows as Western letters.
/// The detector names the encoding from a group of lines, and then each line is weighed by itself.
/// </summary>
/// <param name="misreadAs">The wrong reading, if the user named it.</param>
/// <param name="language">The user's word on the language.</param>
internal sealed class LegacyMender(TextEncoding? misreadAs, string? language)
{
    // How much likelier a line must become, in bits: where all lines were garbled, and among clean ones.
    private const float InGarbledFile = -14;
    private const float AmongClean = 6;

    // How much likelier all the odd lines must become, if nobody asked.
    private const float Unasked = 30;
    private const float PerDoublingOfCleanLines = 5;

    private const int FewBytes = 24;
    private const float CommonBitsPerByte = 6;

    private readonly Respelling _respelling = new(misreadAs ?? TextEncoding.Get("windows-1252"));

    /// <summary>Whether a line is odd enough to ask the detector about it and its like.</summary>
    public bool IsSuspect(ReadOnlySpan<char> line, int fewestOdd = 2) =>
        (misreadAs is not null || OddWords.AreIn(line, fewestOdd)) && _respelling.Spell(line);

    /// <summary>Adds a line that <see cref="IsSuspect"/> has just been true of.</summary>
    public void AddTo(ByteBuffer sample)
    {
        sample.Append(_respelling.Bytes);
        sample.Append((byte)'\n');
    }

    /// <summary>The encoding of the suspect lines; null if they may as well be what they seem.</summary>
    public TextEncoding? Identify(ReadOnlySpan<byte> sample, int cleanLines)
    {
        float lead = misreadAs is null ? Unasked + (PerDoublingOfCleanLines * float.Log2(1 + cleanLines)) : 0;
        DetectionResult? likelier = Judge.OfMisread(sample, _respelling.Encoding, language, lead);
        if (misreadAs is not null || likelier?.Encoding is not { } encoding)
        {
            return likelier?.Encoding;
        }

        // Any few bytes are some ideographs; they must be common ones.
        string text = encoding.Codec.DecodeOrNull(sample) ?? "";
        float commonBits = CommonBitsPerByte * (sample.Length - 1);
        bool isCommon = sample.Length > FewBytes || Plausibility.LetterBits(text) < commonBits;
        return likelier.IsSure && isCommon && IsOfOtherScript(text) ? encoding : null;
    }

    public bool Mend(ReadOnlySpan<char> line, CharBuffer result, in LegacyHistory history)
    {
        if (history.Encoding is not { } encoding || !_respelling.Spell(line)
            || encoding.Codec.DecodeOrNull(_respelling.Bytes) is not { } text || line.SequenceEqual(text))
        {
            return false;
        }

        float needed = history.IsAllGarbled || misreadAs is not null ? InGarbledFile : AmongClean;
        bool isCjk = encoding.SingleBytes.IsEmpty;
        float bits = Plausibility.ShapeBits($"\n{text}\n", isCjk, new SeenSigns()) + Plausibility.LetterBits(text);
        result.Set(text);
        return !text.AsSpan().ContainsAnyInRange('\u0080', '\u009F')
            && ((history.IsAllGarbled && OddWords.AreIn(line)) || Plausibility.Bits($"\n{line}\n") - bits > needed);
    }

    private static bool IsOfOtherScript(ReadOnlySpan<char> text)
    {
        int latin = 0;
        int others = 0;
        foreach (char character in text)
        {
            Script script = character < 0x80 ? Script.None : Shape.Of(character).Script;
            latin += script == Script.Latin ? 1 : 0;
            others += script > Script.Latin ? 1 : 0;
        }

        return others > 4 * latin;
    }
}
