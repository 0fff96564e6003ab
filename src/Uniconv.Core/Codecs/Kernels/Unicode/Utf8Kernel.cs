using System.Numerics;
using System.Runtime.CompilerServices;
using System.Text;
using static Uniconv.Codecs.Kernels.Simd;

namespace Uniconv.Codecs.Kernels;

/// <summary>Validates and searches UTF-8, and counts its characters.</summary>
internal static unsafe class Utf8Kernel
{
    private static byte[] Rules => field ??= BuildRules();

    /// <summary>The length of a prefix of complete, valid characters, not always the longest.</summary>
    public static int Validate(ReadOnlySpan<byte> source)
    {
        if (!IsSupported || source.Length < 2 * Bytes)
        {
            return 0;
        }

        fixed (byte* start = source, rules = Rules)
        {
            Vector<byte> a = LoadRow(rules);
            Vector<byte> b = LoadRow(rules + 16);
            Vector<byte> c = LoadRow(rules + 32);

            // Each byte is checked with the three before it, so the first vector is checked in a padded copy.
            byte* padded = stackalloc byte[2 * Bytes];
            Vector<byte>.Zero.Store(padded);
            Vector.Load(start).Store(padded + Bytes);
            if (Errors(padded + Bytes, a, b, c) != Vector<byte>.Zero)
            {
                return 0;
            }

            byte* at = start + Bytes;
            for (byte* last = start + source.Length - (4 * Bytes); at <= last; at += 4 * Bytes)
            {
                // One branch for four vectors, because it is hard to predict in mixed text.
                Vector<byte> all = Vector.Load(at - 3) | Vector.Load(at) | Vector.Load(at + Bytes);
                if (IsAscii(all | Vector.Load(at + (2 * Bytes)) | Vector.Load(at + (3 * Bytes))))
                {
                    continue;
                }

                Vector<byte> errors = Errors(at, a, b, c) | Errors(at + Bytes, a, b, c);
                errors |= Errors(at + (2 * Bytes), a, b, c) | Errors(at + (3 * Bytes), a, b, c);
                if (errors != Vector<byte>.Zero)
                {
                    break;
                }
            }

            while (at <= start + source.Length - Bytes && Errors(at, a, b, c) == Vector<byte>.Zero)
            {
                at += Bytes;
            }

            return Utf8Text.StartBefore(source, (int)(at - start));
        }
    }

    public static int CountCharacters(ReadOnlySpan<byte> text) => text.Length - CountInRange(text, 0x80, 0xBF);

    public static int CountInRange(ReadOnlySpan<byte> bytes, byte first, byte last)
    {
        if (IsSupported && bytes.Length >= Bytes)
        {
            // Moving the range to the least signed values makes one comparison enough.
            var shift = new Vector<sbyte>((sbyte)(sbyte.MinValue - first));
            var most = new Vector<sbyte>((sbyte)(sbyte.MinValue + last - first));
            fixed (byte* start = bytes)
            {
                byte* end = start + bytes.Length - Bytes;
                byte* next = start;
                int outside = 0;
                for (; next < end; next += Bytes)
                {
                    outside += BitOperations.PopCount(Exceeding(next, shift, most));
                }

                // The last vector overlaps the one before it.
                outside += BitOperations.PopCount(Exceeding(end, shift, most) >> (int)(next - end));
                return bytes.Length - outside;
            }
        }

        int count = 0;
        foreach (byte value in bytes)
        {
            count += value >= first && value <= last ? 1 : 0;
        }

        return count;
    }

    /// <summary>Whether there is no control but white space, and if so whether all bytes are ASCII.</summary>
    public static bool IsPlain(ReadOnlySpan<byte> bytes, out bool isAscii)
    {
        if (!IsSupported || bytes.Length < 2 * Bytes)
        {
            isAscii = Ascii.IsValid(bytes);
            return !bytes.ContainsAnyInRange((byte)0, (byte)8) && !bytes.ContainsAnyInRange((byte)0x0E, (byte)0x1F);
        }

        // Looking up the low nibble of a control gives it back only if it is white space.
        ReadOnlySpan<byte> spaces = [1, 0, 0, 0, 0, 0, 0, 0, 0, 9, 10, 11, 12, 13, 0, 0];
        fixed (byte* start = bytes, spaceRow = spaces)
        {
            Vector<byte> row = LoadRow(spaceRow);
            Vector<byte> all = Vector<byte>.Zero;
            byte* last = start + bytes.Length - (2 * Bytes);
            for (byte* next = start; next < last + (2 * Bytes); next += 2 * Bytes)
            {
                // The last vectors overlap those before them.
                byte* at = next < last ? next : last;
                Vector<byte> first = Vector.Load(at);
                Vector<byte> second = Vector.Load(at + Bytes);
                all |= first | second;
                if (!IsAscii(Controls(first, row) | Controls(second, row)))
                {
                    isAscii = false;
                    return false;
                }
            }

            isAscii = IsAscii(all);
            return true;
        }
    }

