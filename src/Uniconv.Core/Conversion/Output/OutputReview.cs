using System.Text;
using Uniconv.Detection;
using Uniconv.Detection.Declared;

namespace Uniconv.Conversion;

/// <summary>Warns of what may trouble the output's readers, above all a declaration that is now false.</summary>
internal sealed class OutputReview(ConversionReport report) : IDisposable
{
    /// <summary>How much of a stream is searched, beside its end, where more would slow a conversion down.</summary>
    public const int Reach = 1024 * 1024;

    private readonly DeclarationSearch _search = new(findsSettings: true);

    // The first setting of each encoding, since the input's own may not be known yet.
    private readonly List<(Declaration Setting, Place At)> _settings = [];
    private bool _startsWithShebang;
    private bool _isAllAscii = true;

    private ConversionOptions Options => report.Decision!.Options;

    private OutputWarnings Warnings => report.Warnings;

    /// <summary>Whether a conversion has to be searched for declarations.</summary>
    public static bool NeedsSearch(Decision decision) =>
        decision.Options is { Detail.Style: ReportStyle.Command, IsIconv: false }
        && (AddsUtf8Bom(decision) || ChangesForm(decision));

    /// <summary>Takes the next block's text as it was decoded, and the line that it ends in.</summary>
    public void Add(Block block, ReadOnlySpan<byte> text, long lastLine)
    {
        if (block.Setup.ReviewedLength > 0)
        {
            Search(block, text, lastLine);
        }

        _isAllAscii = _isAllAscii && (block.IsAscii || Ascii.IsValid(text));
        bool keepsLineEnds = Options.Newline is null && !Options.IsIconv;
        if (keepsLineEnds && !_isAllAscii && !Warnings.PassesNel && LeavesEbcdic(report.Input))
        {
            Warnings.PassesNel = text.IndexOf("\u0085"u8) >= 0;
        }
    }

    public void Finish()
    {
        if (AddsUtf8Bom(report.Decision!))
        {
            ReviewAddedBom();
        }

        if (!ChangesForm(report.Decision!))
        {
            return;
        }

        bool isAscii = _isAllAscii && report.Count(ProblemKind.Unescaped) == 0;
        bool staysAscii = isAscii && !Options.WriteBom && Options.To.SharesAscii;
        foreach (Declaration declaration in _search.Distinct)
        {
            bool readsAlike = staysAscii && declaration.Encoding is { SharesAscii: true };
            if (!readsAlike && !declaration.IsTrueOf(Options.To, Options.WriteBom))
            {
                NoteFalse(declaration);
            }
        }

        if (!isAscii && _settings.Find(known => IsOld(known.Setting.Encoding!)) is ({ } setting, Place at))
        {
            Warnings.StaleSetting = (setting.Name, at);
        }
    }

    public void Dispose() => _search.Dispose();

    private static bool AddsUtf8Bom(Decision decision) =>
        decision.Options.WriteBom && decision.Options.To == TextEncoding.Utf8 && !decision.Input.HasBom;

    private static bool ChangesForm(Decision decision)
    {
        (_, DetectionResult input, ConversionOptions options) = decision;
        bool changesWideBom = options.To.IsWide && options.WriteBom != input.HasBom;
        bool joinsParts = input.IsReadInParts && !decision.EditsBytes;
        return input.Encoding != options.To.AsWritten || changesWideBom || joinsParts;
    }

    private void Search(Block block, ReadOnlySpan<byte> text, long lastLine)
    {
        if (block.Offset >= block.Setup.ReviewedLength)
        {
            _search.PassOver(text);
            if (!block.IsLast)
            {
                return;
            }

            text = [];
        }

        foreach (Declaration found in _search.Add(text, block.IsLast, lastLine))
        {
            bool isSetting = found.Format == DeclarationFormat.Setting;
            if (isSetting && !_settings.Exists(known => known.Setting.Encoding == found.Encoding))
            {
                _settings.Add((found, _search.PlaceOf(found.Start)));
            }
        }

        _startsWithShebang |= _search.Offset == 0 && _search.Piece.StartsWith("#!"u8);
    }

    private bool LeavesEbcdic(DetectionResult input) =>
        input.Encoding is { IsUnicode: false, IsEbcdic: true } && !Options.To.IsEbcdic;

    private bool IsOld(TextEncoding named) =>
        ReaderNames.AreConfused(named, report.Input.Encoding!) && !ReaderNames.AreConfused(named, Options.To);

    private void ReviewAddedBom()
    {
        List<Declaration> rejecters = _search.Distinct.FindAll(declaration => declaration.RejectsBom);
        Warnings.BomBreaksShebang = _startsWithShebang;
        Warnings.BomBreaksGettext = rejecters.Exists(declaration => declaration.Format == DeclarationFormat.Po);

        // Python accepts a BOM once its coding line has been rewritten.
        Warnings.BomBreaksPython = !Options.UpdateDeclaration
            && rejecters.Exists(declaration => declaration.Format == DeclarationFormat.Python);
    }

    private void NoteFalse(Declaration declaration)
    {
        ReaderNames names = declaration.Format.Names;
        if (names.Knows(Options.To, Options.WriteBom))
        {
            bool isLeft = !Options.UpdateDeclaration;
            Warnings.NeedsDeclaration |= isLeft && declaration.IsImplied;
            Warnings.StaleDeclaration ??= isLeft && !declaration.IsImplied ? declaration.Name : null;
        }
        else if (Options.UpdateDeclaration && names.For(Options.To, Options.WriteBom) is { } written)
        {
            Warnings.UnknownDeclaration ??= written;
        }
        else
        {
            Warnings.UnfixableDeclaration ??= declaration.Name;
        }
    }
}
