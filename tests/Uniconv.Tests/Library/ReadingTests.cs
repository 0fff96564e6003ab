using System.Globalization;
using System.Text;
using CsvHelper;

namespace Uniconv.Tests.Library;

public sealed class ReadingTests : IDisposable
{
    private const string Prices =
        "Name,Price\r\nŽluťoučký kůň,120\r\n\"Příliš čerstvé, ještě teplé koláče\",35\r\n";

    private static readonly ConversionOptions Utf8 = new() { From = TextEncoding.Utf8 };

    private readonly string _path = Path.GetTempFileName();

    public void Dispose() => File.Delete(_path);

    [Fact]
    public async Task CsvHelperReadsAWindows1250File()
    {
        Item[] expected = [new("Žluťoučký kůň", 120), new("Příliš čerstvé, ještě teplé koláče", 35)];
        await File.WriteAllBytesAsync(_path, Encode(Prices, "windows-1250"));
        using TranscoderReader reader = Transcoder.OpenText(File.OpenRead(_path));
        using var csv = new CsvReader(reader, CultureInfo.InvariantCulture);
        csv.GetRecords<Item>().ToList().Should().Equal(expected);
        reader.Report.Input.Encoding.Should().Be(Enc("windows-1250"));

        using FileStream file = File.OpenRead(_path);
        using var awaited = new CsvReader(Transcoder.OpenText(new AsyncOnlyStream(file)), CultureInfo.InvariantCulture);
        (await awaited.GetRecordsAsync<Item>().ToListAsync()).Should().Equal(expected);
    }

    [Theory]
    [InlineData("windows-1250", "")]
    [InlineData("utf-8", "\uFEFF")]
    [InlineData("utf-16be", "\uFEFF")]
    public void AFileIsReadInItsOwnEncoding(string encoding, string bom) =>
        ReadAll(Encode(bom + Prices, encoding)).Should().Be(Prices);

    [Fact]
    public void LossIsRefusedUnlessItIsChosen()
    {
        byte[] damaged = Bytes("né\ncaf<FF>\n");
        Refusal(() => ReadAll(damaged, Utf8)).Message.Should()
            .StartWith($"{_path}: At line 2, column 4 (offset 7), byte FF is not valid in utf-8.")
            .And.Contain("strict: false");
        ReadAll(damaged, Utf8 with { OnInvalid = InvalidPolicy.Escape }).Should().Be("né\ncaf\\xFF\n");
        Transcoder.ReadAllText(_path, Utf8, strict: false).Should().Be("né\ncaf\uFFFD\n");
    }

    [Fact]
    public void DoubtIsRefusedWithTheWayOut()
    {
        var latin = new ConversionOptions { From = Enc("cp1252") };
        byte[] mixed = [.. Sample("french-windows-1252"), .. Bytes("Déjà été à Noël, où ça gèle.\n")];
        Refusal(() => ReadAll(Bytes("<E8>\n"))).Message.Should().Contain("Guess to Always");
        Refusal(() => ReadAll(Bytes("déjà vu\n"), latin)).Message.Should().Contain("Set From to utf-8");
        Refusal(() => ReadAll(mixed)).Message.Should().Contain("line 3").And.Contain("Repair");
        Refusal(() => ReadAll(Bytes("<89>PNG\r\n<1A>\n<00 00 00 0D 01 02>"))).Message.Should().Contain("binary");
        ReadAll(mixed, new() { Repair = true }).Should().EndWith("où ça gèle.\n");
    }

    [Fact]
    public void TheReaderGivesTheLinesBeforeABadByteAndThenAlwaysThrows()
    {
        using TranscoderReader reader = Transcoder.OpenText(new MemoryStream(Bytes("one\ntw<FF>o\n")), Utf8);
        reader.ReadLine().Should().Be("one");
        Refusal(reader.ReadLine).Reason.Should().Be(RefusalReason.Problem);
        Refusal(reader.ReadToEnd).Report.Should().BeSameAs(reader.Report);
    }

    [Fact]
    public void TheReaderGivesNothingOfAPartThatTurnsOutMixed()
    {
        byte[] legacy = [.. Enumerable.Repeat(Sample("french-windows-1252"), 3000).SelectMany(bytes => bytes)];
        using var input = new MemoryStream([.. legacy, .. Bytes("Déjà été à Noël, où ça gèle.\n")]);
        using TextReader reader = Transcoder.OpenText(input);
        List<string> lines = [];
        string? ReadLines()
        {
            while (reader.ReadLine() is { } line)
            {
                lines.Add(line);
            }

            return null;
        }

        Refusal(ReadLines).Reason.Should().Be(RefusalReason.Mixed);
        lines.Should().NotBeEmpty().And.NotContain(line => line.Contains('Ã'));
    }

