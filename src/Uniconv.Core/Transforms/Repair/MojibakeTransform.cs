using System.Text;
using Uniconv.Codecs;
using Uniconv.Codecs.Kernels;

namespace Uniconv.Transforms;

/// <summary>
/// Undoes text that was misread and saved again, and drops the BOMs of joined files. A line is judged with what the
/// lines before it have shown. A doubtful one opens a group, all of whose lines are heard before any is decided.
/// </summary>
/// <param name="misreadAs">The wrong reading, if the user named it.</param>
/// <param name="language">The user's word on the language.</param>
internal sealed class MojibakeTransform(TextEncoding? misreadAs, string? language) : TextTransform
{
    private const int GroupLength = 16 * 1024;

    private readonly LineMender _mender = new(misreadAs, language);
    private readonly CharBuffer _line = new();
    private byte[] _mended = [];
    private RepairHistory _past;
    private RepairHistory _history;

    public override bool HasMemory => true;

    private static ReadOnlySpan<byte> Bom => "\uFEFF"u8;

    private SettledMender Settled => field ??= new(_mender.Pages, Sound);

    private SoundWords Sound => field ??= new(_mender.Pages);

    public override int SafeLength(ReadOnlySpan<byte> text, int limit) => LinePieces.WholeLength(text, limit);

    public override void Advance() => _past = _history;

    public override void Apply(ReadOnlySpan<byte> text, ref TextEditor editor)
    {
        _history = _past;
        int groupEnd = 0;
        for (Range piece = 0..0; NextPiece(text, ref piece);)
        {
            int start = piece.Start.Value;
            bool learns = start >= groupEnd;
            bool suspectsAll = misreadAs is not null || _history.Legacy.Encoding is not null;
            if (!suspectsAll && IndexOfSuspect(text[piece]) < 0)
            {
                CountClean(learns ? 1 : 0);
                piece = learns ? start..PassCleanLines(text, piece.End.Value) : piece;
                continue;
            }

            if (!suspectsAll && Settled.Mend(text[piece], ref _history, learns))
            {
                ReplaceDifference(text[piece], Settled.Text, start, ref editor);
                continue;
            }

            RepairHistory before = _history;
            Mending mending = Mend(text[piece], learns);
            if (learns && mending.HasFlag(Mending.Doubtful))
            {
                _history = before;
                groupEnd = EndOfGroup(text, start);
                if (groupEnd - start < GroupLength && editor.MayHold)
                {
                    editor.HeldFrom = start;
                    return;
                }

                Hear(text[start..groupEnd]);
                mending = Mend(text[piece], learns: false);
            }

            Report(text, piece, mending, ref editor);
        }
    }

    // Moves on to the next piece that is not ASCII.
    private static bool NextPiece(ReadOnlySpan<byte> text, ref Range piece)
    {
        int start = piece.End.Value;
        if (text[start..].IndexOfAnyInRange((byte)0x80, (byte)0xFF) is not (>= 0 and int skipped))
        {
            return false;
        }

        int high = start + skipped;
        start += text[start..high].LastIndexOf((byte)'\n') + 1;
        int end = start + LinePieces.FirstLength(text[start..]);
        while (end <= high)
        {
            start = end;
            end += LinePieces.FirstLength(text[start..]);
        }

        piece = start..end;
        return true;
    }

    private static int EndOfGroup(ReadOnlySpan<byte> text, int start)
    {
        int end = start;
        while (end < text.Length && end - start < GroupLength)
        {
            end += LinePieces.FirstLength(text[end..]);
        }

        return end;
    }

    private static ReadOnlySpan<byte> WholeLines(ReadOnlySpan<byte> text) => text[..(text.LastIndexOf((byte)'\n') + 1)];

    private static ReadOnlySpan<byte> WithoutLineEnd(ReadOnlySpan<byte> piece) => piece.TrimEnd("\r\n"u8);

    // Only what differs is replaced, so that places before and after it stay exact.
    private static void ReplaceDifference(
        ReadOnlySpan<byte> before, ReadOnlySpan<byte> after, int start, ref TextEditor editor)
    {
        int same = Utf8Text.StartBefore(before, Math.Min(before.CommonPrefixLength(after) + 1, before.Length));
        int tail = before.Length - 1 - before.LastIndexOfAnyInRange((byte)0x80, (byte)0xFF);
        tail = Math.Min(tail, Math.Min(before.Length, after.Length) - same);
        while (!after.EndsWith(before[^tail..]))
        {
            tail--;
        }

        editor.Replace(start + same, before.Length - same - tail, after[same..^tail], ProblemKind.Mojibake);
    }

