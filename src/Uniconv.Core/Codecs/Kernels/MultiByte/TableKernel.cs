using System.Numerics;
using System.Runtime.CompilerServices;
using static Uniconv.Codecs.Kernels.Simd;

namespace Uniconv.Codecs.Kernels;

/// <summary>
/// Decodes double-byte code pages, and encodes with any table. Input is processed in chunks called stripes. Vector code
/// first splits a stripe into one lane per character, so that the table lookups are independent of each other.
/// </summary>
internal static unsafe class TableKernel
{
    // Stripes start short and grow, because a miss wastes the work done on the rest of the stripe.
    private const int FirstStripe = 128;
    private const int LongestStripe = 2048;

    [SkipLocalsInit]
    public static (int Read, int Written) ToUtf8(ReadOnlySpan<byte> source, Span<byte> destination, DecodingTable table)
    {
        ushort* codes = stackalloc ushort[LongestStripe];
        int read = 0;
        int written = 0;
        for (int stripe = FirstStripe; IsSupported; stripe = Math.Min(2 * stripe, LongestStripe))
        {
            int most = Math.Min(stripe, RoomFor(destination.Length - written));
            (int stripeRead, int count) = Split(source[read..], most, table, codes);
            (int done, int size) = ExpandCodes(codes, count, table, destination[written..]);
            written += size;
            if (done == count - 1 && done > 0)
            {
                // The stripe may end in the middle of a four-byte code.
                read += stripeRead - (codes[done] > 0xFF ? 2 : 1);
                continue;
            }

            if (done < count || count == 0)
            {
                for (int i = 0; i < done; i++)
                {
                    read += codes[i] > 0xFF ? 2 : 1;
                }

                break;
            }

            read += stripeRead;
            bool isMostlyAscii = table.IsAsciiCompatible && 2 * size < 3 * count;
            while (isMostlyAscii && stripe == LongestStripe)
            {
                (int more, int moreSize) = RunKernel.ToUtf8(source[read..], destination[written..], table);
                read += more;
                written += moreSize;

                // A two-byte code becomes three bytes, so growth by a quarter means half the input is codes.
                isMostlyAscii = more >= LongestStripe && 4 * moreSize < 5 * more;
            }

            for (bool isDense = IsDense(stripeRead, size); isDense && stripe == LongestStripe;)
            {
                (int more, int moreSize) = RunKernel.DenseToUtf8(source[read..], destination[written..], table);
                read += more;
                written += moreSize;
                isDense = more >= LongestStripe && IsDense(more, moreSize);
            }
        }

        return (read, written);
    }

    /// <summary>Decodes to UTF-16, up to the first code that is not a single character in the table.</summary>
    [SkipLocalsInit]
    public static (int Read, int Written) ToChars(ReadOnlySpan<byte> source, Span<char> chars, DecodingTable table)
    {
        ushort* codes = stackalloc ushort[LongestStripe];
        char[] characters = table.Characters;
        int read = 0;
        int written = 0;
        while (IsSupported)
        {
            int most = Math.Min(LongestStripe, chars.Length - written);
            (int size, int count) = Split(source[read..], most, table, codes);
            Span<char> stripe = chars.Slice(written, count);
            LookUp(codes, characters, stripe);
            if (count == 0 || stripe.Contains(DecodingTable.NoCharacter))
            {
                break;
            }

            read += size;
            written += count;
        }

        for (; read < source.Length && written < chars.Length; written++)
        {
            bool isPair = characters[source[read]] == DecodingTable.NoCharacter && read + 1 < source.Length;
            chars[written] = characters[isPair ? (source[read] << 8) | source[read + 1] : source[read]];
            if (chars[written] == DecodingTable.NoCharacter)
            {
                break;
            }

            read += isPair ? 2 : 1;
        }

        return (read, written);
    }

