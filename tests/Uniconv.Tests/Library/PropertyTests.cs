using System.Text;

namespace Uniconv.Tests.Library;

public class PropertyTests
{
    private static readonly string[] Families =
        ["utf-8", "utf-16le", "utf-32be", "cesu-8", "utf-7", "windows-1253", "ibm037", "cp932", "euc-jp", "gb18030", "big5-hkscs", "tscii", "iso-2022-jp-3", "x-iscii-de"];

    public static TheoryData<string> EachFamily => [.. Families];

    [Fact]
    public void WhatWasWrittenWithoutLossReadsBack()
    {
        var random = new Random(1);
        foreach (TextEncoding encoding in TextEncoding.All)
        {
            int lossless = 0;
            for (int round = 0; round < 12; round++)
            {
                string text = OneWayCharacters.RemoveFrom(RandomText.In(encoding, random, round * 25), encoding);
                Converted written = Run(Encoding.UTF8.GetBytes(text), new() { From = Enc("utf-8"), To = encoding });
                if (written.Unmappable == 0)
                {
                    lossless++;
                    Run(written.Bytes, new() { From = encoding.AsWritten }).Text.Should().Be(text, encoding.Name);
                }
            }

            lossless.Should().BeGreaterThan(1, encoding.Name);
        }
    }

    [Fact]
    public void AnyBytesInAnySplitGiveOneResult()
    {
        var random = new Random(2);
        foreach (TextEncoding encoding in TextEncoding.All)
        {
            for (int round = 0; round < 6; round++)
            {
                byte[] input = RandomText.Damaged(Encode(RandomText.In(encoding, random, 150), encoding.Name), random, faults: round * round * 8);
                ExpectOneResult(input, Policies(random) with { From = encoding, To = Enc(random.GetItems(Families, 1)[0]) }, random);
            }
        }
    }

    [Theory]
    [MemberData(nameof(EachFamily))]
    public void TransformsDoNotDependOnTheSplit(string name)
    {
        var random = new Random(3);
        string[] pieces = ["\r", "\n", "\r\n", "e", " ", "\u0301", "\u0323", "é", "Ã©", "â€™", "\uFEFF", "\u1100", "\u1161", "\u11A8", "か", "\u309A", "ﬁ", "Ê", "\u0304", "€"];
        for (int round = 0; round < 120; round++)
        {
            byte[] input = RandomText.Damaged(Encode(string.Concat(random.GetItems(pieces, 60)), name), random, faults: round % 3);
            ConversionOptions options = Policies(random) with
            {
                From = Enc(name),
                To = Enc(random.GetItems([.. Families, name], 1)[0]),
                Newline = random.GetItems<Newline?>([null, Newline.Lf, Newline.CrLf, Newline.Cr], 1)[0],
                Normalization = random.GetItems<NormalizationForm?>([null, NormalizationForm.FormC, NormalizationForm.FormKD], 1)[0],
                Repair = random.Next(2) == 0,
                Fallbacks = [Enc("1252")],
            };
            ExpectOneResult(input, options, random);
        }
    }

    [Fact]
    public void DetectionDoesNotDependOnTheSplit()
    {
        var random = new Random(4);
        foreach (string path in Directory.GetFiles(Path.Join(Repository, "samples"), "*.txt"))
        {
            byte[] sample = File.ReadAllBytes(path);
            ExpectOneResult(sample, new() { Guess = GuessPolicy.Always }, random);
            ExpectOneResult([.. Enumerable.Repeat((byte)'\n', 70_000), .. sample], new() { Guess = GuessPolicy.Always }, random, longestRead: 5000, comparesRefusedOutput: false);
        }
    }

    // Found by fuzzing.
    [Theory]
    [InlineData("utf-16", "<EF BB BF BB BF 0A 2B EF FD 0D 0D 0D>")]
    [InlineData("utf-16", "\uFEFFG\0a\0b\0c\0d\0e\0f")]
    [InlineData("utf-32", "<FF FE>ab\0\0\0c\0\0\0d\0\0\0e")]
    public void AForeignBomDoesNotHurryTheChoiceOfByteOrder(string encoding, string input) =>
        ExpectOneResult(Bytes(input), new() { From = Enc(encoding) }, new Random(1), longestRead: 1);

    // Found by fuzzing.
    [Fact]
    public void TheKernelOfRepairStopsAtALineThatMayBeUtf16() => ExpectOneResult(
        Bytes($"\uFEFF\n<0F>\n\n\0\nqqqq {new string('q', 27)}\n\uFEFF\n<0F>\n\n\0\nqqqq <BB BF>\n<0F>\n<0E>"), new() { Repair = true, Fallbacks = [Enc("1252")] }, new Random(161), longestRead: 9);

    [Fact]
    public void LongLinesAreRepairedTheSameInAnySplit()
    {
        var random = new Random(5);
        string[] pieces = ["cafÃ© ", "word ", "é", "<E9>", "日本語", "<ED A0 BC ED BC B5>", "e\u0301"];
        for (int round = 0; round < 12; round++)
        {
            byte[] input = Bytes(string.Concat(random.GetItems(pieces.AsSpan(round % 4), 9000)));
            ConversionOptions options = new() { From = Enc("utf-8"), Repair = true, Fallbacks = [Enc("1252")], Normalization = round % 2 == 0 ? NormalizationForm.FormC : null };
            ExpectOneResult(input, options, random, longestRead: 3000);
        }
    }

    [Theory]
    [MemberData(nameof(EachFamily))]
    public void ThreadsGiveTheSameResultAsOne(string name)
    {
        var random = new Random(6);
        for (int round = 0; round < 24; round++)
        {
            byte[] input = RandomText.Damaged(Encode(RandomText.In(Enc(name), random, 5000), name), random, faults: round % 4 * (round % 4) * 4);
            ConversionOptions options = Policies(random) with { From = Enc(name), To = Enc(random.GetItems(Families, 1)[0]), Newline = round % 5 == 0 ? Newline.CrLf : null };
            Converted expected = Run(input, options);
            using Stream stream = round % 2 == 0 ? new MemoryStream(input) : new ChoppedStream(input, new Random(round), 700);
            Run(stream, options with { MaxThreads = 3 }, blockSize: random.Next(1200, 1300)).Should().Be(expected, $"round {round}");
        }
    }

    private static ConversionOptions Policies(Random random) => new()
    {
        OnInvalid = random.GetItems(Enum.GetValues<InvalidPolicy>(), 1)[0],
        OnUnmappable = random.GetItems(Enum.GetValues<UnmappablePolicy>(), 1)[0],
    };

    private static void ExpectOneResult(byte[] input, ConversionOptions options, Random random, int longestRead = 7, bool comparesRefusedOutput = true)
    {
        Converted whole = Run(input, options);
        Converted chopped = Run(new ChoppedStream(input, random, longestRead), options);
        (whole.Refusal is null || comparesRefusedOutput ? chopped : chopped with { Hex = whole.Hex })
            .Should().Be(whole, $"{options} on {Convert.ToHexString(input.AsSpan(0, Math.Min(400, input.Length)))}");
    }
}