    private int IndexOfSuspect(ReadOnlySpan<byte> text) =>
        QuickScan.IndexOfSuspect(text, _mender.Pages, _history.Legacy.FewestOdd, Sound.For(_history.Utf8[0]));

    // Many lines are scanned faster as one. Returns where those end that are whole and clean.
    private int PassCleanLines(ReadOnlySpan<byte> text, int start)
    {
        ReadOnlySpan<byte> lines = WholeLines(text[start..Math.Min(text.Length, start + LinePieces.Longest)]);
        lines = IndexOfSuspect(lines) is >= 0 and int suspect ? WholeLines(lines[..suspect]) : lines;
        bool isCountFull = _history.Legacy.HasEnoughClean && _history.Utf8[0].IsAllClean;
        CountClean(isCountFull ? 0 : AccentKernel.CountOtherLines(lines));
        return start + lines.Length;
    }

    private void CountClean(int lines)
    {
        _history.Legacy.AddClean(lines);
        _history.Utf8[0].AddClean(lines);
    }

    private ReadOnlySpan<char> Decode(ReadOnlySpan<byte> piece)
    {
        piece = WithoutLineEnd(piece);
        while (piece.StartsWith(Bom))
        {
            piece = piece[Bom.Length..];
        }

        _line.Length = 0;
        int length = Encoding.UTF8.GetChars(piece, _line.Room(piece.Length));
        _line.Length = length;
        return _line.Span;
    }

    private Mending Mend(ReadOnlySpan<byte> piece, bool learns) =>
        _mender.MendUtf8(Decode(piece), ref _history, learns) | _mender.MendRest(ref _history, learns);

    private void Hear(ReadOnlySpan<byte> group)
    {
        using var suspects = new ByteBuffer();
        int suspectLines = 0;
        int otherLines = 0;
        for (Range piece = 0..0; NextPiece(group, ref piece);)
        {
            Mending mending = _mender.MendUtf8(Decode(group[piece]), ref _history, learns: true);
            bool isMendedAsAsked = misreadAs is not null && mending.HasFlag(Mending.Changed);
            if (!isMendedAsAsked && _mender.Lost.Count == 0 && _mender.Legacy.IsSuspect(_mender.Text))
            {
                _mender.Legacy.AddTo(suspects);
                suspectLines++;
            }
            else
            {
                otherLines++;
            }
        }

        ref LegacyHistory legacy = ref _history.Legacy;
        int cleanLines = legacy.Clean + otherLines;
        TextEncoding? found = suspectLines == 0 ? null : _mender.Legacy.Identify(suspects.Span, cleanLines);
        legacy.Encoding = found ?? legacy.Encoding;
        legacy.Garbled += found is null ? 0 : suspectLines;
        legacy.Clean += found is null ? suspectLines + otherLines : otherLines / 4;
    }

    private void Report(ReadOnlySpan<byte> text, Range piece, Mending mending, ref TextEditor editor)
    {
        // U+FEFF inside a line may be a zero-width space; at its start it is a file's BOM.
        int start = piece.Start.Value;
        bool startsLine = start == 0 || text[start - 1] is (byte)'\n' or (byte)'\r';
        for (; text[start..piece.End].StartsWith(Bom); start += Bom.Length)
        {
            if (startsLine)
            {
                editor.Replace(start, Bom.Length, [], ProblemKind.JoinedBom);
            }
        }

        if (mending.HasFlag(Mending.Changed))
        {
            ReadOnlySpan<char> mended = _mender.Text.TrimStart('\uFEFF');
            _mended = _mended.Length < 3 * mended.Length ? new byte[6 * mended.Length] : _mended;
            int length = Encoding.UTF8.GetBytes(mended, _mended);
            ReplaceDifference(WithoutLineEnd(text[start..piece.End]), _mended.AsSpan(0, length), start, ref editor);
        }

        foreach (int place in _mender.Lost)
        {
            editor.Note(start + Encoding.UTF8.GetByteCount(_line.Span[..place]), ProblemKind.LostByte);
        }
    }
}
