using System.Globalization;

namespace Uniconv.Detection.Declared;

/// <summary>
/// The names that a format's reader has for encodings. The tables are strings, so that they cost nothing at start-up.
/// Each entry has a space on either side.
/// </summary>
internal sealed class ReaderNames
{
    private const string Common = " utf-8 ascii iso-8859-* windows-12* koi8-r koi8-u euc-jp gb2312 gbk euc-kr big5 ";
    private const string Wide = " utf-16* utf-32* ";

    private const string Registered = Common + Wide
        + " utf-7 cesu-8 gb18030 windows-874 tis-620 big5-hkscs macintosh hp-roman8 viscii tscii pt154 rk1048 dec-mcs"
        + " iso-2022-jp iso-2022-jp-2 iso-2022-kr iso-2022-cn hz-gb-2312 cp437 cp775 cp85* cp86* ibm* ebcdic-* ";

    private const string InMarkup = " ks_c_5601-1987=cp949 us-ascii=ascii x-mac-cyrillic=mac-cyrillic ";

    /// <summary>Our own names, for text that has no one reader.</summary>
    public static readonly ReaderNames Any = new();

    /// <summary>In XML parsers, Shift_JIS lacks the characters that Windows added.</summary>
    public static readonly ReaderNames Xml = new() { Own = " windows-31j=cp932" + InMarkup, Shared = Registered };

    public static readonly ReaderNames Mail = new() { Own = " shift_jis=cp932" + InMarkup, Shared = Registered };

    public static readonly ReaderNames Browsers = new()
    {
        Own = " shift_jis=cp932" + InMarkup + "x-mac-cyrillic=cp10007 x-mac-cyrillic=mac-uk ",
        Shared = Common + " utf-16* gb18030 windows-874 tis-620 big5-hkscs macintosh cp866 iso-2022-jp x-user-defined ",

        // A page whose label could be read as ASCII cannot be UTF-16, so browsers take that label for UTF-8.
        ReadAs = " ascii=windows-1252 iso-8859-1=windows-1252 iso-8859-9=windows-1254 iso-8859-11=windows-874"
            + " tis-620=windows-874 gb2312=gbk euc-kr=cp949 x-user-defined=windows-1252 utf-16=utf-8 utf-16le=utf-8"
            + " utf-16be=utf-8 ",
    };

    public static readonly ReaderNames Python = new()
    {
        Own = " cp874=windows-874 cp950=big5 iso-8859-8=iso-8859-8 iso-8859-8=iso-8859-8-i mac-roman=macintosh"
            + " mac-cyrillic=mac-cyrillic mac-cyrillic=cp10007 mac-cyrillic=mac-uk mac-latin2=x-mac-ce"
            + " mac-arabic=x-mac-arabic mac-croatian=x-mac-croatian mac-farsi=x-mac-farsi mac-greek=x-mac-greek"
            + " mac-iceland=x-mac-icelandic mac-romanian=x-mac-romanian mac-turkish=x-mac-turkish ",
        Shared = Common + " utf-7 gb18030 cp932 cp949 big5-hkscs johab euc-jis* shift_jis* koi8-t rk1048 pt154 tis-620"
            + " hp-roman8 cp437 cp720 cp737 cp775 cp85* cp86* cp1125 cp1006 palmos iso-2022-jp* iso-2022-kr"
            + " hz-gb-2312 ",
        Normalize = InCodingComment,
    };

    public static readonly ReaderNames Emacs = new()
    {
        Own = " cp874=windows-874 mac-roman=macintosh us-ascii=ascii cp950=big5 ",
        Shared = Common + " utf-16* utf-7 gb18030 cp932 cp949 big5-hkscs euc-tw euc-jis* shift_jis-2004 koi8-t pt154"
            + " tis-620 viscii hp-roman8 cp437 cp737 cp775 cp85* cp86* cp1125 iso-2022-* hz-gb-2312 georgian-* mik ",
        Normalize = InCodingComment,
    };

    /// <summary>Vim passes a name that it lacks to iconv.</summary>
    public static readonly ReaderNames Vim = new()
    {
        Own = " macroman=macintosh cp950=big5 ",
        Spell = encoding => WithCodePage(encoding.Name),
        Normalize = name => Without("8bit-", Without("2byte-", name)),
    };

