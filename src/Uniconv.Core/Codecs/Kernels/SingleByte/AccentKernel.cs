using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Uniconv.Codecs.Kernels.Simd;

namespace Uniconv.Codecs.Kernels;

/// <summary>Fast searches in text that is ASCII apart from occasional accented letters.</summary>
internal static unsafe class AccentKernel
{
    /// <summary>Counts the complete lines that contain a non-ASCII byte.</summary>
    public static int CountOtherLines(ReadOnlySpan<byte> text)
    {
        int lines = 0;
        ulong lineHasOther = 0;
        int at = 0;
        for (; IsSupported && at <= text.Length - Bytes; at += Bytes)
        {
            var bytes = new Vector<byte>(text[at..]);
            ulong lineFeeds = Mask(Vector.Equals(bytes, new Vector<byte>((byte)'\n')));

            // In this addition, a non-ASCII byte starts a carry that runs to its line's LF or into the next vector.
            ulong carried = (~lineFeeds & ((1ul << Bytes) - 1)) + (Mask(bytes) | lineHasOther);
            lines += BitOperations.PopCount(carried & lineFeeds);
            lineHasOther = carried >> Bytes;
        }

        foreach (byte value in text[at..])
        {
            lines += value == '\n' ? (int)lineHasOther : 0;
            lineHasOther = value == '\n' ? 0 : lineHasOther | (uint)(value >> 7);
        }

        return lines;
    }

    /// <summary>
    /// Like <see cref="NextOther"/> for UTF-8, but it may skip isolated letters, which cannot be garbled text. These
    /// are letters from à to ÿ followed by ASCII, unless that could replace a lost byte: a question mark, or a space
    /// followed by a space, a question mark or a non-ASCII byte. It may skip most Cyrillic words too.
    /// </summary>
    [MethodImpl(Inline)]
    public static int NextPastPlainLetters(ReadOnlySpan<byte> text, int at)
    {
        // Lines are short, so the last vector overlaps the previous one instead of leaving a tail to the scalar loop.
        int last = text.Length - Bytes - 3;
        fixed (byte* bytes = text)
        {
            while (IsSupported && last >= 0 && at < last + Bytes)
            {
                int start = Math.Min(at, last);
                uint others = StartsOfOthers(bytes + start);
                if (others != 0 && start >= 2 && start <= last - 5)
                {
                    others &= ~PlainCyrillic(bytes + start);
                }

                if (others >> (at - start) is not 0 and uint ahead)
                {
                    return at + BitOperations.TrailingZeroCount(ahead);
                }

                at = start + Bytes;
            }
        }

        while (at < text.Length && text[at] < 0xC0)
        {
            at++;
        }

        return at;
    }

    /// <summary>Copies the leading ASCII, and returns its length. It may overwrite the rest of the room.</summary>
    [MethodImpl(Inline)]
    public static int CopyAscii(ReadOnlySpan<byte> text, Span<byte> room)
    {
        int length = Math.Min(text.Length, room.Length);
        int at = 0;
        fixed (byte* from = text, to = room)
        {
            // The last vector overlaps the one before it.
            while (IsSupported && length >= Bytes && at < length)
            {
                int start = Math.Min(at, length - Bytes);
                Vector<byte> bytes = Vector.Load(from + start);
                bytes.Store(to + start);
                if (Mask(bytes) is not 0 and uint high)
                {
                    return start + BitOperations.TrailingZeroCount(high);
                }

                at = start + Bytes;
            }

            for (; at < length && from[at] < 0x80; at++)
            {
                to[at] = from[at];
            }
        }

        return at;
    }

