using Uniconv.Codecs;
using Uniconv.Files;

namespace Uniconv.Tests.Library;

public class CodecTests
{
    [Theory]
    [InlineData("windows-1252", "<80 81 E9>", "€\u0081é")]
    [InlineData("iso-8859-7", "<A4>", "€")]
    [InlineData("iso-8859-8", "<FD FE>", "\u200E\u200F")]
    [InlineData("iso-8859-16", "<BA FE>", "șț")]
    [InlineData("macintosh", "<BD F0>", "\u03A9\uF8FF")]
    [InlineData("ibm1047", "<25 15>", "\n\u0085")]
    [InlineData("cp932", "<93 FA B6 F0 40>", "日ｶ\uE000")]
    [InlineData("euc-jp", "<8F B0 A1 8E B6 AD A1>", "丂ｶ①")]
    [InlineData("cp949", "<B4 D3 8C 63>", "닒똠")]
    [InlineData("gb18030", "<A8 BC A6 D9 81 35 F4 37 95 32 83 37>", "ḿ︐\uE7C7𠀋")]
    [InlineData("big5-hkscs", "<88 62 88 66>x", "Ê\u0304Êx")]
    [InlineData("euc-tw", "<C4 A1 8E A2 A1 A1>", "一乂")]
    [InlineData("shift_jisx0213", "<82 F5 82 A9>", "か\u309Aか")]
    [InlineData("iso_6937", "<C2>e", "é")]
    [InlineData("mazovia", "<9C A2>d<A6> <8F 90 98 A1>", "Łódź ĄĘŚŻ")]
    [InlineData("keybcs2", "<9E>e<91> <96 88 AD>", "Řež ůě§")]
    [InlineData("ansel", "<A1 E2>od<E2>z Vi<F2 E3>et <E2 BC> Stra<CF>e", "Łódź Việt ớ Straße")]
    [InlineData("ansel", "<E8>q <E8 F1 F6>a <EB>t<EC>s", "q\u0308 ä\u0328\u0332 t\uFE20s\uFE21")]
    [InlineData("tscii", "<A6 B8 A1>", "கொ")]
    [InlineData("x-iscii-or", "<A6 E9 EF 42 B3 EF 47>", "\u0B0Cक")]
    [InlineData("iso-2022-jp", "\e$BF|K\\\e(B", "日本")]
    [InlineData("iso-2022-jp-2", "\e$(C0!\e.A\eN \e(B", "가\u00A0")]
    [InlineData("iso-2022-kr", "\e$)C<0E>0!<0F>\n", "가\n")]
    [InlineData("iso-2022-cn", "\e$)A<0E>0!<0F>\n\e$)A<0E>0!<0F>", "啊\n啊")]
    [InlineData("cp50222", "<0E>6<0F>", "ｶ")]
    [InlineData("hz", "~~~{0!~}", "~啊")]
    [InlineData("ibm939", "<C1 0E 45 62 0F>", "A日")]
    [InlineData("utf-7", "A+ImIDkQ.+-+2DzfNQ-", "A≢Α.+🌵")]
    [InlineData("utf-7-imap", "&U,BTFw-&-", "台北&")]
    [InlineData("cesu-8", "<ED A0 BC ED BC B5>", "🌵")]
    [InlineData("utf-16be", "<D8 3C DF 35>", "🌵")]
    [InlineData("utf-32le", "<35 F3 01 00>", "🌵")]
    [InlineData("iso-2022-jp-3", "\e$(QOT\e(B", "𠮟")]
    [InlineData("euc-jp", "<8F B0 A9 8F A2 F1>", "丨№")]
    [InlineData("cp51932", "<F9 AD AD E2>", "丨№")]
    [InlineData("iso-2022-jp", "\e$By-\e(B", "丨")]
    [InlineData("euc-kr", "<A2 E8>", "㉾")]
    [InlineData("ibm871", "<4A C0>", "Þþ")]
    [InlineData("ibm278", "<71 E0>", @"\É")]
    [InlineData("ibm851", "<B7 B8>", "ΜΝ")]
    [InlineData("ibm1047_lf", "<C1 15 25>", "A\n\u0085")]
    [InlineData("ibm-939,swaplfnl", "<0E 45 62 0F 15>", "日\n")]
    [InlineData("java", @"\u00E9\uD83D\uDE00\n", @"é😀\n")]
    [InlineData("java", @"\\u00e9 \u0041 \ud83d \u00 \", @"\\u00e9 \u0041 \ud83d \u00 \")]
    [InlineData("java", @"\u005C\u00E9 \\\u00E9 \u005C", @"\é \\é \u005C")]
    [InlineData("c99", @"\u00E9\U0001F600", "é😀")]
    [InlineData("utf8mb3", "é\uFFFF", "é\uFFFF")]
    [InlineData("utf-8-mac", "e\u0323\u0302 か\u3099 \u1112\u1161\u11AB", "ệ が 한")]
    [InlineData("utf-8-mac", "≠=\u0338\u212B\uF900q\u0301", "≠=\u0338\u212B\uF900q\u0301")]
    [InlineData("iso-2022-jp-3", "\e$(O!=\e$B!=\e(B", "—―")]
    public void ReadsAndWrites(string encoding, string bytes, string text)
    {
        Run(Bytes(bytes), new() { From = Enc(encoding) }).Text.Should().Be(text);
        Encode(text, encoding).Should().Equal(Bytes(bytes));
    }

    [Theory]
    [InlineData("cp932", "<87 90 ED 40 EE E0>", "≒纊髙")]
    [InlineData("ansel", "<E3 F2>e <C7>", "ệ ß")]
    [InlineData("gb2312", "<82 83>", "們")]
    [InlineData("euc-kr", "<8C 63>", "똠")]
    [InlineData("iso-2022-jp", "\e$(D0!\e(I6\e(B", "丂ｶ")]
    [InlineData("windows-1258", "<EA F2>", "ê\u0323")]
    [InlineData("cp51932", "<8F B0 A1>", "丂")]
    [InlineData("iso-2022-jp", "<0E>6\e$BF|\e(Ba", "ｶ日a")]
    [InlineData("utf-8-mac", "é\u0301ê\u0301", "é\u0301ế")]
    public void AlsoReads(string encoding, string bytes, string text) =>
        Run(Bytes(bytes), new() { From = Enc(encoding) }).Text.Should().Be(text);

    [Theory]
    [InlineData("a<E2>\nb<E8>", "a\uFFFD\nb\uFFFD")]
    [InlineData("<E2 80>a", "\uFFFD\uFFFDa")]
    [InlineData("<E1 E2 E3 E4 E5>q", "\uFFFDq\u0301\u0302\u0303\u0304")]
    public void AnAnselMarkWithoutALetterIsInvalid(string bytes, string text) =>
        Run(Bytes(bytes), new() { From = Enc("ansel") }).Text.Should().Be(text);

    [Fact]
    public void AnselKeepsMarksWithTheirLetterWhereverTheInputIsSplit()
    {
        var random = new Random(5);
        string text = string.Concat(random.GetItems(["e", "é", "ệ", "\u0308", "\u0328", "\n", "ж", "plain"], 3000));
        var writing = new ConversionOptions { From = Enc("utf-8"), To = Enc("ansel") };
        var reading = new ConversionOptions { From = Enc("ansel") };
        Converted written = Run(Bytes(text), writing);
        Converted read = Run(written.Bytes, reading);
        read.Invalid.Should().Be(0);
        Run(new ChoppedStream(Bytes(text), random, 3), writing).Should().Be(written);
        Run(new ChoppedStream(written.Bytes, random, 3), reading).Should().Be(read);
    }

    [Theory]
    [InlineData("iso-2022-jp")]
    [InlineData("cp50221")]
    [InlineData("cp50222")]
    [InlineData("iso-2022-jp-1")]
    [InlineData("iso-2022-jp-2")]
    [InlineData("iso-2022-jp-3")]
    [InlineData("iso-2022-jp-2004")]
    [InlineData("iso-2022-jp-ext")]
    public void EveryJisFormReadsWhatMailHolds(string encoding)
    {
        byte[] mail = Bytes("\e$B2q5D-@y!\e(I12\e(J\\<0E>3<0F>a\e$(D0!\e$@-!\e&@\e$Bt%\e(B\e)I<0E>4<0F>\n");
        Run(mail, new() { From = Enc(encoding) }).Text.Should().Be("会議㍉纊ｱｲ¥ｳa丂①凜ｴ\n");
    }

    [Theory]
    [InlineData("cp932", "〜−", "<81 60 81 7C>")]
    [InlineData("euc-jp", "〜−", "<A1 C1 A1 DD>")]
    [InlineData("windows-1258", "ệ", "<EA F2>")]
    [InlineData("ansel", "e\u0301 ê\u0323", "<E2>e <E3 F2>e")]
    [InlineData("cp932", "£¢¬‖", "<81 92 81 91 81 CA 81 61>")]
    [InlineData("euc-jp", "£¢¬‖", "<A1 F2 A1 F1 A2 CC A1 C2>")]
    [InlineData("cp51932", "〜£", "<A1 C1 A1 F2>")]
    [InlineData("iso-2022-jp", "£‖", "\e$B!r!B\e(B")]
    [InlineData("gb2312", "・―", "<A1 A4 A1 AA>")]
    [InlineData("windows-1255", "\uFB33\uFB2C", "<E3 CC F9 CC D1>")]
    public void AlsoWrites(string encoding, string text, string bytes) =>
        Encode(text, encoding).Should().Equal(Bytes(bytes));

    [Theory]
    [InlineData("windows-1252", "Ł∞😀")]
    [InlineData("cp932", "¥")]
    [InlineData("gb2312", "們")]
    [InlineData("euc-kr", "똠")]
    [InlineData("iso-2022-jp", "ｶ丂\u000E\e")]
    [InlineData("ansel", "\u0301ж")]
    [InlineData("ucs-2", "😀")]
    [InlineData("utf8mb3", "😀")]
    [InlineData("cp51932", "丂")]
    [InlineData("cp949", "㉾")]
    [InlineData("ibm1026", "—")]
    [InlineData("big5", "ぁ")]
    public void WritesNoLookAlikes(string encoding, string text)
    {
        Converted result = Run(Bytes(text), new() { From = Enc("utf-8"), To = Enc(encoding) });
        result.Unmappable.Should().Be(text.EnumerateRunes().Count());
    }

    [Theory]
    [InlineData("windows-1253", "a<AA>", @"a\xAA")]
    [InlineData("cp932", "<A0 81>\"<85 A1>", @"\xA0\x81""\x85\xA1")]
    [InlineData("gbk", "<81>\n<FF>", "\\x81\n\\xFF")]
    [InlineData("euc-jp", "<8F A1 A1>a<8F A1>b", @"\x8F\xA1\xA1a\x8F\xA1b")]
    [InlineData("gb18030", "<81>0<81>x<84 31 A5 30>", @"\x810亁\x84\x31\xA5\x30")]
    [InlineData("utf-8", "<E2 82>x<ED A0 80 C0 80>", @"\xE2\x82x\xED\xA0\x80\xC0\x80")]
    [InlineData("utf-16le", "<3D D8>a<00 00 DC>b", @"\x3D\xD8a\x00\xDC\x62")]
    [InlineData("utf-32le", "<00 00 11 00>", @"\x00\x00\x11\x00")]
    [InlineData("utf-7", "a+AO", @"a\x41\x4F")]
    [InlineData("cesu-8", "😀", @"\xF0\x9F\x98\x80")]
    [InlineData("iso-2022-jp", "\e(Zx\e$BF\n\e$", "\\x1B(Zx\\x46\n\\x1B\\x24")]
    [InlineData("ibm1390", "<C1 57>", @"A\x57")]
    [InlineData("java", "a<E9>", @"a\xE9")]
    [InlineData("utf8mb3", "😀<ED A0 BC ED BC B5>", @"\xF0\x9F\x98\x80\xED\xA0\xBC\xED\xBC\xB5")]
    public void FindsExactlyTheBadBytes(string encoding, string bytes, string escaped) =>
        Run(Bytes(bytes), new() { From = Enc(encoding), OnInvalid = InvalidPolicy.Escape }).Text.Should().Be(escaped);

    [Theory]
    [InlineData("utf8", "utf-8")]
    [InlineData("Latin-1", "iso-8859-1")]
    [InlineData("1252", "windows-1252")]
    [InlineData("sjis", "cp932")]
    [InlineData("Apple Roman", "macintosh")]
    [InlineData("mac_latin2", "x-mac-ce")]
    [InlineData("Big5-HKSCS", "big5-hkscs")]
    [InlineData("ANSI_X3.4-1968", "ascii")]
    [InlineData("csISO2022JP", "iso-2022-jp")]
    [InlineData("utf8mb4", "utf-8")]
    [InlineData("MacHebrew", "x-mac-hebrew")]
    [InlineData("MacThai", "x-mac-thai")]
    [InlineData("ibm838", "ibm-thai")]
    [InlineData("x-IBM939", "ibm939")]
    [InlineData("ibm-5348_P100-1997", "windows-1252")]
    [InlineData("ibm-37-s390", "ibm037_lf")]
    [InlineData("ibm-1047,swaplfnl", "ibm1047_lf")]
    public void KnowsNames(string typed, string name) => Enc(typed).Name.Should().Be(name);

    [Theory]
    [InlineData("")]
    [InlineData("utf-9")]
    [InlineData("utf8|u8")]
    [InlineData("iso-2022-cn-ext")]
    [InlineData("latin1_lf")]
    [InlineData("ibm1047_lf_lf")]
    [InlineData("lf")]
    [InlineData("ibm-949")]
    public void KnowsNoOtherNames(string typed) => TextEncoding.TryGet(typed, out _).Should().BeFalse();

    [Fact]
    public void EscapedAsciiReadsBackInAnySplit()
    {
        var random = new Random(13);
        for (int round = 0; round < 200; round++)
        {
            string text = string.Concat(random.GetItems([@"\", @"\", "é", "😀", "u", "\n", @"\u005C"], 12));
            ConversionOptions writing = new() { From = Enc("utf-8"), To = Enc(round % 2 == 0 ? "java" : "c99") };
            byte[] written = Run(new ChoppedStream(Bytes(text), random, 3), writing).Bytes;
            written.Should().Equal(Run(Bytes(text), writing).Bytes);

            // Before an escape, the escape of a backslash is read too.
            string read = Run(new ChoppedStream(written, random, 3), new() { From = writing.To }).Text;
            read.Replace("u005C", "").Should().Be(text.Replace("u005C", ""));
        }
    }

    [Fact]
    public void GoesOnPastLossAndCountsIt()
    {
        Span<byte> room = stackalloc byte[200];
        CodecState state = default;
        int losses = 0;
        Codec jis = Enc("iso-2022-jp").Codec;
        CodecResult result = jis.DecodeLossily(Bytes("\e$BF|<FF>K\\F"), room, "?"u8, true, ref state, ref losses);
        room[..result.Written].ToArray().Should().Equal(Bytes("日?本?"));
        losses.Should().Be(2);

        state = default;
        result = jis.EncodeLossily("日😀é"u8, room, "〓_"u8, ref state, ref losses);
        room[..result.Written].ToArray().Should().Equal(Bytes("\e$BF|\".\e(B_\e$B\".\e(B_"));
        losses.Should().Be(4);

        result = jis.EncodeLossily("a😀"u8, room, "é"u8, ref state, ref losses);
        (result.Status, result.Read, result.BadLength).Should().Be((CodecStatus.Bad, 1, 4));
    }

    [Fact]
    public void HasEveryCodePageOfDotNet() => Enumerable.Range(1, ushort.MaxValue)
        .Where(page => System.Text.CodePagesEncodingProvider.Instance.GetEncoding(page) is not null)
        .Should().HaveCountGreaterThan(130).And.OnlyContain(page => Enc($"{page}").CodePage == page);

    [Fact]
    public void DetectionSeesTheSameTablesAsConversion()
    {
        foreach (TextEncoding encoding in TextEncoding.All.Where(encoding => !encoding.SingleBytes.IsEmpty))
        {
            CodecState none = default;
            IEnumerable<char> converted = Enumerable.Range(0, 256)
                .Select(code => (char)encoding.Codec.ReadUnit([(byte)code], isFinalBlock: true, ref none).Value);
            encoding.SingleBytes.ToArray().Should().Equal(converted, encoding.Name);
        }
    }

    [Theory]
    [InlineData("C", "utf-8")]
    [InlineData("ja_JP.eucJP", "euc-jp")]
    [InlineData("de_DE@euro", "iso-8859-15")]
    [InlineData("be_BY.CP1251@x", "windows-1251")]
    [InlineData("en_US.utf8", "utf-8")]
    [InlineData("xx_XX.nonsense", null)]
    public void TellsTheLocalesEncoding(string locale, string? name) =>
        (LocaleEncoding.Of(locale)?.Name).Should().Be(name);
}
