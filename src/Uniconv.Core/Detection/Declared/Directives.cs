namespace Uniconv.Detection.Declared;

/// <summary>Finds the declarations that consist of one fixed directive.</summary>
internal static class Directives
{
    /// <summary>Browsers accept <c>@charset "…";</c> only at the very start, and only in exactly this form.</summary>
    public static void InCss(Scanner head, Findings found)
    {
        if (head.Take("@charset \""u8) && head.TakeName(found.Format) is { } declaration && head.Take("\";"u8))
        {
            found.Add(declaration);
        }
    }

    /// <summary>A resource script may have a <c>#pragma code_page(1252)</c> for each language.</summary>
    public static void InResource(Scanner line, Findings found)
    {
        line.SkipBlanks();
        if (line.TakeWord("#"u8) && line.TakeWord("pragma"u8) && line.TakeWord("code_page"u8) && line.TakeWord("("u8))
        {
            found.Add(line.TakeName(found.Format));
        }
    }

    /// <summary>POD's <c>=encoding</c> stands alone on its line.</summary>
    public static void InPod(Scanner line, Findings found)
    {
        if (line.Take("=encoding"u8) && line.SkipBlanks() && line.TakeName(found.Format) is { } declaration)
        {
            line.SkipBlanks();
            found.Add(line.IsAtEnd ? declaration : null);
        }
    }
}