    /// <summary>gettext calls other names not portable, and passes them to iconv.</summary>
    public static readonly ReaderNames Gettext = new()
    {
        Shared = Common + " gb18030 cp932 cp949 big5-hkscs euc-tw johab koi8-t cp850 cp866 windows-874 tis-620 viscii"
            + " georgian-ps ",
        Spell = encoding => WithCodePage(encoding.Name),
    };

    /// <summary>The Windows resource compiler takes the number of a code page.</summary>
    public static readonly ReaderNames Rc = new()
    {
        Spell = encoding => encoding.IsWide ? null : encoding.CodePage?.ToString(CultureInfo.InvariantCulture),
        Normalize = name => name.Equals("DEFAULT", StringComparison.OrdinalIgnoreCase) ? "1252" : name,
        Vague = " DEFAULT ",
    };

    /// <summary>MySQL's character sets that a client may use.</summary>
    public static readonly ReaderNames MySql = new()
    {
        Own = " utf8mb4=utf-8 utf8mb3=utf-8 utf8=utf-8 ascii=ascii latin1=windows-1252 latin1=iso-8859-1"
            + " latin2=iso-8859-2 latin5=iso-8859-9 latin7=iso-8859-13 greek=iso-8859-7 hebrew=iso-8859-8"
            + " cp1250=windows-1250 cp1251=windows-1251 cp1256=windows-1256 cp1257=windows-1257 cp850=cp850 cp852=cp852"
            + " cp866=cp866 koi8r=koi8-r koi8u=koi8-u cp932=cp932 sjis=cp932 ujis=euc-jp eucjpms=euc-jp-ms euckr=euc-kr"
            + " gb2312=gb2312 gbk=gbk gb18030=gb18030 big5=big5 tis620=tis-620 macroman=macintosh macce=x-mac-ce"
            + " armscii8=armscii-8 geostd8=georgian-ps hp8=hp-roman8 dec8=dec-mcs utf8mb3=utf8mb3 ",
        HasOnlyOwn = true,
    };

    /// <summary>PostgreSQL ignores case and punctuation, and takes the names of ISO and Windows as aliases.</summary>
    public static readonly ReaderNames PostgreSql = new()
    {
        Own = " UTF8=utf-8 UNICODE=utf-8 UTF8=ascii LATIN1=iso-8859-1 LATIN2=iso-8859-2 LATIN3=iso-8859-3"
            + " LATIN4=iso-8859-4 LATIN5=iso-8859-9 LATIN6=iso-8859-10 LATIN7=iso-8859-13 LATIN8=iso-8859-14"
            + " LATIN9=iso-8859-15 LATIN10=iso-8859-16 ISO_8859_5=iso-8859-5 ISO_8859_6=iso-8859-6"
            + " ISO_8859_7=iso-8859-7 ISO_8859_8=iso-8859-8 KOI8R=koi8-r KOI8=koi8-r KOI8U=koi8-u WIN866=cp866"
            + " ALT=cp866 WIN874=windows-874 WIN1250=windows-1250 WIN1251=windows-1251 WIN=windows-1251"
            + " WIN1252=windows-1252 WIN1253=windows-1253 WIN1254=windows-1254 WIN1255=windows-1255"
            + " WIN1256=windows-1256 WIN1257=windows-1257 WIN1258=windows-1258 TCVN=windows-1258 SJIS=cp932"
            + " WIN932=cp932 EUC_JP=euc-jp EUC_JIS_2004=euc-jis-2004 SHIFT_JIS_2004=shift_jis-2004 EUC_CN=gb2312"
            + " GBK=gbk WIN936=gbk GB18030=gb18030 BIG5=big5 WIN950=big5 EUC_TW=euc-tw EUC_KR=euc-kr"
            + " UHC=cp949 WIN949=cp949 JOHAB=johab ",
        Spell = _ => null,
    };

