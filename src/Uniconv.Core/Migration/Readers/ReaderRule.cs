namespace Uniconv.Migration;

/// <summary>A kind of file whose reader does not take plain UTF-8, and what a migration makes of it.</summary>
/// <param name="Extensions">Each has its dot before it, and a space after it.</param>
/// <param name="To">The form that the reader takes, as a plan names it; null to keep the file.</param>
/// <param name="Reason">For the plan's note.</param>
internal sealed record ReaderRule(string Extensions, string? To, string Reason)
{
    public const string CExtensions = " .c .cc .cpp .cxx .c++ .h .hh .hpp .hxx .inl .ipp ";
    public const string ResourceExtensions = " .rc .rc2 ";
    public const string Escapes = "java";

    private const string WithBom = "utf-8-bom";

    /// <summary>The first that applies counts. The manual has a source for each.</summary>
    public static readonly ReaderRule[] All =
    [
        new(" .bat .cmd ", null, "cmd.exe reads the console's code page"),
        new(" .vbs ", null, "Windows Script Host reads the ANSI code page or UTF-16"),
        new(" .reg ", null, "regedit reads the ANSI code page or UTF-16"),
        new(" .inf ", null, "Windows Setup reads the ANSI code page or UTF-16"),
        new(ResourceExtensions, null, "the resource compiler reads UTF-16 as it is") { IsOnlyForUtf16 = true },
        new(" .properties ", Escapes, "Java reads Latin-1 and escapes"),
        new(" .ps1 .psm1 .psd1 ", WithBom, "Windows PowerShell needs a BOM"),
        new(CExtensions, WithBom, "Visual C++ needs a BOM") { Projects = " .vcxproj .vcxitems .vcproj .dsp " },
        new(" .pas .dpr .dpk .inc .dfm ", WithBom, "Delphi needs a BOM") { Projects = " .dproj .dpr .dpk " },
    ];

    public bool IsOnlyForUtf16 { get; init; }

    /// <summary>If it is only for the sources of a project: the extensions of the project's own file.</summary>
    public string? Projects { get; init; }

    public bool AddsBom => To == WithBom;

    /// <summary>Whether a legacy file of this name keeps its encoding.</summary>
    public static bool Keeps(string path) =>
        Array.Exists(All, rule => rule is { To: null, IsOnlyForUtf16: false } && HasExtension(path, rule.Extensions));

    public static bool HasExtension(string path, string extensions)
    {
        ReadOnlySpan<char> extension = Path.GetExtension(path.AsSpan());
        ReadOnlySpan<char> rest = extensions;
        while (extension.Length > 1 && rest.IndexOf(extension, StringComparison.OrdinalIgnoreCase) is >= 0 and int at)
        {
            rest = rest[(at + extension.Length)..];
            if (rest.StartsWith(' ') && !extension.Contains(' '))
            {
                return true;
            }
        }

        return false;
    }
}
