using Uniconv.Codecs.Kernels;
using Uniconv.Detection.Model;
using Uniconv.Detection.Statistics;
using static Uniconv.Detection.StructureLimits;

namespace Uniconv.Detection;

internal enum ContentKind
{
    Text,

    /// <summary>Text only if it reads as text in some encoding.</summary>
    Uncertain,
    Binary,
}

/// <summary>Tells binary data from text, by its control bytes if they suffice, and otherwise by reading it.</summary>
internal static class BinaryContent
{
    /// <summary>How many bytes are read with the text model, which is slow next to the other checks.</summary>
    public const int SampleLength = 512;

    /// <summary>A fast path: whether the input starts like compressed data, so the rest need not be read.</summary>
    public static bool IsPlainlyData(ReadOnlySpan<byte> head)
    {
        head = head[..Math.Min(head.Length, 4 * SampleLength)];
        return head.Length >= 2 * SampleLength && head.Contains((byte)0)
            && Utf8Kernel.CountInRange(head, 0x80, 0xFF) * 8 > head.Length
            && CountControlValues(head, occurrences: 3) >= ManyControlValues;
    }

    /// <summary>Another: whether <see cref="Classify"/> says binary whatever follows, up to the given length.</summary>
    public static bool IsSurelyBinary(in ControlTally start, long length) =>
        start.LongestNulRun >= LongNulRun && start.First.Line != start.Last.Line
        && length >= start.Length && start.Controls * BytesPerControlWithPadding > length;

    /// <param name="survey">What was seen of the input.</param>
    /// <param name="isUtf8">Valid UTF-8 is good evidence of text, so it takes more controls to overrule it.</param>
    public static ContentKind Classify(Survey survey, bool isUtf8)
    {
        ReadOnlySpan<byte> head = survey.Head;
        ControlTally tally = survey.Controls;
        bool isValid = survey.Utf8.Invalid == 0;
        if (isValid && tally is { Controls: 0, Nuls: 0 })
        {
            return ContentKind.Text;
        }

        // CR may be the only line end. It is counted in the head, and scaled to the whole input.
        long length = tally.Length - tally.PaddingNuls;
        long lines = Math.Max(tally.LineFeeds, head.Count((byte)'\r') * length / Math.Max(1, head.Length));
        bool hasLines = lines > 0 && lines * LongestAverageLine >= length;
        if (hasLines && HasOneJunkLine(survey, tally))
        {
            return ContentKind.Text;
        }

        // Padding and field separators belong to text, so they are left out of the counts.
        bool isPadded = hasLines && length >= ShortestBinary && tally.Controls * BytesPerControlWithPadding <= length
            && tally.Paddings <= FewPaddings + (lines / LinesPerPadding);
        long nuls = isPadded ? tally.Nuls - tally.PaddingNuls : tally.Nuls;
        long nulRun = isPadded ? Math.Min(1, nuls) : tally.LongestNulRun;
        long controls = HasFieldSeparators(tally, head) ? 0 : tally.Controls;
        if (nulRun >= LongNulRun || HasBinaryHeader(head))
        {
            return ContentKind.Binary;
        }

        // ANSI art uses the glyphs that DOS shows for control bytes.
        bool isArt = (head.Count("\e["u8) - 2) * BytesPerEscapeInArt > head.Length
            && (controls + nuls) * BytesPerJunkByte < length;
        bool hasWords = isUtf8 || lines > 1 || head.Count((byte)' ') * LongestAverageWord >= length;
        bool hasFewControls = nulRun <= 1 && (tally.Controls + nuls) * BytesPerStrayControl <= length;
        if (isArt || (hasLines && hasWords && hasFewControls))
        {
            return !isValid && HasRepeatedPixels(head) ? ContentKind.Binary : ContentKind.Text;
        }

        // Small integers are stored as a control byte beside NULs.
        bool hasIntegers = controls > 0 && nuls > 0;
        if (isUtf8)
        {
            bool hasManyIntegers = hasIntegers && (nulRun > 1 || controls * BytesPerNumberInUtf8 > length);
            bool isMostlyControls = controls >= 4 && controls * BytesPerControlInUtf8 > length;
            bool isMostlyNuls = nulRun > 2 && nuls * 3 > tally.Length;
            return hasManyIntegers || isMostlyControls || isMostlyNuls ? ContentKind.Binary : ContentKind.Text;
        }

        bool hasManyControls = controls > 1 && controls * BytesPerRareByte > length;
        if (hasIntegers || nulRun > 1 || hasManyControls)
        {
            return ContentKind.Binary;
        }

        // Grey pixels can be nearly all ASCII too, but then they have no white space or punctuation.
        bool isNearlyAscii = controls == 0 && survey.Utf8.HighBytes * BytesPerRareByte < length
            && head.ContainsAnyInRange((byte)'\t', (byte)'/');
        bool isTooShortToRead = length < ShortestBinary && !IsTable(head);
        return isNearlyAscii || isTooShortToRead ? ContentKind.Text : ContentKind.Uncertain;
    }