    /// <summary>The input encodings of LaTeX's base and of its Cyrillic, Greek and Hebrew bundles.</summary>
    public static readonly ReaderNames Latex = new()
    {
        Own = " utf8=utf-8 utf8x=utf-8 ascii=ascii latin1=iso-8859-1 latin2=iso-8859-2 latin3=iso-8859-3"
            + " latin4=iso-8859-4 latin5=iso-8859-9 latin9=iso-8859-15 latin10=iso-8859-16 cp1250=windows-1250"
            + " cp1252=windows-1252 ansinew=windows-1252 cp1257=windows-1257 cp437=cp437 cp437de=cp437 cp850=cp850"
            + " cp852=cp852 cp858=cp858 cp865=cp865 applemac=macintosh macce=x-mac-ce decmulti=dec-mcs"
            + " cp1251=windows-1251 koi8-r=koi8-r koi8-u=koi8-u koi8-ru=koi8-ru cp855=cp855 cp866=cp866"
            + " iso88595=iso-8859-5 maccyr=mac-cyrillic macukr=mac-uk pt154=pt154 iso-8859-7=iso-8859-7"
            + " macgreek=x-mac-greek 8859-8=iso-8859-8 cp1255=windows-1255 cp862=cp862 ",
        Spell = _ => null,
    };

    /// <summary>The names of Perl's Encode.</summary>
    public static readonly ReaderNames Perl = new()
    {
        Shared = Common + " utf-16* utf-7 windows-874 cp932 cp949 big5-hkscs johab tis-620 viscii hp-roman8 cp437 cp737"
            + " cp775 cp85* cp86* cp1006 macintosh mac-cyrillic x-mac-* iso-2022-jp iso-2022-jp-1 iso-2022-kr ",
    };

    /// <summary>Java's <c>cp932</c> and <c>cp949</c> are IBM's, not those of Windows.</summary>
    public static readonly ReaderNames Java = new()
    {
        Own = " windows-31j=cp932 x-windows-949=cp949 us-ascii=ascii x-MacRoman=macintosh x-MacCentralEurope=x-mac-ce"
            + " x-MacCyrillic=mac-cyrillic ",
        Shared = Common + Wide + " cesu-8 gb18030 windows-874 big5-hkscs euc-tw johab tis-620 cp437 cp737 cp775 cp85*"
            + " cp86* ibm* iso-2022-jp iso-2022-jp-2 iso-2022-kr cp50221 ",
    };

    /// <summary>The standard's four names, and those that programs write beside them.</summary>
    public static readonly ReaderNames Gedcom = new()
    {
        Own = " UTF-8=utf-8 UNICODE=utf-16 UNICODE=utf-16le UNICODE=utf-16be ASCII=ascii ANSEL=ansel ANSI=windows-1252"
            + " ANSI=windows-1250 ANSI=windows-1251 ANSI=windows-1253 ANSI=windows-1254 ANSI=windows-1255"
            + " ANSI=windows-1257 IBM_WINDOWS=windows-1252 WINDOWS=windows-1252 IBMPC=cp437 IBMPC=cp850 IBMPC=cp852"
            + " IBMPC=cp865 IBM_DOS=cp437 MACINTOSH=macintosh ",
        Vague = " ANSI IBMPC ",
        Spell = _ => null,
        Normalize = name => name.Replace(' ', '_'),
    };

    // Names that only Emacs has. Python's coding line is often written for Emacs too.
    private const string OnlyInEmacs =
        " mule-utf-8=utf-8 prefer-utf-8=utf-8 latin-0=iso-8859-15 cyrillic-koi8=koi8-r cyrillic-iso-8bit=iso-8859-5"
        + " greek-iso-8bit=iso-8859-7 hebrew-iso-8bit=iso-8859-8 japanese-iso-8bit=euc-jp euc-japan=euc-jp"
        + " japanese-shift-jis=cp932 japanese-cp932=cp932 junet=iso-2022-jp chinese-iso-8bit=gb2312 euc-china=gb2312"
        + " chinese-gbk=gbk chinese-big5=big5 korean-iso-8bit=euc-kr euc-korea=euc-kr thai-tis620=tis-620 ";

    // A dump repeats a name for each table, and looking one up scans the catalog.
    private Meant? _lastMeaning;

    /// <summary>
    /// The reader's own names, as <c>its=ours</c>. The first entry of a name is its meaning, and the first entry of an
    /// encoding is what is written.
    /// </summary>
    private string Own { get; init; } = "";

    private bool HasOnlyOwn { get; init; }

    /// <summary>The other encodings that the reader has; a star stands for any ending. Null for all.</summary>
    private string? Shared { get; init; }

    /// <summary>Writes an encoding that is not among the reader's own; null if the format cannot.</summary>
    private Func<TextEncoding, string?> Spell { get; init; } = encoding => encoding.Name;

    private Func<string, string> Normalize { get; init; } = name => name;

