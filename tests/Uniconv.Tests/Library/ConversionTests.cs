using System.Text;

namespace Uniconv.Tests.Library;

public class ConversionTests
{
    [Fact]
    public void ConvertsStreamsAndReportsWhatWasLost()
    {
        using var output = new MemoryStream();
        using var input = new MemoryStream(Bytes("ok\nprix: 5 €\n"));
        ConversionReport report = Transcoder.Convert(input, output, new() { To = Enc("latin1") });
        output.ToArray().Should().Equal(Bytes("ok\nprix: 5 ?\n"));
        report.HasLoss.Should().BeTrue();
        report.Input.Encoding.Should().Be(TextEncoding.Utf8);
        report.Problems.Should().ContainSingle().Which.Should().BeEquivalentTo(
            new { Kind = ProblemKind.Unmappable, Line = 2, Column = 9, Offset = 11, CodePoint = 0x20AC });
    }

    [Theory]
    [InlineData("<00 01 02 FF 00 00 00 03>", RefusalReason.Binary)]
    [InlineData("<E0>\n", RefusalReason.Guess)]
    [InlineData("<EF BB BF>a<FF>", RefusalReason.Problem)]
    public void ARefusalCannotBeOverlooked(string input, RefusalReason reason) =>
        FluentActions.Invoking(() => Transcoder.Convert(
                new MemoryStream(Bytes(input)), Stream.Null, new() { OnInvalid = InvalidPolicy.Fail }))
            .Should().Throw<ConversionRefusedException>().Which.Reason.Should().Be(reason);

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void CancellationEndsAnEndlessInput(int threads)
    {
        using var cancellation = new CancellationTokenSource();
        using var input = new EndlessStream(after: 5_000_000, cancellation.Cancel);
        ConversionOptions options = new() { MaxThreads = threads };
        FluentActions.Invoking(() => Transcoder.Convert(input, Stream.Null, options, cancellation.Token))
            .Should().Throw<OperationCanceledException>();
    }

    [Fact]
    public void AFailedWriteOnAnotherThreadReachesTheCaller() =>
        FluentActions.Invoking(() => Transcoder.Convert(
                new MemoryStream(new byte[9_000_000]),
                new MemoryStream(new byte[3_000_000]),
                new() { From = Enc("latin1"), MaxThreads = 3 }))
            .Should().Throw<NotSupportedException>();

    [Theory]
    [InlineData(InvalidPolicy.Replace, "a\uFFFD\n\uFFFD\uFFFDb")]
    [InlineData(InvalidPolicy.Skip, "a\nb")]
    [InlineData(InvalidPolicy.Escape, "a\\xFF\n\\xE2\\x82\\xFEb")]
    public void AnInvalidSequenceIsOneColumnWhateverStandsForIt(InvalidPolicy policy, string text)
    {
        Converted result = Run(Bytes("a<FF>\n<E2 82 FE>b"), new() { From = Enc("utf-8"), OnInvalid = policy });
        (result.Text, result.Places).Should().Be((text, "Invalid@1:2+1 Invalid@2:1+3 Invalid@2:2+5"));
    }

    [Fact]
    public void AnInvalidByteIsCountedOnceWhereTheTargetLacksTheReplacement() =>
        Run(Bytes("a<FF>"), new() { From = Enc("utf-8"), To = Enc("ascii"), OnUnmappable = UnmappablePolicy.Fail })
            .Should().Be(new Converted("613F", "Invalid@1:2+1", null, 1, 0));

    [Fact]
    public void PlacesAreThoseOfTheInputAfterEveryStage()
    {
        byte[] input = Encode("e\u0301\r\nx😀€", "utf-16le");
        ConversionOptions options = new()
        {
            From = Enc("utf-16le"),
            To = Enc("latin1"),
            Newline = Newline.Lf,
            Normalization = NormalizationForm.FormC,
        };
        Run(input, options).Places.Should().Be("NotNormalized@1:1+0 LineEnd@1:3+4 Unmappable@2:2+10 Unmappable@2:3+14");
    }