    [Fact]
    public async Task AnyMixOfReadsGivesWhatAStringReaderGives()
    {
        var random = new Random(1);
        for (int round = 0; round < 200; round++)
        {
            string text = string.Concat(random.GetItems(["a", "é", "😀", "\r", "\n", "\r\n"], random.Next(400)));
            var bytes = new ChoppedStream(Encoding.UTF8.GetBytes(text), random, round % 2 == 0 ? 3 : 900);
            using TextReader reader = Transcoder.OpenText(bytes, Utf8);
            using var expected = new StringReader(text);
            foreach (int kind in random.GetItems([0, 1, 2, 3, 4, 5], 30).Append(6 + (round % 2)).Append(0))
            {
                (await ReadOnce(reader, kind)).Should().Be(await ReadOnce(expected, kind));
            }
        }
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void DisposingClosesTheStreamUnlessItIsLeftOpen(bool leaveOpen)
    {
        using var input = new MemoryStream();
        TextReader reader = Transcoder.OpenText(input, leaveOpen: leaveOpen);
        reader.Dispose();
        input.CanRead.Should().Be(leaveOpen);
        Assert.Throws<ObjectDisposedException>(() => reader.Read());
    }

    [Fact]
    public void DetectionGivesTheWholeJudgement()
    {
        byte[] russian = Sample("russian-koi8-r");
        DetectionResult named = Transcoder.Detect(russian, new() { From = Enc("cp1252") });
        named.Encoding.Should().Be(Enc("cp1252"));
        named.Contradiction!.Encoding.Should().Be(Enc("koi8-r"));
        Transcoder.Detect(russian, new() { Fallbacks = [Enc("cp1252")] }).Encoding.Should().Be(Enc("koi8-r"));
        Transcoder.Detect([.. Sample("greetings-utf-8"), 0xFF]).IsDamaged.Should().BeTrue();
        Transcoder.Detect([.. russian, .. Bytes("Привет, как дела?\n")]).IsMixed.Should().BeTrue();
    }

    [Fact]
    public void EveryKindOfProblemIsWorded()
    {
        foreach (ProblemKind kind in Enum.GetValues<ProblemKind>())
        {
            new Problem(kind, 2, 3, 4).ToString().Should()
                .StartWith("At line 2, column 3 (offset 4), ").And.NotContain($", {kind}.");
        }
    }

    [Fact]
    public void ASmallCallAllocatesNoBlock()
    {
        byte[] input = Sample("czech-windows-1250");
        var options = new ConversionOptions { From = Enc("cp1250") };
        Action[] calls =
        [
            () => Transcoder.Convert(new MemoryStream(input), Stream.Null, options),
            () => Transcoder.Detect(Sample("greetings-utf-8")),
            () => options.From.ToEncoding().GetString(input),
            () =>
            {
                using TextReader reader = Transcoder.OpenText(new MemoryStream(input), options);
                reader.ReadToEnd();
            },
        ];
        static long Allocated(Action call)
        {
            long before = GC.GetAllocatedBytesForCurrentThread();
            call();
            return GC.GetAllocatedBytesForCurrentThread() - before;
        }

        // The first call fills the pools, and a collection may empty them.
        calls.Select(call => Enumerable.Range(0, 5).Min(_ => Allocated(call)))
            .Should().OnlyContain(size => size < 16384);
    }

    private static ConversionRefusedException Refusal(Func<string?> read) =>
        Assert.Throws<ConversionRefusedException>(read);

    private static async Task<object?> ReadOnce(TextReader reader, int kind)
    {
        char[] block = new char[7];
        return kind switch
        {
            0 => reader.Read(),
            1 => reader.Peek(),
            2 => reader.ReadLine(),
            3 => await reader.ReadLineAsync(),
            4 => new string(block, 0, reader.ReadBlock(block)),
            5 => new string(block, 0, await reader.ReadBlockAsync(block, 0, block.Length)),
            6 => reader.ReadToEnd(),
            _ => await reader.ReadToEndAsync(),
        };
    }

    private string ReadAll(byte[] content, ConversionOptions? options = null)
    {
        File.WriteAllBytes(_path, content);
        return Transcoder.ReadAllText(_path, options);
    }

    public sealed record Item(string Name, int Price);
}
