using System.Buffers;
using System.Text;
using Uniconv.Conversion;
using Uniconv.Detection;
using Uniconv.Detection.Declared;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Takes a file's text as UTF-8, and finds what a migration may break in it.</summary>
/// <param name="path">The file.</param>
/// <param name="old">The encoding that it is converted from; null if it stays as it is.</param>
internal sealed class Inspection(string path, TextEncoding? old) : SequentialStream
{
    // A file that names more encodings has a table of them, and sets none.
    private const int MostEncodings = 3;
    private const int MostUnlike = 32;
    private const int ExcerptBefore = 60;
    private const int ExcerptAfter = 40;

    private const string Documents = " .md .markdown .txt .rst .adoc .texi .texinfo .pod .po .pot .log .patch .diff ";
    private const string DocumentNames = " ChangeLog Changelog CHANGELOG Changes CHANGES NEWS README HISTORY TODO FAQ ";

    // Such a file is whole unless it shows otherwise. Any other that has a declaration is taken for a template.
    private const string WholeFiles = " .html .htm .xhtml .tex .rc ";

    private static readonly byte[][] IncludeMarks = Array.ConvertAll(
        ["<?php", "<?=", "<%", "{{", "{%", "{$", "[%", "<!--#", "\\input{", "\\include{", ".rc2\""],
        Encoding.ASCII.GetBytes);

    private readonly DeclarationSearch _search = new(findsSettings: true);
    private readonly SerializedPhp _serialized = new();
    private readonly CharacterLiterals _literals = new();
    private readonly List<Finding> _findings = [];
    private readonly HashSet<TextEncoding> _named = [];
    private long _line = 1;
    private bool _includesText;

    public bool StartsWithShebang { get; private set; }

    /// <summary>The first line in which a string of serialized PHP, whose length counts bytes, is not ASCII.</summary>
    public long? SerializedLine { get; private set; }

    /// <summary>The first line with a backslash before a character that is not ASCII, outside a comment.</summary>
    public long? BackslashLine { get; private set; }

    private bool IsDocument
    {
        get
        {
            string name = Path.GetFileName(path).Split('.', '-')[0];
            bool hasUsualName = DocumentNames.Contains($" {name} ", StringComparison.Ordinal);
            bool isMakefile = name == "CMakeLists";
            return hasUsualName || (ReaderRule.HasExtension(path, Documents) && !isMakefile);
        }
    }

    /// <summary>The findings in a file of valid UTF-8 that stays as it is.</summary>
    public static List<Finding> OfUtf8(string path, OpenFile input)
    {
        const int ChunkLength = 128 * 1024;
        using var inspection = new Inspection(Paths.Slashed(path), old: null);
        using IMemoryOwner<byte> memory = MemoryPool<byte>.Shared.Rent(ChunkLength);
        Span<byte> room = memory.Memory.Span[..ChunkLength];
        input.Rewind();
        Span<byte> chunk = input.Fill(room);
        bool isLast = chunk.Length < ChunkLength;
        while (chunk.StartsWith("\uFEFF"u8))
        {
            chunk = chunk["\uFEFF"u8.Length..];
        }

        for (; !isLast; isLast = chunk.Length < ChunkLength)
        {
            inspection.Write(chunk);
            chunk = input.Fill(room);
        }

        return inspection.Finish(chunk);
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        _line += buffer.Count((byte)'\n');
        Inspect(_search.Add(buffer, isLast: false, _line));
    }

    /// <summary>Ends the text, and gives the first of each kind and likeness.</summary>
    public List<Finding> Finish(ReadOnlySpan<byte> end = default)
    {
        Inspect(_search.Add(end, isLast: true, _line + end.Count((byte)'\n')));
        if (_findings.Count == 0)
        {
            return _findings;
        }

        bool setsNone = _named.Count > MostEncodings || IsDocument;
        bool standsAlone = !_includesText && ReaderRule.HasExtension(path, WholeFiles);
        _findings.RemoveAll(finding => finding.Encoding is not null && setsNone);
        _findings.RemoveAll(finding => finding.Kind == FindingKind.Declaration && standsAlone);
        return _findings;
    }

