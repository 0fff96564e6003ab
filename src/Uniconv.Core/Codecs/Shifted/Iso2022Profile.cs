using Uniconv.Encodings;

namespace Uniconv.Codecs;

/// <summary>
/// The character sets of one ISO-2022 encoding: ASCII, then the sets it writes in order of preference, then those it
/// only reads.
/// </summary>
internal sealed class Iso2022Profile(Iso2022Set[] written, params Iso2022Set[] onlyRead)
{
    // Written in JIS X 0208 only, because its JIS X 0213 code is decoded as an em dash.
    private const int HorizontalBar = 0x2015;

    public Iso2022Set[] Sets { get; } = [new("(B", "ascii", 1, isHighHalf: false), .. written, .. onlyRead];

    public int WrittenCount { get; } = written.Length + 1;

    /// <summary>The set that SO selects if none has been designated, or 0 if there is none.</summary>
    public byte ImpliedShiftSet { get; } =
        (byte)(Array.FindIndex([.. written, .. onlyRead], set => set.Invocation == Invocation.ShiftOut) + 1);

    /// <summary>Whether the shifted set is designated only once, as in ISO-2022-KR, and not on each line.</summary>
    public bool HasHeader { get; init; }

    public CodeTable? SequenceTable { get; init; }

    private static Iso2022Set Roman => new("(J", "jis_x0201", 1, isHighHalf: false);

    private static Iso2022Set Kana => new("(I", "euc-jp", 1, 0x8E);

    private static Iso2022Set ShiftedKana => new("", "euc-jp", 1, 0x8E, Invocation.ShiftOut);

    private static Iso2022Set Windows0208 => new("$B", "cp51932", 2);

    private static Iso2022Set Jis0208 => new("$B", "jis", 2) { Extension = "euc-jp" };

    private static Iso2022Set Jis0212 => new("$(D", "jis", 2, 0x8F);

    private static Iso2022Set Plane1Of2000 => new("$(O", "euc-jisx0213", 2)
    {
        Lacks = [HorizontalBar, 0x4FF1, 0x525D, 0x20B9F, 0x541E, 0x5653, 0x59F8, 0x5C5B, 0x5E77, 0x7626, 0x7E6B],
    };

    private static Iso2022Set Plane1 => new("$(Q", "euc-jisx0213", 2) { Lacks = [HorizontalBar] };

    private static Iso2022Set Plane1Of2004 => new("$(Q", "euc-jis-2004", 2);

    private static Iso2022Set Plane2 => new("$(P", "euc-jisx0213", 2, 0x8F);

    public static Iso2022Profile Named(string name) => name switch
    {
        "iso-2022-jp" => new([Windows0208, Roman], InMail("euc-jp")),
        "cp50221" => new([Windows0208, Roman, Kana], InMail("euc-jp")),
        "cp50222" => new([Windows0208, Roman, ShiftedKana], InMail("euc-jp")),
        "iso-2022-jp-1" => new([Jis0208, Jis0212, Roman], InMail("jis")),
        "iso-2022-jp-ext" => new([Jis0208, Jis0212, Roman, Kana], InMail("jis")),
        "iso-2022-jp-2" => new(
            [
                Jis0208,

                // Python decodes this set's fullwidth tilde as ASCII, so it is written in GB 2312 instead.
                new("$(D", "jis", 2, 0x8F) { Lacks = [0xFF5E] },
                Roman,
                new("$A", "gb2312-1980", 2),
                new("$(C", "euc-kr", 2),
                new(".A", "iso-8859-1", 1, 0, Invocation.SingleShift),
                new(".F", "iso-8859-7", 1, 0, Invocation.SingleShift),
                Kana,
            ],
            [.. InMail("jis"), new("$(A", "gb2312-1980", 2)]),
        "iso-2022-jp-3" => new([Jis0208, Plane1Of2000, Plane1, Plane2, Roman, Kana], InMail("jis"))
        {
            SequenceTable = Plane1.Table,
        },
        "iso-2022-jp-2004" => new([Jis0208, Plane1Of2004, Plane2], [Plane1Of2000, Roman, .. InMail("jis")])
        {
            SequenceTable = Plane1.Table,
        },
        "iso-2022-kr" => new([new("$)C", "euc-kr", 2, 0, Invocation.ShiftOut)]) { HasHeader = true },
        "iso-2022-cn" => new(
            [
                new("$)A", "gb2312-1980", 2, 0, Invocation.ShiftOut),
                new("$)G", "euc-tw", 2, 0, Invocation.ShiftOut),
                new("$*H", "euc-tw", 2, 0x8EA2, Invocation.SingleShift),
            ]),
        _ => throw new InvalidOperationException($"No ISO-2022 profile for {name}."),
    };

    // The sets that occur in Japanese mail, whichever variant of ISO-2022-JP it declares.
    private static Iso2022Set[] InMail(string table) =>
    [
        Kana,
        ShiftedKana,
        new(")I", "euc-jp", 1, 0x8E, Invocation.ShiftOut),
        new("$@", table, 2) { Extension = "euc-jp" },
        new("&@\e$B", table, 2) { Extension = "euc-jp" },
        new("$(D", table, 2, 0x8F),
    ];
}
