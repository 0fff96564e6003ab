using System.Runtime.CompilerServices;
using System.Text;
using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Transforms;

/// <summary>The test that most lines of a clean file end at: no start of a sequence, no control, no odd word.</summary>
internal static class QuickScan
{
    private const int LongestOddWord = 64;

    public static bool MayBeGarbled(ReadOnlySpan<byte> line, MisreadPages pages, in LegacyHistory legacy)
    {
        bool isWestern = true;
        bool hasOddWord = false;
        int weighedUpTo = 0;
        int at = 0;
        while ((at = AccentKernel.NextPastLoneLetters(line, at)) < line.Length)
        {
            int neighbours = 0;
            bool followsLetter = false;
            for (; at < line.Length && line[at] >= 0x80; neighbours++)
            {
                int character = Utf8Text.Read(line, at, out int length);
                at += length;
                bool isControlOrBom = character is < 0xA0 or Utf8Text.ByteOrderMark;
                if (isControlOrBom || (!followsLetter && MayStartSequence(character, line[at..], pages)))
                {
                    return true;
                }

                // A word is garbled from its start or not at all.
                bool goesOn = at < line.Length && line[at] >= 0x80;
                followsLetter |= !followsLetter && goesOn && character <= char.MaxValue && char.IsLetter((char)character);
                isWestern &= character <= 0xFF || pages.IsWesternSign(character);
            }

            // Half of a CJK character may be ASCII; but after a small letter, as in été, it is just a word.
            bool isSmallLetter = line[..at] is [.., 0xC3, >= 0xA0];
            neighbours += !isSmallLetter && line[at..] is [>= (byte)'@', >= 0x80, ..] ? 1 : 0;
            if (neighbours > 1 && isWestern && !hasOddWord && at > weighedUpTo)
            {
                hasOddWord = IsInOddWord(line, at, legacy.FewestOdd, out weighedUpTo);
            }
        }

        // Once some lines were legacy text, any Western one may be.
        return isWestern && (legacy.Encoding is not null || hasOddWord);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool MayStartSequence(int character, ReadOnlySpan<byte> rest, MisreadPages pages)
    {
        if (rest.IsEmpty)
        {
            return false;
        }

        int second = Utf8Text.Read(rest, 0, out int length);
        int third = length < rest.Length ? Utf8Text.Read(rest, length, out _) : 0;
        return pages.Starting(character, second, third) != 0;
    }

    private static bool IsInOddWord(ReadOnlySpan<byte> line, int place, int fewest, out int end)
    {
        int start = place;
        while (start > 0 && !OddWords.EndsWord(line[start - 1]))
        {
            start--;
        }

        end = place;
        while (end < line.Length && !OddWords.EndsWord(line[end]))
        {
            end++;
        }

        Span<char> word = stackalloc char[LongestOddWord];
        bool isShort = Encoding.UTF8.TryGetChars(line[start..end], word, out int length);
        return !isShort || OddWords.AreIn(word[..length], fewest);
    }
}