    protected override void Dispose(bool disposing)
    {
        _search.Dispose();
        base.Dispose(disposing);
    }

    // The formats in which a file's declaration also holds for what it takes from other files.
    private static bool HoldsForOtherFiles(DeclarationFormat format) =>
        format == DeclarationFormat.Html || format == DeclarationFormat.Resource
        || format.Names == ReaderNames.Java || format.Names == ReaderNames.Latex;

    private static bool IncludesText(ReadOnlySpan<byte> text)
    {
        foreach (byte[] mark in IncludeMarks)
        {
            if (text.IndexOf(mark) >= 0)
            {
                return true;
            }
        }

        return false;
    }

    // The last word before a name, such as "charset" or "iconv".
    private static string WordBefore(ReadOnlySpan<byte> text)
    {
        ReadOnlySpan<byte> letters = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz"u8;
        text = text[..(text.LastIndexOfAny(letters) + 1)];
        return Encoding.ASCII.GetString(text[(text.LastIndexOfAnyExcept(letters) + 1)..]).ToLowerInvariant();
    }

    private void Inspect(List<Declaration> declarations)
    {
        ReadOnlySpan<byte> piece = _search.Piece;
        StartsWithShebang |= _search.Offset == 0 && piece.StartsWith("#!"u8);
        foreach (Declaration declaration in declarations.Where(declaration => declaration.Encoding is not null))
        {
            if (declaration.Format == DeclarationFormat.Setting)
            {
                _named.Add(declaration.Encoding!);
                Add(FindingKind.Setting, declaration.Start, declaration.Encoding);
            }
            else if (old is null && HoldsForOtherFiles(declaration.Format))
            {
                Add(FindingKind.Declaration, declaration.Start, declaration.Encoding);
            }
        }

        if (old is null)
        {
            _includesText = _includesText
                || (_search.Distinct.Count > 0 && ReaderRule.HasExtension(path, WholeFiles) && IncludesText(piece));
        }
        else
        {
            InspectCharacters(piece, old);
        }
    }

    private void InspectCharacters(ReadOnlySpan<byte> piece, TextEncoding from)
    {
        long? LineOf(int index) => index < 0 ? null : _search.PlaceOf(index).Line;
        SerializedLine ??= LineOf(_serialized.IndexIn(piece, _search.Offset));
        BackslashLine ??= LineOf(Backslashes.IndexBeforeEscape(piece));
        if (!from.IsUnicode && ReaderRule.HasExtension(path, ReaderRule.CExtensions + ".m .mm .y .l .ino "))
        {
            _literals.IndexesIn(piece).ForEach(index => Add(FindingKind.CharacterLiteral, index));
        }

        bool mayEndIn5C = from.SingleBytes.IsEmpty && from.Codec.IsAsciiCompatible && !from.IsUnicode;
        if (mayEndIn5C && (!IsDocument || ReaderRule.HasExtension(path, " .po ")))
        {
            Backslashes.DoubledFor(from, piece).ForEach(index => Add(FindingKind.DoubledBackslash, index));
        }
    }

    private void Add(FindingKind kind, int index, TextEncoding? named = null)
    {
        ReadOnlySpan<byte> before = _search.Piece[Math.Max(0, index - ExcerptBefore)..index];
        before = before[(before.LastIndexOfAny("\r\n"u8) + 1)..];
        string likeness = named is null ? "" : WordBefore(before);
        bool IsAlike(Finding other) => other.Kind == kind && other.Likeness == likeness && other.Encoding == named;
        if (_findings.Find(IsAlike) is { } like)
        {
            like.Count++;
        }
        else if (named is null || _findings.Count < MostUnlike)
        {
            ReadOnlySpan<byte> after = _search.Piece[index..Math.Min(_search.Piece.Length, index + ExcerptAfter)];
            after = after.IndexOfAny("\r\n"u8) is >= 0 and int end ? after[..end] : after;

            // The ends may be cut inside a character.
            string excerpt = Encoding.UTF8.GetString([.. before, .. after]).Replace('\t', ' ').Trim(' ', '\uFFFD');
            _findings.Add(new(kind, path, _search.PlaceOf(index), excerpt) { Encoding = named, Likeness = likeness });
        }
    }
}
