using System.Globalization;
using System.Text;
using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;
using Uniconv.Detection.Model;
using static Uniconv.Detection.StructureLimits;

namespace Uniconv.Detection;

/// <summary>
/// Recognizes UTF-16 and UTF-32 without a BOM. It estimates the cost of the input in bits, once as characters and once
/// as bytes; the difference is the gain. The estimate is rougher than <see cref="TextModel"/>, but faster, and it
/// suits every script: text stays in one Unicode block for a while.
/// </summary>
internal static class WideText
{
    private const int FirstIdeograph = 0x3100;
    private const int AfterIdeographs = 0xFB00;

    public static TextEncoding LittleEndian => field ??= TextEncoding.Get("utf-16le");

    public static TextEncoding BigEndian => field ??= TextEncoding.Get("utf-16be");

    private static TextEncoding[] Forms =>
        field ??= [LittleEndian, BigEndian, TextEncoding.Get("utf-32le"), TextEncoding.Get("utf-32be")];

    // In eighths of a bit, once they are known. Looking one up in the model takes far longer.
    private static byte[] KnownIdeographs => field ??= new byte[AfterIdeographs - FirstIdeograph];

    /// <summary>The form in which the start of an input is text, if there is one.</summary>
    public static TextEncoding? Find(ReadOnlySpan<byte> head)
    {
        TextEncoding? best = null;
        float bestGain = WideGain;
        foreach (TextEncoding form in Forms)
        {
            // Every character of UTF-32 contains a zero byte.
            if (form.Family == "utf32" && !head.Contains((byte)0))
            {
                break;
            }

            if (form.Family != "utf32" && HasTooManyFaults(head, form))
            {
                continue;
            }

            Tally tally = Read(head, form, stopsAtPadding: true);
            if (tally.Gain > bestGain && tally.MayBeText && (tally.HasWords || ReadsAsText(head, form)))
            {
                best = form;
                bestGain = tally.Gain;
            }
        }

        return best;
    }

    /// <summary>The byte order of plain UTF-16 or UTF-32: little-endian, unless big is clearly better.</summary>
    public static TextEncoding ByteOrderOf(ReadOnlySpan<byte> head, TextEncoding open)
    {
        TextEncoding little = open.AsWritten;
        TextEncoding big = TextEncoding.Get(open.Name + "be");
        return GainOfLine(head, big) > GainOfLine(head, little) + BigEndianLead ? big : little;
    }

    /// <summary>How many bits fewer the bytes cost as characters of this form.</summary>
    public static float GainOfLine(ReadOnlySpan<byte> line, TextEncoding form) => Read(line, form).Gain;

    /// <summary>Whether so many characters are impossible in text that a BOM before them must be chance.</summary>
    public static bool IsData(ReadOnlySpan<byte> head, TextEncoding form)
    {
        Tally tally = Read(head, form);
        return tally.Count >= ShortestBinary && tally.Faults * CharactersPerOddity > tally.Count;
    }

    /// <summary>Reads the bytes in a form, until they end or are clearly not in it.</summary>
    public static Tally Read(ReadOnlySpan<byte> bytes, TextEncoding form, bool stopsAtPadding = false)
    {
        bool isWhole = bytes.Length <= Survey.HeadLength;
        bytes = bytes[..Math.Min(bytes.Length, Survey.HeadLength)];
        Codec codec = form.Codec;
        CodecState state = default;
        var tally = new Tally();
        while (!bytes.IsEmpty && tally.Gain > -HopelessLoss && !(stopsAtPadding && tally.HasPadding))
        {
            Unit unit = codec.ReadUnit(bytes, isWhole, ref state);
            if (unit.Length == 0)
            {
                break;
            }

            tally.Add(unit.Value, bytes[..unit.Length], isLast: unit.Length == bytes.Length);
            bytes = bytes[unit.Length..];
        }

        return tally;
    }

    private static float IdeographBits(int codePoint)
    {
        ref byte eighths = ref KnownIdeographs[codePoint - FirstIdeograph];
        if (eighths == 0)
        {
            float bits = LetterModel.BitsOf((char)codePoint);
            eighths = (byte)(8 * (bits < RareLetterBits ? bits : RareBits));
        }

        return eighths / 8f;
    }

    // A fast path for compressed data, in which one unit in 32 is a surrogate, and hardly any has its other half.
    private static bool HasTooManyFaults(ReadOnlySpan<byte> head, TextEncoding form)
    {
        head = head[..Math.Min(head.Length, Survey.HeadLength)];
        int faults = WatchKernel.CountLoneSurrogates(head, isBigEndian: form == BigEndian);
        return (faults - 0.5f) * CharactersPerFault > (head.Length + 1) / 2;
    }

