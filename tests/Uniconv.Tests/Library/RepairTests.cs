using Uniconv.Codecs.Kernels;
using Uniconv.Transforms;

namespace Uniconv.Tests.Library;

public class RepairTests
{
    [Theory]
    [InlineData("windows-1252")]
    [InlineData("iso-8859-1")]
    [InlineData("windows-1250")]
    [InlineData("windows-1251")]
    [InlineData("macintosh")]
    [InlineData("cp437")]
    [InlineData("cp850")]
    [InlineData("iso-8859-2")]
    [InlineData("windows-1254")]
    [InlineData("windows-1256")]
    [InlineData("koi8-r")]
    [InlineData("cp866")]
    public void UndoesMisreadingAnyNumberOfTimes(string page)
    {
        const string Text = "L’été à Genève\nGrüße\nПривет, мир\n霧が晴れたら\nok 😀\nfilhos vão dormir\nSocrate.»\n";
        string garbled = Text;
        for (int times = 1; times <= 4; times++)
        {
            garbled = Misread(garbled, page);
            Repair(garbled).Text.Should().Be(Text, $"misread {times} times");
        }
    }

    [Theory]
    [InlineData("AMANHÃ…")]
    [InlineData("plášť")]
    [InlineData("l’été, c’était")]
    [InlineData("Ні")]
    [InlineData("Её")]
    [InlineData("«IRMÃ» É…")]
    [InlineData("—é uma ideia")]
    [InlineData("Spaß… groß“")]
    [InlineData("┌─┬─┐ ├─┤")]
    [InlineData("σ√π and x ≈∞")]
    [InlineData("œ∞")]
    [InlineData("S = Ø² / 4")]
    [InlineData("where Γ² is the width")]
    [InlineData("10 Å² per atom")]
    [InlineData("没")]
    [InlineData("∆°")]
    [InlineData("assert('\u009C'.isControl)")]
    [InlineData("0x0080 \u0080")]
    [InlineData("if ¬π then x ≈±1")]
    [InlineData("В 2005 году")]
    [InlineData("the “×” sign")]
    [InlineData("ÀÁÂÃÄÅÆÇÈÉÊËÌÍÎÏ")]
    [InlineData("a = \"øæåØÆÅ\"\nb = \"ÉÀÈÌÒÙéàèìòù\"\nc = \"ÃÁÂÀÇÉÊÍÔÓÕÚãáâàçéêíôóõú\"")]
    [InlineData("keys = 'äàâáåãçæêéèëîïíìñôöøòóõûüúùÿý'")]
    [InlineData("sample = 'Ćą'")]
    [InlineData("hääyöaie, þýðingu, «été»")]
    [InlineData("map \u0080kb x")]
    [InlineData("zero\uFEFFwidth")]
    public void LeavesSoundText(string text) =>
        Repair(text).Should().Match<Converted>(result => result.Text == text && result.Places == "");

    [Theory]
    [InlineData("“crÃ¨me”", "“crème”", "Mojibake@1:4+5")]
    [InlineData("café\ncaf<E9>\n", "café\ncafé\n", "LegacyText@2:1+6")]
    [InlineData("déjà naïve caf<E9> là\n", "déjà naïve café là\n", "LegacyText@1:15+17")]
    [InlineData("ab\r\nc\0d\0\r\0\n\0<1F 04 40 04 38 04>\n\0e\n", "ab\r\ncd\r\nПри\ne\n", "AppendedUtf16@2:1+4")]
    [InlineData("ab\n<FF FE>c\0\n\0", "ab\nc\n", "AppendedUtf16@2:1+3")]
    [InlineData("<FF FE>a\0\r\0\r\n\0b\0<0D 0A 4E>\r\0\r\n\0", "a\r\nb上\r\n", "StrayByte@1:3+6")]
    [InlineData("<FE FF>\0a\0\r\n\0b\0\r\n", "a\nb\n", "StrayByte@1:2+4")]
    [InlineData("\0<1F 04 40 04 38 04>\r\0\n\0<34 04 30 04>\r\0\n\0", "При\r\nда\r\n", "StrayByte@1:1+0")]
    [InlineData("<FF FE>a\0\n\0from echo\r\nb\0c\0\n\0", "a\nfrom echo\r\nbc\n", "MixedPart@2:1+6")]
    [InlineData("voilÃ  tout, Ã demain", "voilà tout, à demain", "Mojibake@1:5+4")]
    [InlineData("we\u0092re \u0093in\u0094", "we’re “in”", "Mojibake@1:3+2")]
    [InlineData("ok í\u00A0¼í¼µ", "ok 🌵", "Mojibake@1:4+3")]
    [InlineData("dÃ©jÃ\u00A0 Ã?ndice", "déjà Ã?ndice", "Mojibake@1:2+1 LostByte@1:8+11")]
    [InlineData("see P√°gina 3, at 20¬∞C", "see Página 3, at 20°C", "Mojibake@1:6+5")]
    [InlineData("a<ED A0 BC ED BC B5>", "a🌵", "SurrogatePair@1:2+1")]
    [InlineData("\uFEFFa\n\uFEFFb", "a\nb", "JoinedBom@2:1+5")]
    public void RepairsAndSaysWhere(string input, string text, string place)
    {
        Converted result = Repair(input);
        result.Text.Should().Be(text);
        result.Places.Should().StartWith(place);
    }

