using Uniconv.Encodings;

namespace Uniconv.Codecs;

internal static class CodecFactory
{
    public static Codec Create(string family, string name, string[] tables)
    {
        bool isBigEndian = name.EndsWith("be", StringComparison.Ordinal);
        bool isSwapped = SwappedLineEnds.IsNamedBy(name);
        CodeTable First() => isSwapped ? SwappedLineEnds.Of(CodeTable.Named(tables[0])) : CodeTable.Named(tables[0]);
        return family switch
        {
            "utf8" => Utf8Codec.Instance,
            "cesu8" => new Cesu8Codec(),
            "utf8mb3" => new Cesu8Codec(hasPairs: false),
            "utf8mac" => new MacUtf8Codec(),
            "escapes" => new EscapedAsciiCodec(withSurrogates: name == "java"),
            "utf16" => new Utf16Codec(isBigEndian, hasSurrogates: true),
            "ucs2" => new Utf16Codec(isBigEndian, hasSurrogates: false),
            "utf32" => new Utf32Codec(isBigEndian),
            "utf7" => new Utf7Codec(isImap: name == "utf-7-imap"),
            "table" => new TableCodec(First(), isSwapped ? null : tables[^1]),
            "gb18030" => new Gb18030Codec(tables[0]),
            "iso2022" => new Iso2022Codec(Iso2022Profile.Named(name)),
            "hz" => new HzCodec(),
            "ansel" => new AnselCodec(tables[0]),
            "iscii" => new IsciiCodec(name),
            "shifted" => new ShiftedEbcdicCodec(First(), CodeTable.Named(tables[1])),
            _ => throw new InvalidOperationException($"No codec for the family {family}."),
        };
    }
}
