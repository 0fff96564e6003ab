namespace Uniconv.Tests.Library;

public sealed class InPlaceTests : IDisposable
{
    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;

    private string FilePath => Path.Join(_folder, "text.txt");

    public void Dispose() => Directory.Delete(_folder, recursive: true);

    [Fact]
    public void AFileIsConvertedOnceAndThenLeftUntouched()
    {
        byte[] czech = Sample("czech-windows-1250");
        var options = new ConversionOptions { From = Enc("cp1250") };
        File.WriteAllBytes(FilePath, czech);
        Transcoder.ConvertInPlace(FilePath, options).Input.Encoding.Should().Be(options.From);

        var longAgo = new DateTime(2001, 1, 1, 0, 0, 0, DateTimeKind.Utc);
        File.SetLastWriteTimeUtc(FilePath, longAgo);
        Transcoder.ConvertInPlace(FilePath, options).Input.Encoding.Should().Be(TextEncoding.Utf8);
        File.ReadAllBytes(FilePath).Should().Equal(Run(czech, options).Bytes);
        File.GetLastWriteTimeUtc(FilePath).Should().Be(longAgo);
    }

    [Theory]
    [InlineData("5 €\n", null, "latin1", RefusalReason.Problem)]
    [InlineData("déjà <FF> vu\n", "utf-8", "utf-16le", RefusalReason.Problem)]
    [InlineData("<E8>\n", null, "utf-8", RefusalReason.Guess)]
    [InlineData("déjà vu\n", "cp1252", "utf-16le", RefusalReason.Contradicted)]
    [InlineData("d<E9>j<E0> vu, <E9>t<E9> <E0> No<EB>l\ndéjà été\n", "cp1252", "utf-8", RefusalReason.Mixed)]
    [InlineData("<89>PNG\r\n<1A>\n<00 00 00 0D 01 02>", null, "utf-8", RefusalReason.Binary)]
    public void ARefusalLeavesTheFileAsItWas(string content, string? from, string to, RefusalReason reason)
    {
        File.WriteAllBytes(FilePath, Bytes(content));
        var options = new ConversionOptions { From = from is null ? null : Enc(from), To = Enc(to) };
        var refused = Assert.Throws<ConversionRefusedException>(() => Transcoder.ConvertInPlace(FilePath, options));
        refused.Reason.Should().Be(reason);
        refused.Message.Should().StartWith(FilePath);
        File.ReadAllBytes(FilePath).Should().Equal(Bytes(content));
        Directory.GetFiles(_folder).Should().Equal(FilePath);
    }

    [Theory]
    [InlineData(UnmappablePolicy.Html, true, "5 &#8364;")]
    [InlineData(UnmappablePolicy.Replace, false, "5 ?")]
    public void LossCanBeChosen(UnmappablePolicy policy, bool strict, string expected)
    {
        File.WriteAllText(FilePath, "5 €");
        var options = new ConversionOptions { To = Enc("ascii"), OnUnmappable = policy };
        Transcoder.ConvertInPlace(FilePath, options, strict).HasLoss.Should().BeTrue();
        File.ReadAllText(FilePath).Should().Be(expected);
    }

    [Fact]
    public void AFailureIsAUsualExceptionWithThePath()
    {
        Assert.Throws<FileNotFoundException>(() => Transcoder.ConvertInPlace(FilePath)).FileName.Should().Be(FilePath);
        Assert.Throws<IOException>(() => Transcoder.ConvertInPlace(_folder)).Message.Should().Contain(_folder);
    }
}
