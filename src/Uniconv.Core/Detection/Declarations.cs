using Uniconv.Detection.Declared;

namespace Uniconv.Detection;

/// <summary>
/// Finds the charset declarations in the start of a text. Only what a format's own reader takes for one counts.
/// </summary>
internal static class Declarations
{
    /// <summary>How far into the text a declaration is looked for.</summary>
    public const int Reach = 8192;

    /// <summary>Those that name a known encoding, in the order of their places.</summary>
    public static List<Declaration> Find(ReadOnlySpan<byte> head)
    {
        head = head[..Math.Min(head.Length, Reach)];
        List<Declaration> found = [];
        bool isXml = XmlDeclaration.Find(head, found);
        HtmlPrescan.Find(head, isXml, found);
        CodingComments.Find(head, found);
        VimDeclarations.Find(head, found);
        PoHeader.Find(head, found);
        Directives.FindInCss(head, found);
        Directives.FindInResource(head, found);
        MySqlNames.Find(head, found);
        return found.Count == 0 ? found : Usable(found);
    }

    /// <summary>The reader that would fail if a BOM stood before this text, if there is one.</summary>
    /// <param name="head">The start of the text.</param>
    /// <param name="isUpdated">Whether its declarations are rewritten too, which is all that Python needs.</param>
    public static DeclarationFormat? RejecterOfBom(ReadOnlySpan<byte> head, bool isUpdated)
    {
        foreach (Declaration declaration in Find(head))
        {
            bool isMended = isUpdated && declaration.Format == DeclarationFormat.Python;
            if (declaration.RejectsBom && !isMended)
            {
                return declaration.Format;
            }
        }

        return null;
    }

    // Where two readers share a name, the one that was asked first has it.
    private static List<Declaration> Usable(List<Declaration> found)
    {
        List<Declaration> usable = [];
        foreach (Declaration declaration in found)
        {
            int end = declaration.Start + declaration.Length;
            bool mayBeCutOff = end >= Reach;
            int start = declaration.Start;
            bool isTaken = usable.Exists(other => other.Start <= end && start <= other.Start + other.Length);
            if (!mayBeCutOff && !isTaken && declaration.Encoding is not null)
            {
                usable.Add(declaration);
            }
        }

        usable.Sort((one, other) => one.Start.CompareTo(other.Start));
        return usable;
    }
}