    /// <summary>The length of a prefix of ASCII and of codes that have an entry, not always the longest.</summary>
    [SkipLocalsInit]
    public static int ValidLength(ReadOnlySpan<byte> source, DecodingTable table)
    {
        var firstSingle = new Vector<byte>(table.FirstHighSingle);
        var singleCount = new Vector<byte>(table.HighSingleCount);
        byte* keptLanes = PackingTables.KeptLanes;
        ushort* pairs = stackalloc ushort[(LongestStripe / 2) + (2 * Units)];
        int valid = 0;
        fixed (byte* start = source)
        fixed (uint* entries = table.Entries)
        {
            while (IsSupported && source.Length - valid > Bytes)
            {
                // The pairs of a stripe are gathered first, since a branch for each would be hard to predict.
                byte* from = start + valid;
                byte* last = start + Math.Min(source.Length - 1, valid + LongestStripe) - Bytes;
                ushort* end = pairs;
                uint startsWithTrail = 0;
                for (; from <= last; from += Bytes)
                {
                    Vector<byte> bytes = Vector.Load(from);
                    Vector<byte> mayLead = Vector.GreaterThanOrEqual(bytes - firstSingle, singleCount) & bytes;
                    uint leads = LeadsAmong(Mask(mayLead) & ~startsWithTrail);
                    startsWithTrail = leads >> (Bytes - 1);
                    end = StoreKept(PairsAt(from), leads, keptLanes, end);
                    end = StoreKept(PairsAt(from + Units), leads >> Units, keptLanes, end);
                }

                // An entry is never negative, so one less is only for a miss.
                int misses = 0;
                for (ushort* pair = pairs; pair < end; pair++)
                {
                    misses |= (int)entries[*pair] - 1;
                }

                if (misses < 0)
                {
                    break;
                }

                valid = (int)(from - start + startsWithTrail);
            }
        }

        return valid;
    }

    /// <summary>The text must be valid.</summary>
    [SkipLocalsInit]
    public static (int Read, int Written) FromUtf8(
        ReadOnlySpan<byte> text, Span<byte> destination, uint[] entries, bool isAsciiCompatible)
    {
        ushort* units = stackalloc ushort[LongestStripe];
        int read = 0;
        int written = 0;
        for (int stripe = FirstStripe; ; stripe = Math.Min(2 * stripe, LongestStripe))
        {
            var room = new Span<byte>(units, 2 * Math.Min(stripe, RoomFor(destination.Length - written)));
            (int stripeRead, int unitBytes) =
                Utf16Kernel.FromUtf8(text[read..], room, isBigEndian: false, hasSurrogates: false);
            (int done, int size) = Expand(units, unitBytes / 2, entries, isAsciiCompatible, destination[written..]);
            written += size;
            if (done < unitBytes / 2 || unitBytes == 0)
            {
                return (read + System.Text.Encoding.UTF8.GetByteCount(new ReadOnlySpan<char>(units, done)), written);
            }

            read += stripeRead;
        }
    }

    public static (int Read, int Written) FromUtf16(
        ReadOnlySpan<char> chars, Span<byte> destination, uint[] entries, bool isAsciiCompatible)
    {
        int count = IsSupported ? Math.Min(chars.Length, RoomFor(destination.Length)) : 0;
        fixed (char* units = chars)
        {
            return Expand((ushort*)units, count, entries, isAsciiCompatible, destination);
        }
    }

    // In a run of possible lead bytes, every second one is a real lead. Adding a run's first bit carries through the
    // run, which finds the runs that start at an even position.
    [MethodImpl(Inline)]
    private static uint LeadsAmong(ulong candidates)
    {
        const ulong Even = 0x5555_5555;
        ulong evenStarts = candidates & ~(candidates << 1) & Even;
        ulong evenRuns = candidates & ((candidates + evenStarts) ^ candidates);
        return (uint)((evenRuns & Even) | (candidates & ~evenRuns & ~Even));
    }

    // Whether the text has grown by nearly a half, so that nearly all of it is two-byte codes.
    private static bool IsDense(int read, int written) => 100 * written >= 148 * read;

    private static int RoomFor(int bytes) => Math.Max(0, bytes - 1) / 3;

