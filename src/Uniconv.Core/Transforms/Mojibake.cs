using System.Buffers;
using System.Globalization;
using System.Text;
using Uniconv.Detection.Statistics;

namespace Uniconv.Transforms;

/// <summary>Finds characters that spell UTF-8 in some code page, and undoes them where the result is clearly likelier text.</summary>
internal static class Mojibake
{
    // In bits. A line that is garbled throughout needs less proof than a spot in a line that is otherwise fine.
    private const float GainForLine = 10.5f;
    private const float GainForSpot = 15;
    private const int Context = 2;

    // With how much rarer each one is as a cause.
    private static readonly (string Name, float Bits)[] Pages =
        [("windows-1252", 0), ("iso-8859-1", 0), ("windows-1251", 1), ("windows-1250", 1), ("macintosh", 1), ("cp437", 1), ("cp850", 1)];

    // For each character, its high byte in each page (or zero), and the pages in which that leads or continues a sequence.
    private static readonly ulong[] Bytes = new ulong[0x10000];
    private static readonly (byte Leads, byte Continues)[] Roles = new (byte, byte)[0x10000];

    static Mojibake()
    {
        for (int page = 0; page < Pages.Length; page++)
        {
            ReadOnlySpan<char> characters = TextEncoding.Get(Pages[page].Name).SingleBytes;
            for (int value = 0x80; value <= 0xF4; value++)
            {
                char character = characters[value];
                Bytes[character] |= (ulong)value << (8 * page);
                (value < 0xC0 ? ref Roles[character].Continues : ref Roles[character].Leads) |= (byte)(1 << page);
            }
        }
    }

    public static bool MayCutBefore(Rune character) =>
        Rune.GetUnicodeCategory(character) is not (UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark)
        && !(character.IsBmp && Roles[character.Value].Continues % 4 != 0);

    /// <summary>The line with one layer of misreading undone, or null to leave it.</summary>
    public static string? Undo(ReadOnlySpan<char> line)
    {
        int pages = 0;
        for (int i = 1; i < line.Length; i++)
        {
            pages |= Roles[line[i - 1]].Leads & Roles[line[i]].Continues;
        }

        // A page that explains the whole line wins over one that explains spots.
        (string? Text, (bool IsWholeLine, float Gain) Rank) best = (null, (false, 0));
        for (int page = 0; pages >> page != 0; page++)
        {
            if (((pages >> page) & 1) != 0 && UndoFor(page, line, out bool isWholeLine) is { Text: not null } undone
                && (isWholeLine, undone.Gain - Pages[page].Bits) is var rank && rank.CompareTo(best.Rank) > 0)
            {
                best = (undone.Text, rank);
            }
        }

        return best.Text;
    }

    private static (string? Text, float Gain) UndoFor(int page, ReadOnlySpan<char> line, out bool isWholeLine)
    {
        List<(int Start, int End, string Text)> runs = FindRuns(page, line, out isWholeLine);
        if (!isWholeLine)
        {
            for (int i = runs.Count - 1; i >= 0; i--)
            {
                (int start, int end, string text) = runs[i];
                ReadOnlySpan<char> before = line[Math.Max(0, start - Context)..start];
                ReadOnlySpan<char> after = line[end..Math.Min(line.Length, end + Context)];
                if (IsPartOfWord(before, after) || Gain(string.Concat(before, line[start..end], after), string.Concat(before, text, after)) < GainForSpot)
                {
                    runs.RemoveAt(i);
                }
            }
        }

        if (runs.Count == 0)
        {
            return default;
        }

        var repaired = new StringBuilder(line.Length);
        int copied = 0;
        foreach ((int start, int end, string text) in runs)
        {
            repaired.Append(line[copied..start]).Append(text);
            copied = end;
        }

        string result = repaired.Append(line[copied..]).ToString();
        float gain = Gain(line, result);

        // Text that was misread twice is hardly likelier halfway back, so the next layer may speak for this one.
        if (gain < GainForLine && isWholeLine && UndoFor(page, result, out bool isWholeAgain) is { Text: not null } deeper && isWholeAgain)
        {
            (result, gain) = (deeper.Text, gain + deeper.Gain);
        }

        return gain >= GainForLine ? (result, gain) : default;
    }

    private static float Gain(ReadOnlySpan<char> before, ReadOnlySpan<char> after) => Plausibility.Bits(before) - Plausibility.Bits(after);

    // A word is garbled whole or not at all, so a sound letter that touches the run shows that it is sound too.
    private static bool IsPartOfWord(ReadOnlySpan<char> before, ReadOnlySpan<char> after) =>
        (before is [.., >= '\x80' and char last] && char.IsLetter(last)) || (after is [>= '\x80' and char next, ..] && char.IsLetter(next));

    private static List<(int Start, int End, string Text)> FindRuns(int page, ReadOnlySpan<char> line, out bool isWholeLine)
    {
        List<(int, int, string)> runs = [];
        var text = new StringBuilder();
        isWholeLine = true;
        for (int at = 0; at < line.Length; at++)
        {
            int start = at;
            for (; at < line.Length && ReadSequence(page, line[at..], out int length) is { } character; at += length)
            {
                text.Append(character.ToString());
            }

            if (at > start)
            {
                runs.Add((start, at, text.ToString()));
                text.Clear();
            }

            isWholeLine &= at == line.Length || line[at] < 0x80;
        }

        return runs;
    }

    private static Rune? ReadSequence(int page, ReadOnlySpan<char> text, out int length)
    {
        length = 0;
        if (((Roles[text[0]].Leads >> page) & 1) == 0)
        {
            return null;
        }

        Span<byte> bytes = [0, 0, 0, 0];
        for (int i = 0; i < Math.Min(bytes.Length, text.Length); i++)
        {
            bytes[i] = (byte)(Bytes[text[i]] >> (8 * page));
        }

        return Rune.DecodeFromUtf8(bytes, out Rune character, out length) == OperationStatus.Done ? character : null;
    }
}