    [Fact]
    public void FindsTheEncodingOfLegacyLines()
    {
        byte[] joined = [.. Sample("greetings-utf-8"), .. Sample("japanese-cp932"), .. Sample("greetings-utf-8")];
        Run(joined, new() { Repair = true }).Text.Should().Contain("🌍\n霧が晴れたら");
    }

    [Fact]
    public void DoesNotRepairOnAnUnsureGuess() =>
        Run(Bytes("é\n<E0>\n"), new() { Repair = true }).Refusal.Should().Be(RefusalReason.Guess);

    [Theory]
    [InlineData("Паром отходит в полдень\nда\n", "cp1251")]
    [InlineData("Паром отходит в полдень\n", "cp866")]
    [InlineData("Το πλοίο φεύγει το μεσημέρι\n", "cp1253")]
    [InlineData("המעבורת יוצאת בצהריים\n", "cp1255")]
    [InlineData("霧が晴れたら船が出ます\n", "cp932")]
    [InlineData("渡船中午从北码头出发\n", "gbk")]
    public void UndoesLegacyTextThatShowsAsWesternLetters(string text, string encoding) =>
        Repair(Run(Encode(text, encoding), new() { From = Enc("cp1252") }).Text).Text.Should().Be(text);

    [Theory]
    [InlineData("Prom odpływa z północnej przystani\n", "cp1250", "cp1252")]
    [InlineData("Паром отходит в полдень\n", "koi8-r", "cp1251")]
    [InlineData("中午出发\n", "utf-8", "gbk")]
    [InlineData("AMANHÅ\n", "utf-8", "cp1252")]
    [InlineData("ù\n", "utf-8", "macintosh")]
    [InlineData("a · b\n", "utf-8", "cp874")]
    public void UndoesAnyMisreadingThatIsNamed(string text, string encoding, string misreadAs)
    {
        byte[] garbled = Run(Encode(text, encoding), new() { From = Enc(misreadAs) }).Bytes;
        Run(garbled, new() { Repair = true, Edits = new() { MisreadAs = Enc(misreadAs) } }).Text.Should().Be(text);
    }

    [Theory]
    [InlineData("渡船中午从北码头出发", "渡船中午从北码头出å\u008F", null)]
    [InlineData("渡船中午从北码头出发", "渡船中午从北码头出å\u008F", "cp1252")]
    [InlineData("Паром отходит в полдень", "Паром отходит в полденÑ", "cp1252")]
    public void ACutOffLastCharacterStaysAndTheRestIsMended(string text, string mended, string? misreadAs)
    {
        byte[] garbled = Run(Bytes(text)[..^1], new() { From = Enc("cp1252") }).Bytes;
        TextEncoding? named = misreadAs is null ? null : Enc(misreadAs);
        ConversionOptions options = new() { Repair = true, Edits = new() { MisreadAs = named } };
        Converted result = Run([.. garbled, (byte)'\n'], options);
        result.Text.Should().Be(mended + "\n");
        result.Places.Should().Contain("LostByte");
    }

    [Theory]
    [InlineData("请提前买票吧\n", "gbk")]
    [InlineData("by Jürgen Müller\n", "gbk")]
    [InlineData("こんにちは\n", "cp932")]
    public void UndoesUtf8ThatWasReadAsCjk(string text, string page) =>
        Repair(Misread(text, page)).Text.Should().Be(text);

    [Fact]
    public void TheLinesAroundSettleADoubtfulOne()
    {
        const string Doubtful = "ù\n", Plain = "crème brûlée\nà côté de l’hôtel\ndéjà été\n";
        Repair(Misread(Doubtful, "macintosh")).Text.Should().Be("√π\n");
        Repair(Misread(Doubtful + Plain, "macintosh")).Text.Should().Be(Doubtful + Plain);
        Repair(Misread(Plain + Doubtful, "macintosh")).Text.Should().Be(Plain + Doubtful);
        Repair(Plain + "√π\n").Text.Should().Be(Plain + "√π\n");
    }

    [Fact]
    public void EvidenceDoesNotDependOnTheSplitOrTheThreads()
    {
        var random = new Random(13);
        string[] lines = ["√π", "Ã\u00A0", "crÃ¨me", "cr√®me", "déjà", "Ïàðîì îòõîäèò", "Ã?", "plain text, and more"];
        for (int round = 0; round < lines.Length; round++)
        {
            string[] mostlyOne = [.. lines, .. Enumerable.Repeat(lines[round], 30)];
            byte[] input = Bytes(string.Join('\n', random.GetItems(mostlyOne, 9000)));
            ConversionOptions options = new() { Repair = true };
            Converted whole = Run(input, options);
            Run(new ChoppedStream(input, random, 5000), options).Should().Be(whole);
            Run(new MemoryStream(input), options with { MaxThreads = 3 }, blockSize: 40_000).Should().Be(whole);
        }
    }

