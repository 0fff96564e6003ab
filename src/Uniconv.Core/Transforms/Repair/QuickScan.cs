using System.Runtime.CompilerServices;
using System.Text;
using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Transforms;

/// <summary>The test that most lines of a clean file end at: no start of a sequence, no control, no odd word.</summary>
internal static class QuickScan
{
    private const int LongestOddWord = 64;

    /// <summary>Where UTF-8 text first fails it, or -1.</summary>
    /// <param name="text">The text.</param>
    /// <param name="pages">The pages as which it may have been misread.</param>
    /// <param name="fewestOdd">How many accents an odd word needs.</param>
    /// <param name="sound">If given, its words may start a sequence.</param>
    public static int IndexOfSuspect(
        ReadOnlySpan<byte> text, MisreadPages pages, int fewestOdd, SoundWords? sound = null)
    {
        int weighedUpTo = 0;
        int at = 0;
        while ((at = AccentKernel.NextPastPlainLetters(text, at)) < text.Length)
        {
            int start = at;
            int neighbours = 0;
            bool isWestern = true;
            bool followsLetter = false;
            for (bool goesOn = true; goesOn; neighbours++)
            {
                int character = Utf8Text.Read(text, at, out int length);
                at += length;
                bool isControlOrBom = character is < 0xA0 or Utf8Text.ByteOrderMark;
                uint starting = followsLetter ? 0 : PagesStarting(character, text[at..], pages);
                if (isControlOrBom || (starting != 0 && sound?.Has(text, start, starting) != true))
                {
                    return start;
                }

                bool touchesAsciiLetter = neighbours == 0 && character >= 0x3000 && TouchesAsciiLetter(text, start, at);
                if (neighbours == 0 && MisreadCjk.MayStartWith(character, touchesAsciiLetter))
                {
                    return start;
                }

                // A word is garbled from its start or not at all.
                goesOn = at < text.Length && text[at] >= 0x80;
                followsLetter = followsLetter || (goesOn && IsLetter(character));
                isWestern &= character <= 0xFF | pages.IsWesternSign(character);
            }

            // Half of a CJK character may be ASCII; but after a small letter, as in été, it is just a word.
            bool isSmallLetter = text[..at] is [.., 0xC3, >= 0xA0];
            neighbours += !isSmallLetter && text[at..] is [>= (byte)'@', >= 0x80, ..] ? 1 : 0;
            bool mayBeOdd = neighbours > 1 && isWestern && at > weighedUpTo;
            if (mayBeOdd && IsInOddWord(text, at, fewestOdd, out weighedUpTo))
            {
                return start;
            }
        }

        return -1;
    }

    private static bool TouchesAsciiLetter(ReadOnlySpan<byte> text, int start, int end) =>
        (start > 0 && char.IsAsciiLetter((char)text[start - 1]))
        || (end < text.Length && char.IsAsciiLetter((char)text[end]));

    // Common Cyrillic comes first because it needs no lookup.
    private static bool IsLetter(int character) => character switch
    {
        >= 'Ѐ' and <= 'џ' => true,
        (>= 'À' and < '\u2000') or (>= '\u2100' and <= char.MaxValue) => char.IsLetter((char)character),
        _ => false,
    };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static uint PagesStarting(int character, ReadOnlySpan<byte> rest, MisreadPages pages)
    {
        if (rest.IsEmpty)
        {
            return 0;
        }

        int second = Utf8Text.Read(rest, 0, out int length);
        int third = length < rest.Length ? Utf8Text.Read(rest, length, out _) : 0;
        return pages.Starting(character, second, third);
    }

    private static bool IsInOddWord(ReadOnlySpan<byte> line, int place, int fewest, out int end)
    {
        (int start, end) = OddWords.WordAround(line, place);
        Span<char> word = stackalloc char[LongestOddWord];
        bool isShort = Encoding.UTF8.TryGetChars(line[start..end], word, out int length);

        // Legacy text is looked for only in lines of windows-1252, which has no Greek or Cyrillic.
        bool mayBeWestern = !line[start..end].ContainsAnyInRange((byte)0xCD, (byte)0xDF);
        return mayBeWestern && (!isShort || OddWords.AreIn(word[..length], fewest));
    }
}
