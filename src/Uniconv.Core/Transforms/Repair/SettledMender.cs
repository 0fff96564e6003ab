using System.Text.Unicode;
using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Transforms;

/// <summary>
/// The short way for the usual line of a file that has shown its page: all of it spells UTF-8 in that page, no rival
/// page spells it otherwise, and what it spells raises no suspicion.
/// </summary>
internal sealed class SettledMender(MisreadPages pages, SoundWords sound)
{
    private const byte FirstLeadWithGaps = 0xCD;
    private const int Padding = 64;

    private byte[] _bytes = [];
    private int _length;
    private int _page = -1;
    private Spelled[] _spellings = [];

    /// <summary>The last line that was mended.</summary>
    public ReadOnlySpan<byte> Text => _bytes.AsSpan(0, _length);

    /// <summary>False leaves the line, and the history, to the other menders.</summary>
    public bool Mend(ReadOnlySpan<byte> line, ref RepairHistory history, bool learns)
    {
        ref PageEvidence evidence = ref history.Utf8[0];
        uint contenders = evidence.Contenders(pages.Count);
        uint rest = contenders;
        int page = MisreadPages.TakeFirst(ref rest);
        if (contenders == 0 || !evidence.IsSettledOn(page) || Respell(line, page) is not { } spelled)
        {
            return false;
        }

        bool hasRival = (spelled.PagesWithIt & ~spelled.PagesAlike & contenders) != 0;
        if (hasRival || !IsValidText(spelled.Value)
            || QuickScan.IndexOfSuspect(Text, pages, history.Legacy.FewestOdd, sound.For(history.Utf8[1])) >= 0)
        {
            return false;
        }

        if (learns)
        {
            evidence.AddGarbled(spelled.PagesAlike & contenders);
            history.Utf8[1].AddClean();
            history.Legacy.AddClean(1);
        }

        return true;
    }

    // The padding lets the kernel validate all of a line.
    private bool IsValidText(byte highestByte)
    {
        Span<byte> padded = _bytes.AsSpan(0, _length + Padding);
        padded[_length..].Clear();
        bool isValid = Simd.IsSupported ? Utf8Kernel.Validate(padded) > _length : Utf8.IsValid(Text);
        return isValid && (highestByte < FirstLeadWithGaps || IsAllAssigned(Text));
    }

    private static bool IsAllAssigned(ReadOnlySpan<byte> text)
    {
        for (int at = 0; text[at..].IndexOfAnyInRange(FirstLeadWithGaps, byte.MaxValue) is >= 0 and int skipped;)
        {
            for (at += skipped; at < text.Length && text[at] >= FirstLeadWithGaps;)
            {
                if (!Utf8Runs.IsAssigned(new(Utf8Text.Read(text, at, out int length))))
                {
                    return false;
                }

                at += length;
            }
        }

        return true;
    }

    // What holds for all of the line's characters, with the highest of their bytes; null if the page lacks one.
    private Spelled? Respell(ReadOnlySpan<byte> line, int page)
    {
        Spelled[] spellings = SpellingsIn(page);
        _bytes = _bytes.Length < line.Length + Padding ? new byte[2 * (line.Length + Padding)] : _bytes;
        Span<byte> bytes = _bytes;
        var all = new Spelled(0, uint.MaxValue, uint.MaxValue);
        int length = 0;
        int at = 0;
        while (at < line.Length)
        {
            int ascii = AccentKernel.CopyAscii(line[at..], bytes[length..]);
            length += ascii;
            for (at += ascii; at < line.Length && line[at] >= 0x80;)
            {
                Spelled next = spellings[MisreadPages.SlotOf(Utf8Text.Read(line, at, out int size))];
                byte highest = Math.Max(all.Value, next.Value);
                all = new(highest, all.PagesWithIt & next.PagesWithIt, all.PagesAlike & next.PagesAlike);
                bytes[length++] = next.Value;
                at += size;
            }
        }

        _length = length;
        return all.PagesAlike == 0 ? null : all;
    }

    private Spelled[] SpellingsIn(int page)
    {
        if (page == _page)
        {
            return _spellings;
        }

        _page = page;
        _spellings = new Spelled[MisreadPages.Slots];
        foreach ((char character, byte value) in MisreadPage.CharactersOf(pages.EncodingOf(page)))
        {
            var spelled = new Spelled(value, 0, 0);
            for (int other = 0; other < pages.Count; other++)
            {
                byte there = pages[other].ByteOf(character);
                spelled.PagesWithIt |= there != 0 ? 1u << other : 0;
                spelled.PagesAlike |= there == value ? 1u << other : 0;
            }

            _spellings[MisreadPages.SlotOf(character)] = spelled;
        }

        return _spellings;
    }

    /// <summary>The byte behind a character, and a bit for each page that has it at all, and as that byte.</summary>
    private record struct Spelled(byte Value, uint PagesWithIt, uint PagesAlike);
}
