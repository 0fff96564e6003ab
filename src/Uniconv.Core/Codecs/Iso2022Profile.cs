using System.Text;
using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>How the characters of an ISO-2022 set are reached once it is designated.</summary>
internal enum Invocation
{
    Direct,
    ShiftOut,
    SingleShift,
}

/// <summary>A character set of ISO-2022, seen as the part of an EUC table whose codes start with <paramref name="prefix"/>.</summary>
internal sealed class Iso2022Set(string escape, string table, int width, uint prefix = 0, Invocation invocation = Invocation.Direct, bool isHighHalf = true)
{
    public byte[] Escape { get; } = escape.Length == 0 ? [] : Encoding.ASCII.GetBytes("\e" + escape);

    public int Width => width;

    public Invocation Invocation => invocation;

    /// <summary>Characters that the table has and this edition of the set does not.</summary>
    public string Lacks { get; init; } = "";

    public CodeTable Table => field ??= CodeTable.Named(table);

    private uint HighBits => !isHighHalf ? 0u : width == 1 ? 0x80u : 0x8080u;

    public int ValueOf(uint code) => Table.ValueOf((prefix << (8 * width)) | HighBits | code);

    public long CodeOf(ReadOnlySpan<byte> text, int codePoint, ref int length)
    {
        long code = Table.CodeOf(text, codePoint, ref length);
        long own = code ^ ((prefix << (8 * width)) | HighBits);
        bool isInSet = code >= 0 && own >> (8 * (width - 1)) is >= 0x20 and < 0x80 && (own & 0x80) == 0
            && !(codePoint <= 0xFFFF && Lacks.Contains((char)codePoint, StringComparison.Ordinal));
        return isInSet ? own : CodeTable.Missing;
    }
}

/// <summary>The sets of one ISO-2022 encoding: ASCII, the others that it writes in order of preference, then those it only reads.</summary>
internal sealed class Iso2022Profile(Iso2022Set[] written, params Iso2022Set[] onlyRead)
{
    public Iso2022Set[] Sets { get; } = [new("(B", "ascii", 1, isHighHalf: false), .. written, .. onlyRead];

    public int WrittenCount { get; } = written.Length + 1;

    /// <summary>The set that SO selects before any designation; 0 for none.</summary>
    public byte ImpliedShiftSet { get; init; }

    /// <summary>ISO-2022-KR names its set once, at the start. The others name a shifted set again on each line.</summary>
    public bool HasHeader { get; init; }

    public CodeTable? SequenceTable { get; init; }

    public static Iso2022Profile Named(string name)
    {
        Iso2022Set roman = new("(J", "jis_x0201", 1, isHighHalf: false);
        Iso2022Set kana = new("(I", "euc-jp", 1, 0x8E);
        Iso2022Set shiftedKana = new("", "euc-jp", 1, 0x8E, Invocation.ShiftOut);
        Iso2022Set[] web = [new("$B", "euc-jp", 2), new("$@", "euc-jp", 2), new("$(D", "euc-jp", 2, 0x8F)];
        (Iso2022Set jis0208, Iso2022Set jis1978, Iso2022Set jis0212) = (new("$B", "jis", 2), new("$@", "jis", 2), new("$(D", "jis", 2, 0x8F));
        Iso2022Set plane1Of2000 = new("$(O", "euc-jisx0213", 2) { Lacks = "\u4FF1\u525D\u541E\u5653\u59F8\u5C5B\u5E77\u7626\u7E6B" };
        (Iso2022Set plane1, Iso2022Set plane2) = (new("$(Q", "euc-jisx0213", 2), new("$(P", "euc-jisx0213", 2, 0x8F));
        return name switch
        {
            "iso-2022-jp" => new([web[0], roman], web[1], web[2], kana),
            "cp50221" => new([web[0], roman, kana], shiftedKana, web[1], web[2]) { ImpliedShiftSet = 4 },
            "cp50222" => new([web[0], roman, shiftedKana], kana, web[1], web[2]) { ImpliedShiftSet = 3 },
            "iso-2022-jp-1" => new([jis0208, jis0212, roman], jis1978),
            "iso-2022-jp-ext" => new([jis0208, jis0212, roman, kana], jis1978),
            "iso-2022-jp-2" => new(
                [
                    jis0208, jis0212, roman, new("$A", "gb2312-1980", 2), new("$(C", "euc-kr", 2),
                    new(".A", "iso-8859-1", 1, 0, Invocation.SingleShift), new(".F", "iso-8859-7", 1, 0, Invocation.SingleShift), kana,
                ],
                jis1978,
                new("$(A", "gb2312-1980", 2)),
            "iso-2022-jp-3" => new([jis0208, plane1Of2000, plane1, plane2, roman, kana], jis1978) { SequenceTable = plane1.Table },
            "iso-2022-jp-2004" => new([jis0208, new("$(Q", "euc-jis-2004", 2), plane2], plane1Of2000, roman, kana, jis1978) { SequenceTable = plane1.Table },
            "iso-2022-kr" => new([new("$)C", "euc-kr", 2, 0, Invocation.ShiftOut)]) { ImpliedShiftSet = 1, HasHeader = true },
            "iso-2022-cn" => new(
                [
                    new("$)A", "gb2312-1980", 2, 0, Invocation.ShiftOut), new("$)G", "euc-tw", 2, 0, Invocation.ShiftOut),
                    new("$*H", "euc-tw", 2, 0x8EA2, Invocation.SingleShift),
                ])
            { ImpliedShiftSet = 1 },
            _ => throw new InvalidOperationException($"No ISO-2022 profile for {name}."),
        };
    }
}
