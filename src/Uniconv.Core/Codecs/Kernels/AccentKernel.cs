using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static Uniconv.Codecs.Kernels.Simd;

namespace Uniconv.Codecs.Kernels;

/// <summary>Finds the way through text that is ASCII but for an accent here and there.</summary>
internal static class AccentKernel
{
    /// <summary>
    /// The length of the whole lines at the start of UTF-8 text in which each other character is a lone letter, and
    /// how many of those lines have one. That is a letter from à to ÿ with ASCII after it that is not what
    /// lost bytes leave: a question mark, or a space before more of the kind. It may stop early.
    /// </summary>
    public static (int Length, int Lines) LinesOfLoneLetters(ReadOnlySpan<byte> text)
    {
        int length = 0;
        int lines = 0;
        ulong lineHasLetter = 0;
        for (int at = 0; IsSupported && at <= text.Length - Bytes - 3; at += Bytes)
        {
            ReadOnlySpan<byte> rest = text[at..];
            uint leads = Leads(rest);
            uint others = leads & ~Mask(StartLoneLetters(rest));
            uint lineFeeds = Mask(Vector.Equals(new Vector<byte>(rest), new Vector<byte>((byte)'\n')));

            // In this sum a letter sends a carry along its line, to the line feed or into the next vector.
            ulong carried = (~(ulong)lineFeeds & ((1ul << Bytes) - 1)) + (leads | lineHasLetter);
            lineHasLetter = carried >> Bytes;

            lineFeeds &= (others - 1) & ~others;
            lines += BitOperations.PopCount(carried & lineFeeds);
            int afterLineFeed = at + 32 - BitOperations.LeadingZeroCount(lineFeeds);
            length += (afterLineFeed - length) & (int)(-(long)lineFeeds >> 63);
            if (others != 0)
            {
                break;
            }
        }

        return (length, lines);
    }

    /// <summary>As <see cref="NextOther"/>, in UTF-8, but it may pass lone letters.</summary>
    [MethodImpl(Inline)]
    public static int NextPastLoneLetters(ReadOnlySpan<byte> text, int at)
    {
        // Lines are short, so the last vector overlaps the one before and leaves little to the plain loop.
        int last = text.Length - Bytes - 3;
        while (IsSupported && last >= 0 && at < last + Bytes)
        {
            int start = Math.Min(at, last);
            ReadOnlySpan<byte> rest = text[start..];
            if ((Leads(rest) & ~Mask(StartLoneLetters(rest))) >> (at - start) is not 0 and uint others)
            {
                return at + BitOperations.TrailingZeroCount(others);
            }

            at = start + Bytes;
        }

        while (at < text.Length && text[at] < 0xC0)
        {
            at++;
        }

        return at;
    }

    /// <summary>Where the first character from a place on that is not ASCII stands, or the length.</summary>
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

    [MethodImpl(Inline)]
    private static uint Leads(ReadOnlySpan<byte> text) =>
        Mask(Vector.GreaterThanOrEqual(new Vector<byte>(text), new Vector<byte>(0xC0)));

    [MethodImpl(Inline)]
    private static Vector<byte> StartLoneLetters(ReadOnlySpan<byte> text)
    {
        var space = new Vector<byte>((byte)' ');
        var question = new Vector<byte>((byte)'?');
        var next = new Vector<byte>(text[2..]);
        var afterNext = new Vector<byte>(text[3..]);
        Vector<byte> isLetter = Vector.Equals(new Vector<byte>(text), new Vector<byte>(0xC3))
            & Vector.GreaterThanOrEqual(new Vector<byte>(text[1..]), new Vector<byte>(0xA0));

        // Only the top bit of each byte counts, which is set in those that are not ASCII.
        Vector<byte> mayGoOn = afterNext | Vector.Equals(afterNext, space) | Vector.Equals(afterNext, question);
        return isLetter & ~(next | Vector.Equals(next, question) | (Vector.Equals(next, space) & mayGoOn));
    }
}
