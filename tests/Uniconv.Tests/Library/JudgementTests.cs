using Uniconv.Conversion;
using Uniconv.Decisions;

namespace Uniconv.Tests.Library;

public class JudgementTests
{
    private const string Russian = "Паром отходит от северного причала ровно в полдень.\n";
    private const string French = "Le bac quitte déjà le quai, même en été.\n";
    private const string Lines = "first line\r\nsecond line\r\nthe third one\r\n";

    [Theory]
    [InlineData(Russian, "cp1251", "cp1252", "windows-1251")]
    [InlineData(Russian, "koi8-r", "cp1251", "koi8-r")]
    [InlineData("Prom odpływa z północnej przystani.\n", "cp1250", "cp1252", "windows-1250")]
    [InlineData("Die Fähre legt früh ab.\r\n", "cp850", "latin1", "cp850")]
    [InlineData("// dosyanın adı\nint n;\n", "cp1254", "cp1252", "windows-1254")]
    [InlineData("霧が晴れたら船が出ます。\n", "cp932", "cp1252", "cp932")]
    [InlineData("<?xml version='1.0' encoding='latin2'?><a>č</a>", "latin2", "cp1252", "iso-8859-2")]
    [InlineData(French, "cp1252", "latin9", null)]
    [InlineData("café\n", "cp1252", "cp1251", null)]
    [InlineData("/* ¤ */\n", "cp1252", "cp1252", null)]
    [InlineData("case 'ą': break;\n", "cp1250", "cp1250", null)]
    [InlineData("Լաստանավը մեկնում է կեսօրին\n", "armscii-8", "armscii-8", null)]
    [InlineData("ბორანი შუადღისას გადის\n", "georgian-ps", "georgian-ps", null)]
    public void OnlyClearEvidenceContradicts(string text, string encoding, string named, string? likelier)
    {
        byte[] bytes = Encode(text, encoding);
        ConversionOptions[] ways = [new() { From = Enc(named) }, new() { Fallbacks = [Enc(named)] }];
        foreach (ConversionOptions options in ways)
        {
            DetectionResult found = Judge(bytes, options);
            (found.Encoding, found.Contradiction?.Encoding?.Name).Should().Be((Enc(named), likelier));
        }
    }

    [Fact]
    public void ASureGuessContradictsAFallback()
    {
        DetectionResult found = Judge(Encode("// Grösse\nint n;\n", "cp850"), new() { Fallbacks = [Enc("cp1252")] });

        (found.Contradiction?.Encoding).Should().Be(Enc("cp850"));
    }

    [Theory]
    [InlineData("crème\n", "utf-8", "cp1252")]
    [InlineData(Lines, "utf-16le", "cp1252")]
    [InlineData(Lines, "utf-16be", "utf-16le")]
    [InlineData(Lines, "ascii", "utf-16le")]
    [InlineData(Lines, "ascii", "ibm037")]
    [InlineData("日本\n", "iso-2022-jp", "cp932")]
    public void StructureContradictsANamedEncoding(string text, string encoding, string named) =>
        (Judge(Encode(text, encoding), new() { From = Enc(named) }).Contradiction?.Encoding).Should().Be(Enc(encoding));

    [Theory]
    [InlineData("Zoë\n<A9> 1998 Andr<E9>\n", "Utf8AmongLegacy@1")]
    [InlineData("gr<FC>n\nsp<E4>t\nfr<FC>h\nschön\n", "Utf8AmongLegacy@4")]
    [InlineData("déjà vu à Noël\ncaf<E9>\n", "LegacyAmongUtf8@")]
    [InlineData("déjà vu <E2 82>", null)]
    [InlineData("log\r\nn\0e\0w\0 \0l\0i\0n\0e\0\r\0\n\0", "Utf16AmongBytes@2")]
    [InlineData("<FF FE>o\0n\0e\0\r\0\n\0two from echo\r\n", "BytesAmongUtf16@2")]
    [InlineData("<FF FE>o\0n\0e\0\r\0\r\n\0t\0w\0o\0\r\0\r\n\0", "ShiftedUtf16@1")]
    [InlineData("\0l\0a\0s\0t\0\r\0\n\0l\0i\0n\0e\0s\0\r\0\n\0", "ShiftedUtf16@3")]
    public void SaysHowAndWhereAnInputIsMixed(string input, string? mixture) =>
        (Judge(Bytes(input)).Mixture is { } found ? $"{found.Kind}@{found.At?.Line}" : null).Should().Be(mixture);

    [Theory]
    [InlineData("; раз\n; начало программы\n; конец\n", "cp866")]
    [InlineData("// 猫\n// 今天的天气很好\n", "gbk")]
    [InlineData("PÓŁ\nŻółta łódź płynie\n", "cp1250")]
    [InlineData("上海的天气\n《上》\n马上\n", "utf-16le")]
    [InlineData("ਸਤ ਸ੍ਰੀ ਅਕਾਲ ਜੀ\r\nਤੁਸੀਂ ਕਿਵੇਂ ਹੋ\r\n", "utf-16le")]
    [InlineData("ਕਕਾ ਮਮਤਾ ਲਲਕਾਰ\nਤਤਕਾਲ\n", "utf-16le")]
    [InlineData("Łódź płynie\nза море\n", "utf-16be")]
    public void ChanceMakesNoMixture(string text, string encoding) =>
        Judge(Encode(text, encoding))
            .Should().Match<DetectionResult>(found => !found.IsMixed && found.Encoding == Enc(encoding));