    private static (int Read, int Count) Split(ReadOnlySpan<byte> source, int most, DecodingTable table, ushort* codes)
    {
        byte* keptLanes = PackingTables.KeptLanes;
        var firstSingle = new Vector<byte>(table.FirstHighSingle);
        var singleCount = new Vector<byte>(table.HighSingleCount);
        ushort* to = codes;
        uint startsWithTrail = 0;
        int read = 0;
        fixed (byte* start = source)
        {
            for (int length = Math.Min(source.Length - 1, most); read <= length - Bytes; read += Bytes)
            {
                byte* from = start + read;
                Vector<byte> bytes = Vector.Load(from);
                Vector<byte> mayLead = Vector.GreaterThanOrEqual(bytes - firstSingle, singleCount) & bytes;

                uint leads = LeadsAmong(Mask(mayLead) & ~startsWithTrail);
                uint keep = ~((leads << 1) | startsWithTrail);
                startsWithTrail = leads >> (Bytes - 1);
                Vector<sbyte> signs = Vector.AsVectorSByte(mayLead);
                to = StoreKept(Codes(from, Vector.WidenLower(signs)), keep, keptLanes, to);
                to = StoreKept(Codes(from + Units, Vector.WidenUpper(signs)), keep >> Units, keptLanes, to);
            }
        }

        return (read + (int)startsWithTrail, (int)(to - codes));
    }

    [MethodImpl(Inline)]
    private static Vector<ushort> Codes(byte* from, Vector<short> negativeForLead) =>
        Vector.ConditionalSelect(Vector.AsVectorUInt16(negativeForLead >> 15), PairsAt(from), LoadWidened(from));

    [MethodImpl(Inline)]
    private static Vector<ushort> PairsAt(byte* from) => (LoadWidened(from) << 8) | LoadWidened(from + 1);

    private static void LookUp(ushort* codes, char[] table, Span<char> chars)
    {
        fixed (char* characters = table, to = chars)
        {
            int at = 0;
            for (; at <= chars.Length - Units; at += Units)
            {
                Vector<ushort> lanes = Vector.Load(codes + at);
                if (IsZero(lanes & All(0xFF80)))
                {
                    lanes.Store((ushort*)to + at);
                    continue;
                }

                for (int four = at; four < at + Units; four += 4)
                {
                    to[four] = characters[codes[four]];
                    to[four + 1] = characters[codes[four + 1]];
                    to[four + 2] = characters[codes[four + 2]];
                    to[four + 3] = characters[codes[four + 3]];
                }
            }

            for (; at < chars.Length; at++)
            {
                to[at] = characters[codes[at]];
            }
        }
    }

    private static (int Done, int Written) ExpandCodes(
        ushort* codes, int count, DecodingTable table, Span<byte> destination)
    {
        int done = 0;
        int written = 0;
        while (true)
        {
            (int more, int size) =
                Expand(codes + done, count - done, table.Entries, table.IsAsciiCompatible, destination[written..]);
            done += more;
            written += size;
            uint entry = done + 1 < count
                ? FourByteCodes.EntryOf(codes[done], codes[done + 1], table.FourByteCharacters)
                : 0;
            if (entry == 0)
            {
                return (done, written);
            }

            Unsafe.WriteUnaligned(ref destination[written], entry);
            done += 2;
            written += (int)(entry >> 24);
        }
    }

    // The destination must have three bytes for each key, plus one.
    private static (int Done, int Written) Expand(
        ushort* keys, int count, uint[] table, bool isAsciiCompatible, Span<byte> destination)
    {
        fixed (byte* start = destination)
        fixed (uint* entries = table)
        {
            byte* to = start;
            int done = 0;
            for (; done <= count - Units; done += Units)
            {
                ushort* next = keys + done;
                Vector<ushort> lanes = Vector.Load(next);
                byte* after = to;
                if (isAsciiCompatible && IsZero(lanes & All(0xFF80)))
                {
                    NarrowSmall(lanes, lanes).Store(to);
                    after += Units;
                }
                else if (!PutEight(next, entries, ref after) || (IsWide && !PutEight(next + 8, entries, ref after)))
                {
                    break;
                }

                to = after;
            }

            for (; done < count && entries[keys[done]] != 0; done++)
            {
                to = FlatEntries.Put(entries[keys[done]], to);
            }

            return (done, (int)(to - start));
        }
    }

    [MethodImpl(Inline)]
    private static bool PutEight(ushort* keys, uint* entries, ref byte* to) =>
        PutFour(keys, entries, ref to) && PutFour(keys + 4, entries, ref to);

    [MethodImpl(Inline)]
    private static bool PutFour(ushort* keys, uint* entries, ref byte* to) =>
        FlatEntries.PutFour(entries[keys[0]], entries[keys[1]], entries[keys[2]], entries[keys[3]], ref to);
}
