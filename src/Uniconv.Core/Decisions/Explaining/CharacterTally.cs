using System.Globalization;
using System.Text;
using Uniconv.Data;

namespace Uniconv.Decisions;

/// <summary>Counts a text's line ends and its odd characters: those that are invisible, or stand for a loss.</summary>
/// <param name="isEbcdic">Whether NEL is a line end rather than a control.</param>
internal sealed class CharacterTally(bool isEbcdic)
{
    private const int Nel = 0x85;
    private const string PrivateUse = "(private use)";

    private static readonly string[] NameByCrs = ["lf", "crlf", "crcrlf"];

    private readonly OrderedDictionary<string, Occurrences> _lineEnds = [];
    private readonly OrderedDictionary<string, Occurrences> _odd = [];

    // The CRs that an LF may still follow. Like the rewriting of line ends, this takes CR CR LF for one.
    private readonly Queue<Position> _openCrs = [];

    public List<Occurrences> OddCharacters => [.. _odd.Values];

    private static Dictionary<int, string> Names => field ??= ReadNames();

    public void Add(Rune character, Position at)
    {
        int value = character.Value;
        if (value == '\n')
        {
            CountLineEnd(NameByCrs[_openCrs.Count], _openCrs.Count > 0 ? _openCrs.Peek() : at);
            _openCrs.Clear();
            return;
        }

        CloseCrs(keep: value == '\r' ? 1 : 0);
        if (value == '\r')
        {
            _openCrs.Enqueue(at);
        }
        else if (value == Nel && isEbcdic)
        {
            CountLineEnd("nel", at);
        }
        else if (value is < ' ' or > '~' && NameIfOdd(character) is { } name)
        {
            Count(_odd, name, value, at);
        }
    }

    /// <summary>Ends the text, and gives its kinds of line end, the commonest first.</summary>
    public List<Occurrences> FinishLineEnds()
    {
        CloseCrs(keep: 0);
        return [.. _lineEnds.Values.OrderByDescending(kind => kind.Count)];
    }

    // All private-use characters share a name, and so a count, which bounds the memory.
    private static string? NameIfOdd(Rune character) =>
        Rune.GetUnicodeCategory(character) == UnicodeCategory.PrivateUse
            ? PrivateUse
            : Names.GetValueOrDefault(character.Value);

    private static Dictionary<int, string> ReadNames()
    {
        PackedReader packed = EmbeddedData.Part("unicode.bin", "odd-names");
        Dictionary<int, string> names = [];
        for (int left = packed.Count(); left > 0; left--)
        {
            names.Add(packed.Count(), packed.Text());
        }

        return names;
    }

    private static void Count(OrderedDictionary<string, Occurrences> kinds, string name, int codePoint, Position at)
    {
        if (!kinds.TryGetValue(name, out Occurrences? kind))
        {
            kind = new(name, codePoint, at);
            kinds.Add(name, kind);
        }

        kind.Count++;
    }

    private void CloseCrs(int keep)
    {
        while (_openCrs.Count > keep)
        {
            CountLineEnd("cr", _openCrs.Dequeue());
        }
    }

    private void CountLineEnd(string name, Position at) => Count(_lineEnds, name, codePoint: 0, at);
}
