using System.Globalization;
using System.Text;
using Uniconv.Data;

namespace Uniconv.Encodings;

/// <summary>
/// Finds encodings by name in Data/encodings.tsv. It searches the text directly, to avoid building an index at
/// start-up.
/// </summary>
internal static class EncodingCatalog
{
    private const int LongestName = 64;
    private static readonly List<(int Row, TextEncoding Encoding)> Known = [];

    private static ReadOnlySpan<byte> Rows => EmbeddedData.File("encodings.tsv");

    public static TextEncoding? Find(string name)
    {
        ArgumentNullException.ThrowIfNull(name);
        string key = KeyOf(name);
        if (key.Length is 0 or > LongestName || key.AsSpan().ContainsAnyExceptInRange('!', 'z'))
        {
            return null;
        }

        return FindKey(key) ?? FindSwapped(key);
    }

    public static TextEncoding[] All()
    {
        ReadOnlySpan<byte> rows = Rows;
        List<TextEncoding> all = [];
        for (int row = 0; row < rows.Length; row += rows[row..].IndexOf((byte)'\n') + 1)
        {
            if (rows[row] != '#')
            {
                all.Add(AtRow(rows, row));
            }
        }

        return [.. all];
    }

    /// <summary>Every accepted name, in the form of <see cref="KeyOf"/>.</summary>
    public static IEnumerable<string> Keys() => Encoding.ASCII.GetString(Rows)
        .Split('\n')
        .SelectMany(row => row.Split('|').Skip(1))
        .Where(key => key.Length > 0);

    /// <summary>Every accepted name in capitals, as each of the other tools spells it.</summary>
    public static IEnumerable<string> Spellings() => Encoding.ASCII.GetString(EmbeddedData.File("spellings.tsv"))
        .Split('\n', StringSplitOptions.RemoveEmptyEntries)
        .Where(row => !row.StartsWith('#'))
        .SelectMany(row => row.Split('\t'));

    public static string KeyOf(string name) =>
        name.Replace("-", "", StringComparison.Ordinal).Replace("_", "", StringComparison.Ordinal)
            .Replace(" ", "", StringComparison.Ordinal).ToLowerInvariant();

    private static TextEncoding? FindKey(string key)
    {
        ReadOnlySpan<byte> rows = Rows;
        int at = rows.IndexOf(Encoding.ASCII.GetBytes($"|{key}|"));
        return at < 0 ? null : AtRow(rows, rows[..at].LastIndexOf((byte)'\n') + 1);
    }

    private static TextEncoding? FindSwapped(string key) =>
        SwappedLineEnds.PageOf(key) is { } name && FindKey(name) is { IsEbcdic: true } page
            ? page.WithSwappedLineEnds()
            : null;

    private static TextEncoding AtRow(ReadOnlySpan<byte> rows, int row)
    {
        lock (Known)
        {
            foreach ((int knownRow, TextEncoding known) in Known)
            {
                if (knownRow == row)
                {
                    return known;
                }
            }

            string[] columns = Encoding.ASCII.GetString(rows.Slice(row, rows[row..].IndexOf((byte)'|'))).Split('\t');
            int? codePage = columns[1].Length == 0 ? null : int.Parse(columns[1], NumberFormatInfo.InvariantInfo);
            var encoding = new TextEncoding(
                name: columns[0],
                codePage,
                family: columns[2],
                tables: Words(columns[3]),
                description: columns[4],
                aliases: Words(columns[5]));
            Known.Add((row, encoding));
            return encoding;
        }
    }

    private static string[] Words(string column) => column.Split(' ', StringSplitOptions.RemoveEmptyEntries);
}