    [Fact]
    public void AnEscapedMarkStaysWithItsLetterInALineOfManyBlocks()
    {
        byte[] input = Bytes(string.Concat(Enumerable.Repeat(@"\u65e5e\u0301", 100_000)));
        ConversionOptions options = new()
        {
            Edits = new() { Unescape = EscapeKinds.Unicode },
            Normalization = NormalizationForm.FormC,
        };
        Run(input, options).Text.Should().Be(string.Concat(Enumerable.Repeat("日é", 100_000)));
    }

    [Fact]
    public void KeepsTenPlacesAndCountsAll()
    {
        byte[] input = [.. Enumerable.Repeat((byte)0xFF, 600_000)];
        Converted result = Run(input, new() { From = Enc("utf-8"), OnInvalid = InvalidPolicy.Skip });
        (result.Places.Split(' ').Length, result.Invalid).Should().Be((10, 600_000));
    }

    [Fact]
    public void ARefusedStatefulOutputStillEndsInItsInitialState() =>
        Run(Bytes("日€本"), new() { To = Enc("iso-2022-jp"), OnUnmappable = UnmappablePolicy.Fail })
            .Bytes.Should().Equal(Bytes("\e$BF|\e(B"));

    [Theory]
    [InlineData("", "")]
    [InlineData("\uFEFF", "<FF FE>")]
    [InlineData("\uFEFF\uFEFFa", "<FF FE>a<00>")]
    public void WritesAtMostOneBom(string input, string output) =>
        Run(Bytes(input), new() { To = Enc("utf-16"), WriteBom = true }).Bytes.Should().Equal(Bytes(output));

    [Fact]
    public void AFileThatStaysInItsEncodingKeepsItsDuplicateCodes() =>
        Run(Bytes("<87 90>\r\n"), new() { From = Enc("cp932"), To = Enc("cp932"), Newline = Newline.Lf })
            .Bytes.Should().Equal(Bytes("<87 90>\n"));

    [Theory]
    [InlineData("latin1", "é œ “Łódź” n\u0303", "<E9> oe \"L<F3>dz\" <F1>")]
    [InlineData("ascii", "Ærø\u200B\uE000", "Aero?")]
    public void TransliteratesOnlyWhatIsMissing(string target, string text, string bytes) =>
        Run(Bytes(text), new() { To = Enc(target), OnUnmappable = UnmappablePolicy.Transliterate })
            .Bytes.Should().Equal(Bytes(bytes));

    [Theory]
    [InlineData("gbk", "<FF>")]
    [InlineData("utf-16be", "<DC 00>")]
    public void TextAfterBlocksThatWereAllSkippedIsWritten(string encoding, string invalid)
    {
        const int BlockSize = 64 * 1024;
        byte[] skipped = [.. Enumerable.Repeat(Bytes(invalid), BlockSize).SelectMany(bytes => bytes)];
        ConversionOptions options = new()
        {
            From = Enc(encoding),
            To = Enc("utf-16le"),
            OnInvalid = InvalidPolicy.Skip,
            Dialect = Dialect.Iconv,
        };

        Run(new MemoryStream([.. skipped, .. Encode("the end", encoding)]), options, BlockSize)
            .Bytes.Should().Equal(Encode("the end", "utf-16le"));
    }

    [Theory]
    [InlineData(InvalidPolicy.Replace)]
    [InlineData(InvalidPolicy.Escape)]
    public void AnInputThatKeepsItsEncodingGetsItsSubstitutesInThatEncoding(InvalidPolicy policy)
    {
        byte[] input = Bytes("a<81> b<FF>\n");
        foreach (TextEncoding encoding in TextEncoding.All.Where(each => each.Codec.HasLiteralLineEnds))
        {
            Converted kept = Run(input, new() { From = encoding, To = encoding, OnInvalid = policy });

            Run(kept.Bytes, new() { From = encoding }).Invalid.Should().Be(0, encoding.Name);
        }
    }

    private sealed class EndlessStream(long after, Action then) : Conversion.SequentialStream
    {
        private long _given;

        public override int Read(Span<byte> buffer)
        {
            buffer.Fill((byte)'a');
            if ((_given += buffer.Length) > after)
            {
                then();
            }

            return buffer.Length;
        }
    }
}
