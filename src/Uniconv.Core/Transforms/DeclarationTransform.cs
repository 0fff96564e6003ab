using System.Text;
using Uniconv.Detection;

namespace Uniconv.Transforms;

/// <summary>Makes the charset declarations at the start of the text name the output's encoding.</summary>
internal sealed class DeclarationTransform(TextEncoding target, bool writesBom) : TextTransform
{
    public override bool IsForHead => true;

    /// <summary>Whether a reader that obeys the declaration would read the output rightly.</summary>
    public static bool IsTrue(Declaration declaration, TextEncoding target) =>
        declaration.Encoding is { } declared
        && (declared == target.AsWritten || (declared.HasOpenByteOrder && declared.Family == target.Family) || declared == TextEncoding.Get(MarkupName(target)));

    public override int SafeLength(ReadOnlySpan<byte> text, int limit) => limit < Declarations.Reach ? 0 : limit;

    public override void Apply(ReadOnlySpan<byte> text, ref TextEditor editor)
    {
        foreach (Declaration declaration in Declarations.Find(text))
        {
            if (!IsTrue(declaration, target))
            {
                string name = writesBom && target.Family is "utf16" or "utf32" ? $"utf-{target.Family[3..]}"
                    : declaration.IsMarkup ? MarkupName(target)
                    : target.AsWritten.Name;
                editor.Replace(declaration.Start, declaration.Name.Length, Encoding.ASCII.GetBytes(name), ProblemKind.Declaration);
            }
        }
    }

    // Browsers and XML parsers know these under other names than iconv prints.
    private static string MarkupName(TextEncoding encoding) => encoding.Name switch
    {
        "cp932" => "shift_jis",
        "cp949" => "ks_c_5601-1987",
        "ascii" => "us-ascii",
        "mac-cyrillic" => "x-mac-cyrillic",
        _ => encoding.AsWritten.Name,
    };
}
