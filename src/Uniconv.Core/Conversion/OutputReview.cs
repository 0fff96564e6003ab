using System.Text;
using Uniconv.Codecs;
using Uniconv.Detection;

namespace Uniconv.Conversion;

/// <summary>Notes in the report what a conversion does to those who will read its output.</summary>
internal sealed class OutputReview(ConversionOptions options, ConversionReport report) : IDisposable
{
    private readonly ByteBuffer _head = new();
    private bool _isAllAscii = true;

    private Cautions Cautions => report.Findings.Cautions;

    /// <summary>Takes the next block's text, as it was decoded.</summary>
    public void Add(Block block, ReadOnlySpan<byte> text)
    {
        _head.Append(text[..Math.Min(text.Length, Declarations.Reach - _head.Length)]);
        _isAllAscii = _isAllAscii && (block.IsAscii || Ascii.IsValid(text));

        bool keepsLineEnds = options.Newline is null && !options.IsLiteral;
        if (keepsLineEnds && !_isAllAscii && !Cautions.PassesNel && LeavesEbcdic(block.Plan.Input))
        {
            Cautions.PassesNel = text.IndexOf("\u0085"u8) >= 0;
        }
    }

    public void Finish()
    {
        if (options.WriteBom && options.To == TextEncoding.Utf8 && !report.Input.HasBom)
        {
            ReviewAddedBom();
        }

        bool changesWideBom = options.To.IsWide && options.WriteBom != report.Input.HasBom;
        bool changesForm = report.Input.Encoding != options.To.AsWritten || changesWideBom;
        if (changesForm && !options.IsLiteral)
        {
            ReviewDeclarations();
        }
    }

    public void Dispose() => _head.Dispose();

    private bool LeavesEbcdic(DetectionResult input) =>
        input.Encoding is { IsUnicode: false, IsEbcdic: true } && !options.To.IsEbcdic;

    private void ReviewAddedBom()
    {
        report.PutsBomBeforeShebang = _head.Span.StartsWith("#!"u8);
        Cautions.BomRejecter = Declarations.RejecterOfBom(_head.Span, options.UpdateDeclaration) switch
        {
            DeclarationFormat.Po => BomRejecter.Gettext,
            DeclarationFormat.Python => BomRejecter.Python,
            _ => BomRejecter.None,
        };
    }

    private void ReviewDeclarations()
    {
        bool isAscii = _isAllAscii && report.Count(ProblemKind.Unescaped) == 0;
        bool staysAscii = isAscii && !options.WriteBom && options.To.SharesAscii;
        foreach (Declaration declaration in Declarations.Find(_head.Span))
        {
            bool readsAlike = staysAscii && declaration.Encoding is { SharesAscii: true };
            if (!readsAlike && !declaration.IsTrueOf(options.To, options.WriteBom))
            {
                NoteFalse(declaration);
            }
        }
    }

    private void NoteFalse(Declaration declaration)
    {
        if (!declaration.CanName(options.To))
        {
            Cautions.UnmendableDeclaration ??= declaration.Name;
        }
        else if (declaration.IsImplied)
        {
            Cautions.NeedsDeclaration = !options.UpdateDeclaration;
        }
        else if (!options.UpdateDeclaration)
        {
            report.StaleDeclaration ??= declaration.Name;
        }
    }
}