    /// <summary>The encodings that the reader takes for another, as <c>named=used</c>.</summary>
    private string ReadAs { get; init; } = "";

    private string Vague { get; init; } = "";

    /// <summary>Whether Python accepts a BOM together with this name. It does not for <c>utf8</c>.</summary>
    public static bool IsPythonsUtf8(string name) =>
        $"{name.Replace('_', '-')}-".StartsWith("utf-8-", StringComparison.OrdinalIgnoreCase);

    /// <summary>The suffix of an Emacs coding name that gives the line ends, or an empty string.</summary>
    public static string LineEndSuffix(string name)
    {
        string suffix = name[Math.Max(0, name.LastIndexOf('-'))..];
        return suffix is "-unix" or "-dos" or "-mac" ? suffix : "";
    }

    /// <summary>Whether programs take the names of two encodings for the same, as with Latin-1 and 1252.</summary>
    public static bool AreConfused(TextEncoding one, TextEncoding other) =>
        one == other || (!one.IsUnicode && Browsers.Meaning(one.Name) == Browsers.Meaning(other.Name));

    /// <summary>The encoding that a name means to the reader, or null if it is unknown.</summary>
    public TextEncoding? Meaning(string name)
    {
        if (_lastMeaning is { } last && last.Name == name)
        {
            return last.Encoding;
        }

        string plain = Normalize(name);
        TextEncoding? named = Find(Lookup(Own, plain) ?? (HasOnlyOwn ? null : plain));
        TextEncoding? meant = named is null ? null : Find(Lookup(ReadAs, named.Name)) ?? named;
        _lastMeaning = new(name, meant);
        return meant;
    }

    /// <summary>What to write for an encoding, or null if the format has no way to write it.</summary>
    public string? For(TextEncoding encoding, bool hasBom)
    {
        bool leavesOrderToBom = hasBom && encoding.Family is "utf16" or "utf32";
        encoding = leavesOrderToBom ? TextEncoding.Get($"utf-{encoding.Family[3..]}") : encoding.AsWritten;
        encoding = encoding.Name is "java" or "c99" ? TextEncoding.Ascii : encoding;
        return OwnName(encoding) ?? (HasOnlyOwn ? null : Spell(encoding));
    }

    /// <summary>Whether the reader understands what <see cref="For"/> writes.</summary>
    public bool Knows(TextEncoding encoding, bool hasBom) =>
        For(encoding, hasBom) is { } name
        && (Shared is null || Lookup(Own, name) is not null || IsShared(name) || IsShared(encoding.Name));

    /// <summary>Whether a name means the code page of some system. Its meaning is only the usual one.</summary>
    public bool IsVague(string name) => Vague.Contains($" {name} ", StringComparison.OrdinalIgnoreCase);

    private static TextEncoding? Find(string? name) => name is null ? null : TextEncoding.Find(name);

    private static string InCodingComment(string name)
    {
        if (IsPythonsUtf8(name))
        {
            return "utf-8";
        }

        name = name.ToLowerInvariant();
        name = name[..^LineEndSuffix(name).Length];
        name = name.StartsWith("iso-latin-", StringComparison.Ordinal) ? Without("iso-", name) : name;
        return Lookup(OnlyInEmacs, name) ?? name;
    }

    private static string WithCodePage(string name) => name.Replace("windows-", "cp", StringComparison.Ordinal);

    private static string Without(string prefix, string name) =>
        name.StartsWith(prefix, StringComparison.Ordinal) ? name[prefix.Length..] : name;

    private static string? Lookup(string table, string from)
    {
        string key = $" {from}=";
        int at = table.IndexOf(key, StringComparison.OrdinalIgnoreCase);
        return at < 0 ? null : table[(at + key.Length)..table.IndexOf(' ', at + key.Length)];
    }

    private string? OwnName(TextEncoding encoding)
    {
        int end = Own.IndexOf($"={encoding.Name} ", StringComparison.Ordinal);
        return end < 0 ? null : Own[(Own.LastIndexOf(' ', end) + 1)..end];
    }

    private bool IsShared(string name) => Array.Exists(
        Shared!.Split(' '),
        entry => entry.EndsWith('*') ? name.StartsWith(entry[..^1], StringComparison.Ordinal) : name == entry);

    private sealed record Meant(string Name, TextEncoding? Encoding);
}
