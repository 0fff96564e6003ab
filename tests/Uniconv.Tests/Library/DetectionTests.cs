using Uniconv.Conversion;

namespace Uniconv.Tests.Library;

public class DetectionTests
{
    public static TheoryData<string> Samples =>
    [
        .. Directory.GetFiles(Path.Join(Repository, "samples"), "*.txt")
            .Select(path => Path.GetFileNameWithoutExtension(path)),
    ];

    [Theory]
    [MemberData(nameof(Samples))]
    public void NamesTheEncodingOfEachSample(string sample)
    {
        DetectionResult found = Detect(Sample(sample));
        $"{sample.Split('-')[0]}-{found.Encoding}{(found.HasBom ? "-bom" : "")}".Should().Be(sample);
    }

    [Theory]
    [InlineData("Привет")]
    [InlineData("今天的天气很好我们一起去公园")]
    [InlineData("안녕하세요 여러분")]
    [InlineData("नमस्ते दुनिया")]
    [InlineData("สวัสดีชาวโลก")]
    [InlineData("😀😁😂😃 ok")]
    [InlineData("plain\n")]
    public void FindsWideTextInAnyScript(string text)
    {
        foreach (string form in (string[])["utf-16le", "utf-16be", "utf-32le", "utf-32be"])
        {
            Detect(Encode(text, form)).Encoding.Should().Be(Enc(form));
        }
    }

    [Theory]
    [InlineData("", "ascii")]
    [InlineData("./a\0./b.txt\0./ccc\0", "ascii")]
    [InlineData("\e[31mred\e(B\e[m\n", "ascii")]
    [InlineData("a\0b\n", "ascii")]
    [InlineData("+/v8-a", "ascii")]
    [InlineData("déjà vu, café <FF>", "utf-8")]
    [InlineData("déjà <E2 82>", "utf-8")]
    [InlineData("./caf<E9>.txt\0./th<E9><E2>tre.txt\0", "windows-1252")]
    [InlineData("\e$)C<0E>0!<0F>", "iso-2022-kr")]
    [InlineData("a\0\0b\n", "ascii")]
    [InlineData("<DE 12 04 95>\0\0\0\0<02>\0\0\0 a catalog: déjà vu, crème brûlée, naïve café, à la carte\0", null)]
    [InlineData("<F3 06 06 0C>Level number<46 01 80 00 41 03 41 00 42 02 12 01>@\0B\0@`@\0`\0 \0`\0A<02>", null)]
    [InlineData("<00 01 02 03>", null)]
    [InlineData("<00 01 02>data<FF>", null)]
    [InlineData("<00 01 02 FF>", null)]
    [InlineData("<00 01>binary", null)]
    [InlineData("%PDF-1.4\n1 0 obj\n", null)]
    [InlineData("\0\0\0\0\0\0\0\0", null)]
    public void GoesByStructure(string input, string? name) => (Detect(Bytes(input)).Encoding?.Name).Should().Be(name);

    [Theory]
    [InlineData("// Copyright © 2011 The Ferry Project\n", "windows-1252")]
    [InlineData("fare,£4.20\r\nreturn,£7.00\r\n", "windows-1252")]
    [InlineData("# The boat doesn’t sail in fog.\n", "windows-1252")]
    [InlineData("keep the engine below 95°C\n", "windows-1252")]
    [InlineData(" * Written by Jörg Brandt\n", "windows-1252")]
    [InlineData("Impossibile trovare la città richiesta\r\n", "cp850")]
    [InlineData("Il traghetto costa 12 € al giorno, 30 € la settimana\n", "windows-1252")]
    [InlineData("Le billet coûte 12 € et un œuf\n", "iso-8859-15")]
    [InlineData("Άνοιγμα αρχείου. Άλλες επιλογές δεν υπάρχουν.\n", "windows-1253")]
    [InlineData("Άνοιγμα αρχείου. Άλλες επιλογές δεν υπάρχουν.\n", "iso-8859-7")]
    [InlineData("1;Łódź\n2;Kraków\n3;Białystok\n", "windows-1250")]
    [InlineData("1,ｻﾄｳ ｲﾁﾛｳ\r\n2,ﾀｶﾊｼ ﾕｳｺ\r\n", "cp932")]
    [InlineData("╔══╦══╗\r\n║ab║cd║\r\n╚══╩══╝\r\n", "cp437")]
    public void IsSureOfASignOrANameInItsPlace(string text, string encoding) =>
        Detect(Encode(text, encoding))
            .Should().BeEquivalentTo(new { Encoding = new { Name = encoding }, IsSure = true });

    [Theory]
    [InlineData("Pobierz ca<92><86> ksi<86><A7>k<91> i za<92><86>cz j<86> do wiadomo<9E>ci, je<9E>li mo<A7>esz.\n")]
    [InlineData("La <9B>ardeno anka<ED> havas <86>erizojn, kaj ni man<9B>as ilin <86>iutage anta<ED> la domo.\n")]
    [InlineData("Nast<91>pna strona: nie mo<A7>na wy<9E>wietli<8D> pliku, u<A7>yj innego albo otworzy<8D> go.\n")]
    [InlineData("<C0> <C1> <C2> <C3> <C4> <C5> <C6> <C7> <C8> <C9>\n")]
    public void IsUnsureOfAnUnknownPageOrAList(string input) => Detect(Bytes(input)).IsSure.Should().BeFalse();