    // Without spaces or line ends, the letters alone must show that it is text, and not pixels or samples.
    private static bool ReadsAsText(ReadOnlySpan<byte> head, TextEncoding form)
    {
        ReadOnlySpan<byte> sample = head[..Math.Min(head.Length, BinaryContent.SampleLength)];
        string text = form.Codec.DecodeOrNull(sample, isFinalBlock: false)?.Trim('\0') ?? "";
        float allowed = AllowanceBits;
        foreach (char character in text)
        {
            allowed += character < 0x1000 ? MostBitsPerLetter : MostBitsPerIdeograph;
        }

        return text.Length > 0 && TextModel.BitsOf(text) <= allowed
            && (form.Family == "utf32" || !BinaryContent.HasRepeatedPixels(head));
    }

    /// <summary>The result of reading bytes in one form.</summary>
    internal struct Tally()
    {
        private int _block;
        private int _previous = -1;
        private int _blanks;

        public float Gain { get; private set; }

        /// <summary>The number of characters.</summary>
        public int Count { get; private set; }

        /// <summary>The characters that are invalid, unassigned or controls.</summary>
        public int Faults { get; private set; }

        /// <summary>The faults, the rare characters, and those that start another Unicode block.</summary>
        public int Oddities { get; private set; }

        /// <summary>Whether two NUL characters are adjacent.</summary>
        public bool HasPadding { get; private set; }

        /// <summary>The share of faults is rounded, so that one does not rule out a short text.</summary>
        public readonly bool MayBeText => !HasPadding && (Faults - 0.5f) * CharactersPerFault <= Count;

        public readonly bool HasWords => _blanks * LongestWideWord >= Count && Oddities * CharactersPerOddity <= Count;

        public void Add(int codePoint, ReadOnlySpan<byte> bytes, bool isLast)
        {
            // Text may be cut off inside its last character. Invalid bytes elsewhere suggest another encoding.
            float invalidBits = isLast && Count > 0 ? RareBits : ImpossibleBits;
            float bits = codePoint < 0 ? invalidBits : CharacterBits(codePoint);
            Gain -= bits;
            foreach (byte value in bytes)
            {
                Gain += value switch
                {
                    0 => NulByteBits,
                    >= 0x80 => HighByteBits,
                    _ => ControlTally.IsControl(value) ? UnusualBits : PrintableBits(value),
                };
            }

            Count++;
            Faults += bits == ImpossibleBits ? 1 : 0;
            Oddities += codePoint != 0 && bits is UnusualBits or >= RareBits ? 1 : 0;
            HasPadding |= codePoint == 0 && _previous == 0;
            _blanks += IsBlank(codePoint) ? 1 : 0;
            _previous = codePoint;
        }

        private static bool IsBlank(int value) => value is ' ' or '\n' or '\r' or '\t';

        private static float PrintableBits(int value) => IsBlank(value) ? BlankBits : AsciiBits;

        private float CharacterBits(int codePoint)
        {
            // A single NUL may separate names.
            if (codePoint < 0x80)
            {
                float controlBits = codePoint == 0 ? UnusualBits : ImpossibleBits;
                return ControlTally.IsControl(codePoint) ? controlBits : PrintableBits(codePoint);
            }

            // Emoji may be newer than the tables of .NET.
            UnicodeCategory category = Rune.GetUnicodeCategory(new Rune(codePoint));
            if (category == UnicodeCategory.OtherNotAssigned && codePoint >> 12 != 0x1F)
            {
                return ImpossibleBits;
            }

            // A run of 8-bit white space, or of the blank cells of a saved screen, reads as a repeated character.
            bool isRun = codePoint == _previous && codePoint < 0x2100
                && (IsBlank(codePoint & 0xFF) || codePoint is > 0x2000 and < 0x2010);
            if (isRun || category is UnicodeCategory.Control or UnicodeCategory.PrivateUse)
            {
                return RareBits;
            }

            // Ideographs and Hangul span many blocks, so each costs what its frequency says.
            if (codePoint is >= FirstIdeograph and < AfterIdeographs)
            {
                return IdeographBits(codePoint);
            }

            return codePoint == 0xFEFF ? 0 : BlockBits(codePoint);
        }

        private float BlockBits(int codePoint)
        {
            int previous = _block;
            _block = codePoint >> 8;
            bool isLatin = codePoint < 0x250 || _block == 0x1E;
            if (_block == previous && !isLatin)
            {
                return SameBlockBits;
            }

            // Punctuation, kana and full-width forms stand among the letters of other blocks.
            return isLatin || _block is 0x20 or 0x30 or 0xFF ? CommonBits : UnusualBits;
        }
    }
}
