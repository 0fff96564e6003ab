namespace Uniconv.Encodings;

/// <summary>The form of an EBCDIC page that z/OS UNIX uses, in which LF and NEL have changed places.</summary>
internal static class SwappedLineEnds
{
    /// <summary>What is added to the page's name.</summary>
    public const string Suffix = "_lf";

    private const byte NextLine = 0x15;
    private const byte LineFeed = 0x25;

    // ICU's spellings, as keys of the catalog.
    private static readonly string[] Suffixes = ["lf", ",swaplfnl", "s390"];

    /// <summary>Whether an encoding's own name is that of this form.</summary>
    public static bool IsNamedBy(string name) => name.EndsWith(Suffix, StringComparison.Ordinal);

    /// <summary>The key without the suffix that asks for this form; null if it has none.</summary>
    public static string? PageOf(string key) =>
        Array.Find(Suffixes, suffix => key.EndsWith(suffix, StringComparison.Ordinal)) is { } found
            ? key[..^found.Length]
            : null;

    public static CodeTable Of(CodeTable table) =>
        table.Renumbered(Of<byte>([.. Enumerable.Range(0, 256).Select(code => (byte)code)]));

    /// <summary>A copy of something that has an item for each byte, or none at all.</summary>
    public static T[] Of<T>(ReadOnlySpan<T> byByte)
    {
        T[] swapped = [.. byByte];
        if (swapped.Length > 0)
        {
            swapped[NextLine] = byByte[LineFeed];
            swapped[LineFeed] = byByte[NextLine];
        }

        return swapped;
    }
}