    [Fact]
    public void ReadsAllOfAMailThatMixesJapaneseSets() =>
        Run(Bytes("\e$BF|\e(I6\e$B-!\e(B\n"), new()).Text.Should().Be("日ｶ①\n");

    [Fact]
    public void ATableOfLengthsAndOffsetsIsNotUtf32()
    {
        static int Cell(int row) => row % 2 == 0 ? 40 + (row % 70) : 20_000 + (row * 7);
        byte[] table = [.. Enumerable.Range(0, 3000).SelectMany(row => BitConverter.GetBytes(Cell(row)))];
        Detect(table).Encoding.Should().BeNull();
    }

    [Fact]
    public void RandomBytesAreBinaryOrUnsure()
    {
        var random = new Random(10);
        for (int length = 16; length < 3000; length += 37)
        {
            byte[] bytes = new byte[length];
            random.NextBytes(bytes);
            DetectionResult found = Detect(bytes);
            (found.Encoding is null || !found.IsSure).Should().BeTrue(Convert.ToHexString(bytes));
        }
    }

    [Theory]
    [InlineData("<?xml version='1.0' encoding='ISO-8859-2'?><a>x<B1></a>", "iso-8859-2", Evidence.Declared)]
    [InlineData("<html><!-- <meta charset=koi8-r> --><META CHARSET=\"cp437\"><p>x<82>", "cp437", Evidence.Declared)]
    [InlineData("#!/bin/python\n# -*- coding: mac_roman -*-\nx = '<8E>'", "macintosh", Evidence.Declared)]
    [InlineData("msgid \"\"\nmsgstr \"\"\n\"Content-Type: a/b; charset=KOI8-U\\n\"\n<A6>", "koi8-u", Evidence.Declared)]
    [InlineData("<meta charset=latin1><p>He said <93>hello<94> to me", "windows-1252", Evidence.Declared)]
    [InlineData("<meta charset=utf-8><p>d<E9>j<E0> vu", "windows-1252", Evidence.Statistics)]
    public void FollowsADeclarationThatTheBytesAgreeWith(string input, string name, Evidence evidence) =>
        Detect(Bytes(input)).Should().BeEquivalentTo(new { Encoding = new { Name = name }, Evidence = evidence });

    [Fact]
    public void ADeclarationLosesToTextThatClearlyIsSomethingElse() =>
        Detect([.. Bytes("<meta charset=iso-8859-1>"), .. Sample("ukrainian-windows-1251")])
            .Encoding.Should().Be(Enc("1251"));

    [Fact]
    public void TheBestFallbackIsNoGuess()
    {
        ConversionOptions options = new() { Fallbacks = [Enc("1251"), Enc("cp932"), Enc("koi8-r")] };
        DetectionResult found = Detect(Sample("russian-koi8-r"), options);
        (found.Encoding, found.Evidence, found.IsSure).Should().Be((Enc("koi8-r"), Evidence.Fallback, true));
    }

    [Fact]
    public void TheLanguageSettlesAShortText()
    {
        Detect(Bytes("k<E0>"), new() { Language = "it" }).Encoding.Should().Be(Enc("1252"));
        Detect(Bytes("k<E0>"), new() { Language = "lt_LT" }).Encoding.Should().Be(Enc("1257"));
    }

    [Fact]
    public void OneByteIsNeverSure() =>
        Enumerable.Range(0x80, 0x80)
            .Should().OnlyContain(value => !Detect(new[] { (byte)value, (byte)'\n' }, null).IsSure);

    [Fact]
    public void ValidationCoversAllOfALargeInput()
    {
        byte[] japanese = [.. Enumerable.Repeat(Sample("japanese-cp932"), 9000).SelectMany(bytes => bytes)];
        ConversionOptions options = new() { Fallbacks = [Enc("cp932")] };
        Detect(japanese, options).Evidence.Should().Be(Evidence.Fallback);
        Detect([.. japanese, 0x81, 0x20], options).Evidence.Should().Be(Evidence.Statistics);
    }

    [Fact]
    public void AByteAfterMuchAsciiStillDecides() =>
        Run([.. Enumerable.Repeat((byte)' ', 900_000), .. Sample("russian-koi8-r")], new())
            .Text.TrimStart().Should().StartWith("Паром");

    [Fact]
    public void FirstWordsThatAreUnlikeTheRestDoNotDecide()
    {
        const string Prose = "Паром отходит от северного причала ровно в полдень, если нет тумана.\n"
            + "Билеты продают в кассе у моста; детям и собакам проезд бесплатный.\n";
        byte[] names = Encode("Björn Källmark, François Mercier\n", "cp1252");
        Detect([.. names, .. Encode(Prose, "cp866")]).Encoding.Should().Be(Enc("cp866"));

        // More of them are a stretch of their own.
        names = Encode("Björn Källmark, François Müller, Gonçalo Peña\n", "cp1252");
        Detect([.. names, .. Encode(Prose, "cp866")]).IsMixed.Should().BeTrue();
    }

    [Fact]
    public void AListOfWordsIsNotTakenForEbcdic() =>
        WholeInput.Judge(new MemoryStream(Bytes("kaikki\nkuka\nkäki\nkoska\nkuinka\nkukka\n")), new(), true)
            .LineEnds.Should().Be(LineEnds.Lf);

    private static DetectionResult Detect(byte[] bytes, ConversionOptions? options = null) =>
        Transcoder.Detect(new MemoryStream(bytes), options);
}