    // The sample of a long file ends anywhere, and 크기 is valid UTF-8 too.
    [Theory]
    [InlineData("")]
    [InlineData(" ")]
    public void ASampleCutInsideACharacterMakesNoMixture(string indent)
    {
        string voyage = string.Concat(Enumerable.Repeat("안개가걷히면배가출발합니다", 9)) + " \n";
        string text = $"{indent}큐 크기\n{string.Concat(Enumerable.Repeat(voyage, 600))}";
        DetectionResult found = Judge(Encode(text, "cp949"));
        (found.Encoding, found.IsMixed).Should().Be((Enc("cp949"), false));
    }

    [Fact]
    public void ManyLoneLettersOfUtf8MakeAMixture()
    {
        string table = string.Concat("АЗМОСФабвгдезий".Select(letter => $"key<'{letter}'>,0\n"));
        byte[] comments = Encode(string.Concat(Enumerable.Repeat(Russian, 300)), "cp866");
        Judge([.. Bytes(table), .. comments]).IsMixed.Should().BeTrue();
    }

    [Fact]
    public void PixelsAndSamplesAreData()
    {
        var random = new Random(12);
        for (int round = 0; round < 20; round++)
        {
            int level = random.Next(130, 200);
            byte[][] kinds =
            [
                [.. Enumerable.Range(0, 900).Select(_ => (byte)(level + random.Next(-50, 50)))],
                [.. Enumerable.Range(0, 900).Select(time => (byte)(128 + (90 * Math.Sin(time * 20.0 / level))))],
                [.. Enumerable.Range(0, 200).Select(at => (byte)(level - (at / 20))).SelectMany(OpaqueGrey)],
            ];
            kinds.Should().OnlyContain(data => Judge(data, null).Encoding == null);
        }
    }

    [Theory]
    [InlineData("P6\n# made by hand\n1 1\n255\n<E9 E8 E0>")]
    [InlineData("%FDF-1.2\n(Jos<E9>)\n")]
    [InlineData("%!PS\n%%BeginBinary: 4\ncaf<E9>\n")]
    public void FormatsThatCountBytesAreData(string input) => Judge(Bytes(input)).Encoding.Should().BeNull();

    [Fact]
    public void AHeaderOfNumbersOutweighsWhatLooksLikeText()
    {
        string keys = string.Concat(Enumerable.Repeat("\e[1;2m\0\e[K\0", 30));
        Judge(Bytes($"<1A 01 12 00 09 00 03 00 A5 00>console\0<FF FF FF FF>{keys}")).Encoding.Should().BeNull();

        byte[] rows = [.. Enumerable.Range(0, 4000).Select(at => (byte)(at % 90 == 0 ? 10 : 160 + (at * at % 90)))];
        Judge([.. Bytes("BM<D6 0F 00 00 00 00 00 00 36 00 00 00 01 00>"), .. rows]).Encoding.Should().BeNull();
    }

    [Fact]
    public void PaddingAndASauceRecordLeaveTextText()
    {
        byte[] table = Encode(string.Concat(Enumerable.Repeat(French, 9)), "cp1252");
        Judge([.. table, .. new byte[700], .. table]).Encoding.Should().Be(Enc("cp1252"));
        byte[] sauce = [.. "\u001ASAUCE00"u8, .. Enumerable.Repeat((byte)' ', 83), 1, 2, 0, 0, 1, 1, .. new byte[32]];
        Judge([.. Encode("▄▄██▀▀ ░▒▓\r\n▀▀██▄▄\r\n", "cp437"), .. sauce]).Encoding.Should().Be(Enc("cp437"));
    }

    [Theory]
    [InlineData("cp1252", "utf-8", French, RefusalReason.Mixed)]
    [InlineData("cp1252", "cp1251", Russian, RefusalReason.Contradicted)]
    [InlineData("ascii", "utf-16le", Lines, RefusalReason.Mixed)]
    [InlineData("utf-16le", "ascii", Lines, RefusalReason.Mixed)]
    public void AStreamAndAWholeFileGetOneVerdict(string first, string later, string text, RefusalReason reason)
    {
        const int LinesBefore = 4000;
        string line = first == "ascii" ? "nothing but plain text here\n" : French;
        byte[] input = [.. Encode(string.Concat(Enumerable.Repeat(line, LinesBefore)), first), .. Encode(text, later)];
        ConversionOptions options = new() { Fallbacks = [Enc("cp1252")] };
        var decider = new Decider(Request.Of(options, DoubtPolicy.Refuse));
        $"{decider.ReasonToRefuse(Judge(input, options))}".Should().Be($"{reason}");
        foreach (Stream stream in (Stream[])[new MemoryStream(input), new ChoppedStream(input, new Random(1), 999)])
        {
            ConversionReport report = new Pipeline(stream, Stream.Null, decider).Run();
            $"{report.Refusal}".Should().Be($"{reason}");
            ((report.Input.Mixture?.At ?? report.Input.Contradiction?.From)?.Line).Should().Be(LinesBefore + 1);
        }
    }

    [Fact]
    public void AStatefulFileThatKeepsItsBytesEndsUnshiftedWhenRefused()
    {
        TextEncoding jis = Enc("iso-2022-jp");
        ConversionOptions options = new() { From = jis, To = jis, OnInvalid = InvalidPolicy.Fail };
        Run(Bytes("\e$BK\\<FF>"), options).Bytes.Should().Equal(Bytes("\e$BK\\\e(B"));
    }

    private static byte[] OpaqueGrey(byte level) => [level, level, level, 255];

    private static DetectionResult Judge(byte[] bytes, ConversionOptions? options = null) =>
        WholeInput.Judge(new MemoryStream(bytes), options ?? new());
}