    /// <summary>The index of the first byte that is ESC or not ASCII, or -1.</summary>
    public static int IndexOfHighOrEscape(ReadOnlySpan<byte> source)
    {
        int at = 0;
        fixed (byte* start = source)
        {
            var escape = new Vector<byte>(0x1B);
            for (; IsSupported && at <= source.Length - (2 * Bytes); at += 2 * Bytes)
            {
                Vector<byte> first = Vector.Load(start + at);
                Vector<byte> second = Vector.Load(start + at + Bytes);
                if (!IsAscii(first | second | Vector.Equals(first, escape) | Vector.Equals(second, escape)))
                {
                    break;
                }
            }
        }

        while (at < source.Length && source[at] is < 0x80 and not 0x1B)
        {
            at++;
        }

        return at < source.Length ? at : -1;
    }

    [MethodImpl(Inline)]
    private static Vector<byte> Controls(Vector<byte> values, Vector<byte> spaces) => Vector.AndNot(
        Vector.Equals(values & new Vector<byte>(0xE0), Vector<byte>.Zero),
        Vector.Equals(Lookup(spaces, values), values));

    [MethodImpl(Inline)]
    private static uint Exceeding(byte* at, Vector<sbyte> shift, Vector<sbyte> most) =>
        Mask(Vector.AsVectorByte(Vector.GreaterThan(Vector.Load((sbyte*)at) + shift, most)));

    // Keiser and Lemire's method: three nibbles of each pair of bytes are looked up, and the pair breaks a rule if that
    // rule's bit is set in all three results.
    [MethodImpl(Inline)]
    private static Vector<byte> Errors(
        byte* at, Vector<byte> byFirstHigh, Vector<byte> byFirstLow, Vector<byte> bySecondHigh)
    {
        Vector<byte> first = Vector.Load(at - 1);
        Vector<byte> broken = Lookup(byFirstHigh, HighNibbles(first))
            & Lookup(byFirstLow, first & new Vector<byte>(0x0F))
            & Lookup(bySecondHigh, HighNibbles(Vector.Load(at)));
        Vector<byte> isThirdOrFourth = Vector.SubtractSaturate(Vector.Load(at - 2), new Vector<byte>(0xE0 - 0x80))
            | Vector.SubtractSaturate(Vector.Load(at - 3), new Vector<byte>(0xF0 - 0x80));
        return broken ^ (isThirdOrFourth & new Vector<byte>(0x80));
    }

    [MethodImpl(Inline)]
    private static Vector<byte> HighNibbles(Vector<byte> bytes) =>
        Vector.AsVectorByte(Vector.AsVectorUInt16(bytes) >>> 4) & new Vector<byte>(0x0F);

    private static byte[] BuildRules()
    {
        const string Any = "0123456789ABCDEF";
        const string Continuation = "89AB";
        string[][] rules =
        [
            ["CDEF", Any, "01234567CDEF"], // A lead without its continuation.
            ["01234567", Any, Continuation], // A continuation after ASCII.
            ["C", "01", Continuation], // Overlong in two bytes.
            ["E", "0", "89"], // Overlong in three.
            ["E", "D", "AB"], // A surrogate.
            ["F", "056789ABCDEF", "8"], // Overlong in four, or past U+10FFFF.
            ["F", "456789ABCDEF", "9AB"], // Past U+10FFFF.
            [Continuation, Any, Continuation], // Valid only as a character's third or fourth byte.
        ];
        byte[] table = new byte[3 * 16];
        for (int rule = 0; rule < rules.Length; rule++)
        {
            for (int nibble = 0; nibble < 3; nibble++)
            {
                foreach (char digit in rules[rule][nibble])
                {
                    table[(16 * nibble) + Any.IndexOf(digit, StringComparison.Ordinal)] |= (byte)(1 << rule);
                }
            }
        }

        return table;
    }
}
