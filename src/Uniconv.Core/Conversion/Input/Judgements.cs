using System.Text;
using Uniconv.Detection;

namespace Uniconv.Conversion;

/// <summary>Adds to the result of detection the facts that some edits depend on.</summary>
internal static class Judgements
{
    public static Judgement Of(Survey survey, ConversionOptions options)
    {
        DetectionResult detected = Judge.Of(survey, options);
        bool needsDeclared = options.DependsOnDeclaration && detected.Encoding == TextEncoding.Ascii;
        return new(detected)
        {
            IsPartial = !survey.IsComplete,
            RepeatsBom = survey.Head.StartsWith("\uFEFF\uFEFF"u8),
            Declared = needsDeclared ? DeclaredIn(survey) : null,
            PossibleUtf16 = options.Newline is { } newline ? Utf16AtRisk(survey, newline) : null,
        };
    }

    private static TextEncoding? DeclaredIn(Survey survey) =>
        survey.Legacy.Declared.Found.Select(found => found.Encoding)
            .FirstOrDefault(found => found is { SharesAscii: true });

    // A few CJK characters in UTF-16 are too little for detection, yet they often contain the bytes 0D and 0A.
    private static TextEncoding? Utf16AtRisk(Survey survey, Newline newline)
    {
        ReadOnlySpan<byte> bytes = survey.Head;
        bool isAllInHead = survey.IsComplete && bytes.Length < Survey.HeadLength;
        if (!isAllInHead || bytes.Length % 2 != 0)
        {
            return null;
        }

        bool wouldChange = bytes.Contains((byte)'\r') || (newline != Newline.Lf && bytes.Contains((byte)'\n'));
        if (!wouldChange)
        {
            return null;
        }

        if (MayBeCjk(bytes, WideText.LittleEndian))
        {
            return WideText.LittleEndian;
        }

        return MayBeCjk(bytes, WideText.BigEndian) ? WideText.BigEndian : null;
    }

    private static bool MayBeCjk(ReadOnlySpan<byte> bytes, TextEncoding form)
    {
        int high = form == WideText.BigEndian ? 0 : 1;
        bool hasWideLineEnd = false;
        for (int at = 0; at < bytes.Length; at += 2)
        {
            char unit = (char)((bytes[at + high] << 8) | bytes[at + 1 - high]);
            if (!IsOfCjkText(unit))
            {
                return false;
            }

            hasWideLineEnd |= unit is '\r' or '\n';
        }

        // Most pairs of ASCII letters are ideographs too, so without a wide line end they must be common ones.
        return hasWideLineEnd || (!Ascii.IsValid(bytes) && WideText.GainOfLine(bytes, form) > 0);
    }

    // ASCII, CJK punctuation and kana, ideographs, Hangul, and full-width forms.
    private static bool IsOfCjkText(char unit) => unit is '\t' or '\n' or '\r' or (>= ' ' and <= '~')
        or (>= '\u3000' and <= '\u30FF') or (>= '\u4E00' and <= '\u9FFF')
        or (>= '\uAC00' and <= '\uD7A3') or (>= '\uFF01' and <= '\uFF9F');
}