    [Fact]
    public void ALineAfterUtf16IsNotJudgedBeforeItsEnd()
    {
        byte[] input = Bytes("<FF FE 0A FF FE 10 00 63 61>\n\n\n\n\n\n\n<1C>\n<0B>\n\n\n\n\n<1C>\nfé\ncSg\0");
        ConversionOptions options = new() { Repair = true };
        for (int seed = 0; seed < 20; seed++)
        {
            Run(new ChoppedStream(input, new Random(seed), 9), options).Should().Be(Run(input, options));
        }
    }

    [Theory]
    [InlineData("cp1252")]
    [InlineData("cp1251")]
    [InlineData("cp850")]
    public void AFileThatHasShownItsPageStillKeepsWhatIsSound(string page)
    {
        string text = string.Concat(Enumerable.Repeat("déjà vu à Noël\r\n霧が晴れたら 😀\nПривет\n", 40));
        string sound = $"naïve\n{Misread("<CD B8>", page)}\n";
        string twice = Misread(Misread("crème brûlée\n", page), page);
        Repair(Misread(text, page) + sound + twice).Text.Should().Be(text + sound + "crème brûlée\n");
    }

    [Fact]
    public void GarbledLinesAreFoundAfterManyCleanOnes()
    {
        string clean = string.Concat(Enumerable.Repeat("Le bac a été réparé à quai, déjà.\nplain\n", 5000));
        const string Text = "crème brûlée à côté de l’hôtel\n";
        Repair(clean + Misread(Text, "cp1252") + clean).Text.Should().Be(clean + Text + clean);
    }

    [Fact]
    public void TheLettersThatTheKernelPassesRaiseNoSuspicion()
    {
        MisreadPages pages = MisreadPages.With(null);
        string[] pieces = ["a", "b", " ", " ", "?", "\n", "é", "ð", "ã", "ÿ", "©", "Ã", "…"];
        var random = new Random(3);
        for (int round = 0; round < 20_000; round++)
        {
            // The short text is left to the plain loop.
            string text = string.Concat(random.GetItems(pieces, 4));
            int alone = QuickScan.IndexOfSuspect(Bytes(text + "\n"), pages, fewestOdd: 2);
            QuickScan.IndexOfSuspect(Bytes(text + new string('\n', 70)), pages, fewestOdd: 2).Should().Be(alone, text);
        }
    }

    [Fact]
    public void TheCyrillicThatTheKernelPassesSpellsNothing()
    {
        MisreadPages pages = MisreadPages.With(null);
        string[] pieces = ["т", "я", "а", "п", "В", "Я", "ё", "Ё", "і", "«", "░", " ", "?", "\n", "a", "\uFFFD"];
        var random = new Random(5);
        var runs = new Utf8Runs();
        for (int round = 0; round < 20_000; round++)
        {
            string text = string.Concat(random.GetItems(pieces, 6));
            byte[] padded = Bytes(new string('\n', round % 40) + text + new string('\n', 70));
            if (QuickScan.IndexOfSuspect(padded, pages, fewestOdd: 2) >= 0)
            {
                continue;
            }

            for (int page = 0; page < pages.Count; page++)
            {
                runs.Find(text, pages[page]);
                runs.All.Length.Should().Be(0, text);
            }
        }
    }

    [Theory]
    [InlineData("cp1251")]
    [InlineData("koi8-r")]
    [InlineData("cp866")]
    public void AGarbledLineIsFoundAmongShortRussianWords(string page)
    {
        string clean = string.Concat(Enumerable.Repeat("В порту так тихо, и к 9 часам там «никого» нет.\n", 500));
        const string Text = "Паром отходит от северного причала\n";
        Repair(clean + Misread(Text, page) + clean).Text.Should().Be(clean + Text + clean);
    }

    [Fact]
    public void TheKernelCountsTheLinesThatAreNotAscii()
    {
        var random = new Random(4);
        for (int round = 0; round < 500; round++)
        {
            string text = string.Concat(random.GetItems(["\n", "\n", "é", "a", new string('a', 31)], round % 40));
            int expected = text.Split('\n').SkipLast(1).Count(line => line.Contains('é'));
            AccentKernel.CountOtherLines(Bytes(text)).Should().Be(expected, text);
        }
    }

    private static string Misread(string text, string page) => Run(Bytes(text), new() { From = Enc(page) }).Text;

    private static Converted Repair(string input) =>
        Run(Bytes(input), new() { Repair = true, Fallbacks = [Enc("1252")] });
}
