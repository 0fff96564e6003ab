namespace Uniconv.Tests.Commands;

/// <summary>What each mode makes of the judgement.</summary>
public sealed class VerdictTests : IDisposable
{
    private readonly Sandbox _box = new();

    [Theory]
    [InlineData("unicat f --enc=cp1252", 0, "")]
    [InlineData("unicat f --enc=cp1252 --strict", 0, "")]
    [InlineData("unicat f --fallback-enc=cp1252", 1, "*looks like koi8-r*")]
    [InlineData("unicat f --fallback-enc=cp1252 --strict", 3, "*looks like koi8-r*")]
    [InlineData("unicat f --fallback-enc=cp1252 --enc=auto", 0, "")]
    [InlineData("uniconv f f --in-enc=cp1252 --out-enc=utf-8", 3, "*looks like koi8-r*")]
    [InlineData("uniconv --in-place f --in-enc=cp1252 --out-enc=utf-8", 3, "*koi8-r*--force*")]
    [InlineData("uniconv --out-dir=o f --fallback-enc=cp1252 --out-enc=utf-8", 3, "*--in-enc=auto*")]
    [InlineData("uniconv --out-dir=o f --fallback-enc=cp1252 --out-enc=utf-8 --force", 0, "")]
    [InlineData("uniconv --in-place f --in-enc=cp1252 --newline=lf", 0, "")]
    [InlineData("uniconv --check f --out-enc=cp1252", 1, "")]
    public void AContradictionIsObeyedWarnedOfOrRefused(string command, int status, string errors)
    {
        _box["f"] = Sample("russian-koi8-r");
        Finished result = _box.Run(command);
        result.Status.Should().Be(status, result.Errors);
        result.Errors.Should().Match(text => errors.Length > 0 || text.Length == 0).And.Match(errors + "*");
        _box["f"].Should().Equal(Sample("russian-koi8-r"));
    }

    [Theory]
    [InlineData("unicat f --fallback-enc=cp1252", 1)]
    [InlineData("unicat f --fallback-enc=cp1252 --strict", 3)]
    [InlineData("uniconv --in-place f --in-enc=cp1252 --out-enc=utf-8", 3)]
    [InlineData("uniconv --out-dir=o f --in-enc=auto --out-enc=utf-8", 3)]
    public void AMixedFileGetsItsPlaceAndTheWayOut(string command, int status)
    {
        _box["f"] = Bytes("gr<FC>n und sp<E4>t\nschön\n");
        Finished result = _box.Run(command);
        result.Status.Should().Be(status);
        result.Errors.Should().Match("*f:2:4: *--repair*");
        _box.Names.Should().Equal("f");
    }

    [Theory]
    [InlineData("", 3)]
    [InlineData(" --on-invalid=replace", 0)]
    public void AChosenPolicyStillAppliesToDamagedUtf8(string policy, int status)
    {
        _box["f"] = Bytes("déjà vu à No<EB>l\n");
        _box.Run("uniconv --out-dir=o f --out-enc=utf-8" + policy).Status.Should().Be(status);
    }

    [Theory]
    [InlineData("<E0>\r\n", "<E0>\n")]
    [InlineData("é\r\n<E9>\r\n", "é\n<E9>\n")]
    [InlineData("\uFEFFdéjà là <FF>\r\n", "\uFEFFdéjà là <FF>\n")]
    [InlineData("a\rb<01>\r\n", "a\rb<01>\r\n")]
    public void LineEndsNeedNoReading(string before, string after)
    {
        _box["d/f"] = Bytes(before);
        _box.Run("uniconv --in-place -r d --newline=lf").Status.Should().Be(0);
        _box["d/f"].Should().Equal(Bytes(after));
    }

    [Fact]
    public void ANamedImageIsNotRewrittenOnANamedEncoding()
    {
        _box["f"] = Bytes("<89>PNG\r\n<1A>\n\0\0\0\rIHDR");
        _box.Run("uniconv --in-place f --in-enc=latin1 --out-enc=utf-8").Errors.Should().Match("*binary*--force*");
    }

    [Theory]
    [InlineData("--in-place", "<E0>\n")]
    [InlineData("--in-place", "déjà vu à No<EB>l\n")]
    [InlineData("--in-place --fallback-enc=shift_jis", "<E0>\n")]
    [InlineData("--out-dir=o --in-enc=cp1252", "<FF FE>a\0\n\0")]
    public void TheSummaryOfRefusalsGivesACommandThatGoesOn(string options, string content)
    {
        _box["d/short"] = Bytes("<E0>\n");
        for (int i = 0; i < 10; i++)
        {
            _box[$"d/{i}"] = Bytes(content);
        }

        string errors = _box.Run($"uniconv -r d --out-enc=utf-8 {options}").Errors;
        string command = errors.Split("to go on:\n")[1].Split('\n')[0].Trim();
        Finished result = _box.Run(command.Replace("NAME", "cp1252"));
        result.Status.Should().Be(0, result.Errors);
    }

    public void Dispose() => _box.Dispose();
}