    /// <summary>The index of the first non-ASCII character at or after a position, or the text's length.</summary>
    [MethodImpl(Inline)]
    public static int NextOther(ReadOnlySpan<char> text, int at)
    {
        ReadOnlySpan<ushort> units = MemoryMarshal.Cast<char, ushort>(text);
        int last = units.Length - Units;
        while (IsSupported && last >= 0 && at < units.Length)
        {
            int start = Math.Min(at, last);
            Vector<ushort> isOther = Vector.GreaterThan(new Vector<ushort>(units[start..]), new Vector<ushort>(0x7F));
            if (Mask(Vector.AsVectorByte(isOther)) >> (2 * (at - start)) is not 0 and uint found)
            {
                return at + (BitOperations.TrailingZeroCount(found) / 2);
            }

            at = start + Units;
        }

        while (at < text.Length && text[at] < 0x80)
        {
            at++;
        }

        return at;
    }

    // One bit for each Cyrillic letter in a word that spells no UTF-8 in any code page. Letters from А to я continue a
    // sequence only in cp866, where those from р on lead three bytes, and those before р follow. Reads two bytes before
    // the vector and eight past it.
    [MethodImpl(Inline)]
    private static uint PlainCyrillic(byte* at)
    {
        var lead = new Vector<byte>(0xD1);
        Vector<byte> isCyrillic = Vector.Equals(Vector.Load(at) | Vector<byte>.One, lead);
        if (isCyrillic == Vector<byte>.Zero)
        {
            return 0;
        }

        Vector<byte> followsCyrillic = Vector.Equals(Vector.Load(at - 2) | Vector<byte>.One, lead);
        Vector<byte> secondIsEarly = IsEarlyLetter(at + 2);
        Vector<byte> secondIsBasic = secondIsEarly | IsLateLetter(at + 2);

        // A sequence needs a third character, and a letter that is left over after it shows the word to be sound.
        Vector<byte> third = Vector.Load(at + 4);
        Vector<byte> mayBeThird = (third & ~IsLateLetter(at + 4)) | Vector.Equals(third, new Vector<byte>((byte)'?'));
        Vector<byte> maySpell = secondIsEarly & mayBeThird & ~(IsEarlyLetter(at + 4) & IsEarlyLetter(at + 6));
        Vector<byte> startsPlainWord = secondIsBasic & (IsEarlyLetter(at) | Vector.AndNot(IsLateLetter(at), maySpell));
        return Mask((isCyrillic & followsCyrillic) | startsPlainWord);
    }

    // From А to п.
    [MethodImpl(Inline)]
    private static Vector<byte> IsEarlyLetter(byte* at) =>
        Vector.Equals(Vector.Load(at), new Vector<byte>(0xD0)) & IsFrom90(at + 1);

    // From р to я.
    [MethodImpl(Inline)]
    private static Vector<byte> IsLateLetter(byte* at) =>
        Vector.AndNot(Vector.Equals(Vector.Load(at), new Vector<byte>(0xD1)), IsFrom90(at + 1));

    [MethodImpl(Inline)]
    private static Vector<byte> IsFrom90(byte* at) =>
        Vector.AsVectorByte(Vector.GreaterThan(Vector.Load((sbyte*)at), new Vector<sbyte>(0x8F - 0x100)));

    // One bit for each character that is neither ASCII nor an isolated letter. Reads three bytes past the vector.
    [MethodImpl(Inline)]
    private static uint StartsOfOthers(byte* at)
    {
        var space = new Vector<byte>((byte)' ');
        var question = new Vector<byte>((byte)'?');
        Vector<byte> first = Vector.Load(at);
        Vector<byte> next = Vector.Load(at + 2);
        Vector<byte> afterNext = Vector.Load(at + 3);

        // Only the top bit of each byte matters below, so a non-ASCII byte counts as true.
        Vector<byte> isLead = first & (first + first);
        Vector<byte> isLetter = Vector.Equals(first, new Vector<byte>(0xC3))
            & Vector.GreaterThanOrEqual(Vector.Load(at + 1), new Vector<byte>(0xA0));
        Vector<byte> mayContinue = afterNext | Vector.Equals(afterNext, space) | Vector.Equals(afterNext, question);
        Vector<byte> isNotIsolated = next | Vector.Equals(next, question) | (Vector.Equals(next, space) & mayContinue);
        return Mask(isLead & (~isLetter | isNotIsolated));
    }
}