    /// <summary>Whether the start of an input reads as text in an encoding.</summary>
    public static bool ReadsAsText(Survey survey, Candidate candidate)
    {
        ReadOnlySpan<byte> sample = survey.Head[..Math.Min(survey.Head.Length, SampleLength)];

        // A list of a code page's characters is text, though it is sorted like a table.
        if (IsAscending(sample, first: 0, stride: 1))
        {
            return true;
        }

        if (IsTable(sample) || HasRepeatedPixels(survey.Head))
        {
            return false;
        }

        // The model knows tabs and line feeds as separators, but not NUL or other controls.
        Span<char> text = stackalloc char[sample.Length];
        text = text[..candidate.Decode(sample.TrimEnd("\r\n"u8), text)];
        text.Replace('\0', '\n');
        if (HasFieldSeparators(survey.Controls, survey.Head))
        {
            foreach (ref char character in text)
            {
                character = ControlTally.IsControl(character) ? '\t' : character;
            }
        }

        return TextModel.BitsOf(text) <= (MostBitsPerByte * sample.Length) + AllowanceBits;
    }

    /// <summary>Whether most bytes equal those of the previous RGB or RGBA pixel.</summary>
    public static bool HasRepeatedPixels(ReadOnlySpan<byte> head)
    {
        // Text repeats too, in rules and indentation. It has lines, which are longer than two pixels.
        int lines = head.Count((byte)'\n');
        if (head.Length < ShortestBinary || (lines > 0 && lines * 8 < head.Length))
        {
            return false;
        }

        for (int size = 3; size <= 4; size++)
        {
            int repeated = 0;
            for (int at = size; at < head.Length; at++)
            {
                bool isIndentation = IsBlank(head[at]) && IsBlank(head[at - 1]);
                repeated += head[at] == head[at - size] && !isIndentation ? 1 : 0;
            }

            // A single repeated character is a rule. An image has a second colour.
            int compared = head.Length - size;
            if (repeated * 100 >= RepeatedPercent * compared && compared - repeated >= 3)
            {
                return true;
            }
        }

        return false;
    }

    // A binary format has its controls in a header or at the end. A log has text before and after its junk.
    private static bool HasOneJunkLine(Survey survey, ControlTally tally)
    {
        bool isInOneLine = tally.Nuls > 0 && tally.First.Line == tally.Last.Line;
        long junkLength = tally.Last.Offset - tally.First.Offset;
        ReadOnlySpan<byte> before = survey.Head[..(int)Math.Min(tally.First.Offset, survey.Head.Length)];
        bool followsText = before.ContainsAny((byte)' ', (byte)'\n') && junkLength * BytesPerJunkByte < tally.Length;
        bool precedesText = tally.LineFeeds > tally.Last.Line + 1 && tally.Length - tally.Last.Offset > junkLength;
        return isInOneLine && precedesText && (followsText || survey.FollowsAscii);
    }

    // A format has only a few separators: US and RS, SOH in FIX, SOH to ETX in Hive. In 16-bit numbers every other
    // byte may be the same control, which is more than fields have.
    private static bool HasFieldSeparators(ControlTally tally, ReadOnlySpan<byte> head)
    {
        int separators = Utf8Kernel.CountInRange(head, 1, 6) + Utf8Kernel.CountInRange(head, 0x0E, 0x1F);
        return tally.Nuls == 0 && separators > 0 && separators * 100 <= MostSeparatorPercent * head.Length
            && CountControlValues(head, occurrences: 1) <= MostSeparators;
    }

    // Most headers hold small integers, which are NULs beside other controls.
    private static bool HasBinaryHeader(ReadOnlySpan<byte> head)
    {
        head = head[..Math.Min(head.Length, HeaderLength)];
        head = head.IndexOf("\e["u8) is >= 0 and int art ? head[..art] : head;
        bool hasControl = head.ContainsAnyInRange((byte)1, (byte)6) || head.ContainsAnyInRange((byte)0x0E, (byte)0x19);
        return hasControl && head.Count((byte)0) >= 2;
    }

    // The number of different controls, other than NUL, that occur at least so many times.
    private static int CountControlValues(ReadOnlySpan<byte> bytes, int occurrences)
    {
        int values = 0;
        for (byte value = 1; value < ' '; value++)
        {
            values += ControlTally.IsControl(value) && bytes.Count(value) >= occurrences ? 1 : 0;
        }

        return values;
    }

    // A table that maps bytes has pairs, which are sorted by one of their members.
    private static bool IsTable(ReadOnlySpan<byte> bytes) =>
        bytes.Length >= ShortestTable
        && (IsAscending(bytes, first: 0, stride: 2) || IsAscending(bytes, first: 1, stride: 2));

    private static bool IsAscending(ReadOnlySpan<byte> bytes, int first, int stride)
    {
        int rises = 0;
        for (int at = first + stride; at < bytes.Length; at += stride)
        {
            rises += bytes[at] > bytes[at - stride] ? 1 : 0;
        }

        return rises * stride * 100 > SortedPercent * bytes.Length;
    }

    // A0 is the no-break space of the Windows and ISO-8859 code pages.
    private static bool IsBlank(byte value) => value is (byte)' ' or (>= (byte)'\t' and <= (byte)'\r') or 0xA0;
}
