using System.Globalization;
using System.Runtime.CompilerServices;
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
    // Stands for the cost of a character that depends on the block of the one before it.
    private const float ByBlock = 1;

    public static TextEncoding LittleEndian => field ??= TextEncoding.Get("utf-16le");

    public static TextEncoding BigEndian => field ??= TextEncoding.Get("utf-16be");

    private static TextEncoding[] Forms =>
        field ??= [LittleEndian, BigEndian, TextEncoding.Get("utf-32le"), TextEncoding.Get("utf-32be")];

    // The costs up to U+FFFF in eighths of a bit, once they are known. Looking one up takes far longer.
    private static ushort[] KnownEighths => field ??= new ushort[char.MaxValue + 1];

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

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static float OwnBits(int codePoint)
    {
        if (codePoint > char.MaxValue)
        {
            return LookUp(codePoint);
        }

        ref ushort eighths = ref KnownEighths[codePoint];
        return (eighths == 0 ? eighths = (ushort)(8 * LookUp(codePoint)) : eighths) / 8f;
    }

    private static float LookUp(int codePoint)
    {
        // Emoji may be newer than the tables of .NET.
        UnicodeCategory category = Rune.GetUnicodeCategory(new Rune(codePoint));
        if (category == UnicodeCategory.OtherNotAssigned && codePoint >> 12 != 0x1F)
        {
            return ImpossibleBits;
        }

        if (category is UnicodeCategory.Control or UnicodeCategory.PrivateUse)
        {
            return RareBits;
        }

        // Ideographs and Hangul span many blocks, so each costs what its frequency says.
        if (codePoint is >= 0x3100 and < 0xFB00)
        {
            float bits = LetterModel.BitsOf((char)codePoint);
            return bits < RareLetterBits ? bits : RareBits;
        }

        return ByBlock;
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

        private static float[] ByteBits => field ??= [.. Enumerable.Range(0, 256).Select(BitsOfByte)];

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
            float[] byteBits = ByteBits;
            foreach (byte value in bytes)
            {
                Gain += byteBits[value];
            }

            Count++;
            Faults += bits == ImpossibleBits ? 1 : 0;
            Oddities += codePoint != 0 && bits is UnusualBits or >= RareBits ? 1 : 0;
            HasPadding |= codePoint == 0 && _previous == 0;
            _blanks += IsBlank(codePoint) ? 1 : 0;
            _previous = codePoint;
        }

        private static float BitsOfByte(int value) => value switch
        {
            0 => NulByteBits,
            >= 0x80 => HighByteBits,
            _ => ControlTally.IsControl(value) ? UnusualBits : PrintableBits(value),
        };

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

            float bits = OwnBits(codePoint);
            if (bits != ByBlock)
            {
                return bits;
            }

            // A run of 8-bit white space, or of the blank cells of a saved screen, reads as a repeated character.
            bool isRun = codePoint == _previous && codePoint < 0x2100
                && (IsBlank(codePoint & 0xFF) || codePoint is > 0x2000 and < 0x2010);
            if (isRun)
            {
                return RareBits;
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
