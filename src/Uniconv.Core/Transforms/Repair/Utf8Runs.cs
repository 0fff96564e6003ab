using System.Buffers;
using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Transforms;

/// <summary>Characters of a line that spell UTF-8, and where the text that they spell is.</summary>
internal readonly record struct Utf8Run(int Start, int End, int TextStart, int TextEnd)
{
    /// <summary>How many spaces were taken for no-break spaces.</summary>
    public int Spaces { get; init; }
}

/// <summary>Finds the runs of a line that spell UTF-8 in one code page.</summary>
internal sealed class Utf8Runs
{
    // Quotation marks and the like, which someone may have put around garbled text.
    private const int MostSignsAround = 3;

    private readonly List<Utf8Run> _runs = [];
    private readonly CharBuffer _text = new();

    public ReadOnlySpan<Utf8Run> All => CollectionsMarshal.AsSpan(_runs);

    /// <summary>Whether nothing else in the line is outside ASCII.</summary>
    public bool IsWholeLine { get; private set; }

    /// <summary>The starts of sequences in which a question mark or U+FFFD stands for a byte.</summary>
    public List<int> Lost { get; } = [];

    public ReadOnlySpan<char> TextOf(Utf8Run run) => _text.Span[run.TextStart..run.TextEnd];

    public void Find(ReadOnlySpan<char> line, MisreadPage page)
    {
        _runs.Clear();
        Lost.Clear();
        _text.Length = 0;
        IsWholeLine = true;
        for (int at = AccentKernel.NextOther(line, 0); at < line.Length; at = AccentKernel.NextOther(line, at))
        {
            at = AddStretch(line, at, page);
        }
    }

    /// <summary>Writes the line with these of its runs undone.</summary>
    public void Undo(ReadOnlySpan<char> line, ReadOnlySpan<Utf8Run> runs, CharBuffer result)
    {
        int copied = 0;
        result.Length = 0;
        foreach (Utf8Run run in runs)
        {
            result.Append(line[copied..run.Start]);
            result.Append(TextOf(run));
            copied = run.End;
        }

        result.Append(line[copied..]);
    }

    // The length of the sequence, or 0. One that has lost a byte has no character.
    private static int ReadSequence(ReadOnlySpan<char> text, MisreadPage page, out Rune? character)
    {
        character = null;
        byte lead = page.ByteOf(text[0]);
        int length = SequenceLength(lead);
        if (length == 0 || length > text.Length)
        {
            return 0;
        }

        Span<byte> bytes = [lead, 0, 0, 0];
        bool hasLoss = false;
        for (int i = 1; i < length; i++)
        {
            bool isLost = text[i] is '?' or '\uFFFD';
            hasLoss |= isLost;
            bytes[i] = text[i] == ' ' ? page.NoBreakSpace : page.ByteOf(text[i]);
            if (!isLost && bytes[i] is < 0x80 or >= 0xC0)
            {
                return 0;
            }
        }

        if (hasLoss)
        {
            return length;
        }

        if (bytes is [0xED, >= 0xA0, ..])
        {
            return ReadSurrogates(text, page, out character);
        }

        bool isValid = Rune.DecodeFromUtf8(bytes, out Rune spelled, out _) == OperationStatus.Done;
        character = spelled;
        return isValid && IsAssigned(spelled) ? length : 0;
    }

    // The length of the start of a sequence whose rest was cut off, as by a field of fixed width; or 0. One letter
    // after a short run may as well be a letter.
    private static int CutOffLength(ReadOnlySpan<char> text, MisreadPage page, Utf8Run before)
    {
        int whole = SequenceLength(page.ByteOf(text[0]));
        int length = 1;
        while (length < text.Length && page.ByteOf(text[length]) is >= 0x80 and < 0xC0)
        {
            length++;
        }

        bool endsThere = length == text.Length || text[length] is < '\u0080' and not (>= 'A' and <= 'z');
        bool isTelling = length > 1 || before.TextEnd - before.TextStart > 1;
        return length < whole && endsThere && isTelling ? length : 0;
    }

    private static int SequenceLength(byte lead) =>
        lead switch { < 0xC2 => 0, < 0xE0 => 2, < 0xF0 => 3, <= 0xF4 => 4, _ => 0 };

    // What was misread may have been CESU-8.
    private static int ReadSurrogates(ReadOnlySpan<char> text, MisreadPage page, out Rune? character)
    {
        Span<byte> bytes = [0, 0, 0, 0, 0, 0];
        for (int i = 0; i < Math.Min(bytes.Length, text.Length); i++)
        {
            bytes[i] = text[i] == ' ' ? page.NoBreakSpace : page.ByteOf(text[i]);
        }

        character = Cesu8Codec.ReadPair(bytes, isFinalBlock: true) is { } pair ? new Rune(pair.Value) : null;
        return character is { } joined && IsAssigned(joined) ? bytes.Length : 0;
    }

    public static bool IsAssigned(Rune character) =>
        character.Value is < 0x378 or (>= 0x3A3 and < 0x530)
        || Rune.GetUnicodeCategory(character) != UnicodeCategory.OtherNotAssigned;

    // A word is garbled whole or not at all, so a sound letter that touches a run shows that it is sound too.
    private int AddStretch(ReadOnlySpan<char> line, int at, MisreadPage page)
    {
        int firstRun = _runs.Count;
        int firstLost = Lost.Count;
        bool hasSoundLetter = false;
        int signs = 0;
        while (at < line.Length && line[at] >= 0x80)
        {
            Rune? character = null;
            int length = hasSoundLetter ? 0 : ReadSequence(line[at..], page, out character);
            character = length == 0 ? null : character;
            bool followsRun = _runs.Count > firstRun && _runs[^1].End == at;
            length = length == 0 && followsRun ? CutOffLength(line[at..], page, _runs[^1]) : length;
            if (length == 0)
            {
                IsWholeLine = false;
                hasSoundLetter |= char.IsLetter(line[at]) || ++signs > MostSignsAround;
            }
            else if (character is { } spelled)
            {
                AddCharacter(line, at, length, spelled);
            }
            else
            {
                Lost.Add(at);
            }

            at += Math.Max(1, length);
        }

        if (hasSoundLetter)
        {
            _runs.RemoveRange(firstRun, _runs.Count - firstRun);
            Lost.RemoveRange(firstLost, Lost.Count - firstLost);
        }

        return at;
    }

    private void AddCharacter(ReadOnlySpan<char> line, int at, int length, Rune character)
    {
        int textStart = _text.Length;
        int written = character.EncodeToUtf16(_text.Room(2));
        _text.Length += written;
        int spaces = line.Slice(at, length).Count(' ');
        if (spaces > 0 && character.Value == 'à' && GraveAccent.EndsWord(line[..at], line[(at + length)..]))
        {
            _text.Append(" ");
        }

        if (_runs.Count > 0 && _runs[^1] is var last && last.End == at)
        {
            _runs[^1] = last with { End = at + length, TextEnd = _text.Length, Spaces = last.Spaces + spaces };
        }
        else
        {
            _runs.Add(new(at, at + length, textStart, _text.Length) { Spaces = spaces });
        }
    }
}
