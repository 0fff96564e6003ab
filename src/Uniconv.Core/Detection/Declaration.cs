using Uniconv.Detection.Declared;

namespace Uniconv.Detection;

/// <summary>Who reads a declaration. Each reader has its own syntax, and its own names for encodings.</summary>
internal enum DeclarationFormat
{
    Xml,
    Html,
    Css,

    /// <summary>PEP 263's comment, which Ruby reads too.</summary>
    Python,
    Emacs,
    Vim,
    Po,

    /// <summary>A Windows resource script.</summary>
    Resource,
    MySql,
}

/// <summary>A charset declaration, and where its name stands.</summary>
/// <param name="Start">The offset of the name.</param>
/// <param name="Name">As it is written.</param>
/// <param name="Format">Who reads it.</param>
internal readonly record struct Declaration(int Start, string Name, DeclarationFormat Format)
{
    /// <summary>How many bytes another name would replace.</summary>
    public int Length { get; init; } = Name.Length;

    /// <summary>
    /// Whether it is an XML declaration without an encoding, and so means UTF-8. Another encoding has to be added, at
    /// <see cref="Start"/>.
    /// </summary>
    public bool IsImplied => Length == 0;

    /// <summary>What the reader would take the name for, such as windows-1252 for MySQL's <c>latin1</c>.</summary>
    public TextEncoding? Encoding => DeclaredNames.Meaning(Name, Format);

    /// <summary>Whether the reader fails on a file that has this declaration and a BOM.</summary>
    public bool RejectsBom =>
        Format == DeclarationFormat.Po || (Format == DeclarationFormat.Python && !DeclaredNames.IsPythonsUtf8(Name));

    /// <summary>Whether the format has a name for this encoding. A resource script, for one, needs a number.</summary>
    public bool CanName(TextEncoding encoding) => DeclaredNames.For(encoding, Format, hasBom: false) is not null;

    /// <summary>Whether the reader would read the text rightly if it were in this encoding.</summary>
    public bool IsTrueOf(TextEncoding actual, bool hasBom)
    {
        // These readers know UTF-16 by its BOM, and then ask no further.
        bool obeysBom = IsImplied || Format == DeclarationFormat.Resource;
        if (obeysBom && hasBom && actual.Family == "utf16")
        {
            return true;
        }

        if (IsImplied && actual == TextEncoding.Ascii)
        {
            return true;
        }

        if (Encoding is not { } declared)
        {
            return false;
        }

        bool isEitherByteOrder = declared.HasOpenByteOrder && declared.Family == actual.Family;
        if (declared == actual.AsWritten || isEitherByteOrder)
        {
            return true;
        }

        // The reader's own name for an encoding may stand for a superset.
        if (DeclaredNames.For(actual, Format, hasBom) is not { } name)
        {
            return false;
        }

        bool isNamedSo = name.Equals(Name, StringComparison.OrdinalIgnoreCase);
        return isNamedSo || (!actual.IsWide && DeclaredNames.Meaning(name, Format) == declared);
    }
}
