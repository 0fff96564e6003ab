using System.Text;
using Uniconv.Detection;
using Uniconv.Detection.Declared;

namespace Uniconv.Transforms;

/// <summary>
/// Rewrites the charset declarations of the text to name the output's encoding. In the middle of a stream it can take
/// over from an earlier stage.
/// </summary>
internal sealed class DeclarationTransform(TextEncoding target, bool writesBom, DeclarationTransform? earlier = null)
    : TextTransform
{
    private DeclarationFinder _finder = earlier?._finder ?? default;

    // What the last call of Apply found, and the finder after it.
    private List<Declaration> _found = [];
    private DeclarationFinder _advanced;

    /// <inheritdoc cref="TextEdits.FirstLine"/>
    public string? FirstLine { get; init; }

    public override bool HasMemory => true;

    public override int SafeLength(ReadOnlySpan<byte> text, int limit) => _finder.SafeLength(text, limit);

    public override void Apply(ReadOnlySpan<byte> text, ref TextEditor editor)
    {
        // A trace is of the same text, but is not told whether that is the end.
        if (!editor.IsTracing)
        {
            _advanced = _finder;
            _found = _advanced.Read(text, isLast: !editor.MayHold);
        }

        if (FirstLine is not null && !_finder.HasBegun && !text.IsEmpty)
        {
            editor.Replace(0, 0, Encoding.ASCII.GetBytes(FirstLine), ProblemKind.Declaration);
        }

        foreach (Declaration declaration in _found)
        {
            if (Replacement(declaration) is { } replacement)
            {
                byte[] bytes = Encoding.ASCII.GetBytes(replacement);
                editor.Replace(declaration.Start, declaration.Length, bytes, ProblemKind.Declaration);
            }
        }
    }

    public override void Advance() => _finder = _advanced;

    // Null if the declaration is to stay as it is.
    private string? Replacement(Declaration declaration)
    {
        bool isPython = declaration.Format == DeclarationFormat.Python;
        bool needsOtherSpelling = isPython && declaration.RejectsBom && writesBom && target == TextEncoding.Utf8;
        if (declaration.Encoding is null || (declaration.IsTrueOf(target, writesBom) && !needsOtherSpelling))
        {
            return null;
        }

        if (declaration.Format.Names.For(target, writesBom) is not { } name)
        {
            return null;
        }

        if (declaration.IsImplied)
        {
            return $" encoding=\"{name}\"";
        }

        // Python accepts Emacs's line-end suffix only after these two names.
        bool takesSuffix = declaration.Format.Names == ReaderNames.Emacs
            || (isPython && name is "utf-8" or "iso-8859-1");
        return takesSuffix ? name + ReaderNames.LineEndSuffix(declaration.Name) : name;
    }
}
