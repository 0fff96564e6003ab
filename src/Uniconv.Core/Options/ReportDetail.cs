namespace Uniconv;

/// <summary>Who reads the report of a conversion.</summary>
internal enum ReportStyle
{
    /// <summary>A caller of the library.</summary>
    Library,

    /// <summary>A command, which warns of a lone CR and so needs it reported apart from other line ends.</summary>
    Command,

    /// <summary>A check, which lists changes as it lists losses, and needs no context to explain them.</summary>
    Check,
}

/// <summary>Who reads the report, and how many places a listener is told of; null for the default.</summary>
internal readonly record struct ReportDetail(ReportStyle Style, long? MaxPlaces = null);
