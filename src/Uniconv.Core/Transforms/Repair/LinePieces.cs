using System.Text;
using Uniconv.Codecs;

namespace Uniconv.Transforms;

/// <summary>
/// Cuts text into lines, and a long line into pieces from its start, so that they do not depend on the reads.
/// </summary>
internal static class LinePieces
{
    public const int Longest = 32 * 1024;

    /// <summary>The length of the piece that the text starts with.</summary>
    public static int FirstLength(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> most = text[..Math.Min(text.Length, Longest)];
        if (most.IndexOf((byte)'\n') is >= 0 and int lineFeed)
        {
            return lineFeed + 1;
        }

        if (text.Length <= Longest)
        {
            return text.Length;
        }

        // These stand in no escape and no misread character, and every other stage can cut there too.
        if (most[1..].LastIndexOfAny(",.\""u8) is >= 0 and int stop)
        {
            return stop + 1;
        }

        if (most[1..].LastIndexOfAnyInRange((byte)'!', (byte)'~') is >= 0 and int ascii)
        {
            return ascii + 1;
        }

        return CutBetweenCharacters(text);
    }

    /// <summary>The length of the whole pieces at the start of a text, up to a limit.</summary>
    public static int WholeLength(ReadOnlySpan<byte> text, int limit)
    {
        int cut = text[..limit].LastIndexOf((byte)'\n') + 1;
        while (text.Length - cut > Longest && FirstLength(text[cut..]) is int length && cut + length <= limit)
        {
            cut += length;
        }

        return cut;
    }

    private static int CutBetweenCharacters(ReadOnlySpan<byte> text)
    {
        const int Tries = 8;
        const uint WesternPages = 0b11;
        MisreadPages pages = MisreadPages.With(null);
        int cut = Utf8Text.StartBefore(text, Longest + 1);
        for (int tried = 0; tried < Tries; tried++)
        {
            int next = Utf8Text.Read(text, cut, out _);
            bool isMark = !Normalizer.For(NormalizationForm.FormC).StartsCluster(next);
            if (!isMark && (pages.Continuing(next) & WesternPages) == 0)
            {
                break;
            }

            cut = Utf8Text.StartBefore(text, cut);
        }

        return cut;
    }
}
