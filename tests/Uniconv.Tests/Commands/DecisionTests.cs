using System.Text.Json;

namespace Uniconv.Tests.Commands;

/// <summary>Rules that decide whether and how a file is rewritten, through the real commands.</summary>
public sealed class DecisionTests : IDisposable
{
    private const string Russian = "Сегодня вечером поезд придёт на час позже\n";
    private const string Latin1Xml = "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>";

    private readonly Sandbox _box = new();

    [Theory]
    [InlineData("cp1251", "koi8-r", Russian)]
    [InlineData("cp850", "iso-8859-15", "Die Größe der Datei ist ungültig. Bitte wählen Sie eine andere.\n")]
    [InlineData("shift_jis", "iso-2022-jp", "今日は電車が一時間遅れます。\n")]
    [InlineData("utf-8", "cp1252", "café\n")]
    [InlineData("utf-8", "cesu-8", "smile 😀\n")]
    [InlineData("cp1252", "utf-7", "café\n")]
    [InlineData("gb2312", "hz", "你好，世界。\n")]
    public void ASecondRunLeavesAFileThatIsInTheTarget(string from, string to, string text)
    {
        string options = $"f --in-enc={from} --out-enc={to}";
        _box["f"] = Encode(text, from);
        _box.Run($"uniconv --in-place {options}").Status.Should().Be(0);
        _box.Run($"uniconv --in-place {options} --json").Text.Should().Contain("\"unchanged\"");
        _box.Run($"uniconv --check f --out-enc={to}").Status.Should().Be(0);
        _box["f"].Should().Equal(Encode(text, to));
    }

    [Theory]
    [InlineData("utf-7", "C++ and Ctrl+Esc, x+variable, call +49301234\n")]
    [InlineData("hz", "cd ~/x\n")]
    public void AsciiThatOnlyHasAShiftCharacterIsConverted(string to, string text)
    {
        _box["f"] = Bytes(text);
        _box.Run($"uniconv --in-place f --out-enc={to}").Status.Should().Be(0);
        _box["f"].Should().Equal(Encode(text, to)).And.NotEqual(Bytes(text));
    }

    [Theory]
    [InlineData("--in-place f", "晚安\n", "utf-16le")]
    [InlineData("--in-place f --in-enc=cp1252", "今天不上班", "utf-16be")]
    [InlineData("f f --fallback-enc=cp850", "中文上", "utf-16le")]
    [InlineData("f out --out-enc=same", "不可以", "utf-16le")]
    public void ShortUtf16IsNotEditedAsBytes(string arguments, string text, string form)
    {
        _box["f"] = Encode(text, form);
        _box.Run($"uniconv {arguments} --newline=crlf").Should()
            .Match<Finished>(result => result.Status == 3 && result.Errors.Contains("UTF-16"));
        _box.Names.Should().Equal("f");
        _box["f"].Should().Equal(Encode(text, form));
        _box.Run("uniconv --in-place f --newline=crlf --force").Status.Should().Be(0);
    }

    [Theory]
    [InlineData("--newline=lf", "caf<E9>\r\n", "caf<E9>\n")]
    [InlineData("--newline=crlf", "<FE FF 00>a<00 0A>", "<FE FF 00>a<00 0D 00 0A>")]
    [InlineData("--strip=controls", "\uFEFFé<01>", "\uFEFFé")]
    [InlineData("--unescape=html", "&#233;", "é")]
    [InlineData("--unescape=html", Latin1Xml + "&#233;", Latin1Xml + "<E9>")]
    [InlineData("--newline=nel", Latin1Xml + "\n", Latin1Xml + "<85>")]
    public void SameKeepsTheEncodingAndTheBom(string edit, string before, string after)
    {
        Finished result = _box.Run($"uniconv --out-enc=same {edit}", before);
        result.Status.Should().Be(0);
        result.Output.Should().Equal(Bytes(after));
        _box["f"] = Bytes(before);
        _box.Run($"uniconv --in-place f {edit}").Status.Should().Be(0);
        _box["f"].Should().Equal(Bytes(after));
    }

    [Theory]
    [InlineData("b.srt", "<E4>\n", "", "b.srt.~1~")]
    [InlineData("b.srt", "ä\n", "", "b.srt.~1~")]
    [InlineData("b.srt", "\uFEFFä\n", "", null)]
    [InlineData("b.srt", "", "", null)]
    [InlineData("b.srt", "<E4>\n", " --force", null)]
    [InlineData("b.txt", "<E4>\n", "", null)]
    [InlineData("d/b.srt", "<E4>\n", "", null)]
    public void AnOutputThatMayBeASecondMatchIsKept(string output, string old, string option, string? backup)
    {
        _box["a.srt"] = Bytes("caf<E9>\n");
        _box[output] = Bytes(old);
        Finished result = _box.Run($"uniconv a.srt {output} --in-enc=cp1252 --out-enc=utf-8{option}");
        result.Status.Should().Be(0);
        _box[output].Should().Equal(Bytes("\uFEFFcafé\n"));
        _box.Names.Should().HaveCount(backup is null ? 2 : 3);
        if (backup is not null)
        {
            _box[backup].Should().Equal(Bytes(old));
            result.Errors.Should().Match($"*{backup}*--in-place*");
        }
    }

    [Fact]
    public void ANumberedBackupTakesTheNextNumber()
    {
        _box["a.srt"] = Bytes("a");
        _box["b.srt"] = Bytes("b");
        _box["b.srt.~1~"] = Bytes("older");
        _box.Run("uniconv a.srt b.srt --out-enc=utf-16").Status.Should().Be(0);
        _box["b.srt.~1~"].Concat(_box["b.srt.~2~"]).Should().Equal(Bytes("olderb"));
    }

    [Fact]
    public void ABackupThatEqualsTheFileWillDo()
    {
        _box["f"] = Bytes("a\r\n");
        _box["f~"] = Bytes("a\r\n");
        _box.Run("uniconv --in-place f --newline=lf --backup=~").Status.Should().Be(0);
        _box["f"].Concat(_box["f~"]).Should().Equal(Bytes("a\na\r\n"));
    }

    [LinuxFact]
    public void ALinkToTheFileIsNoBackup() =>
        _box.Shell(@"printf 'a\r\n' >f; ln -s f f~; uniconv --in-place f --newline=lf --backup=~")
            .Status.Should().Be(4);

    [LinuxTheory]
    [InlineData("uniconv --in-place /dev/fd/3 --in-enc=cp1252 --out-enc=utf-16 3<>f")]
    [InlineData("ln -s /dev/stdin link; uniconv --in-place link --newline=crlf <>f")]
    [InlineData(@"printf 'convert\tcp1252\tutf-8\t/dev/fd/3' | uniconv --apply=- 3<>f")]
    public void AFileIsNotOverwrittenThroughItsDescriptor(string command)
    {
        _box["f"] = Bytes("caf<E9>\n");
        _box.Shell(command).Status.Should().Be(4);
        _box["f"].Should().Equal(Bytes("caf<E9>\n"));
    }

    [Theory]
    [InlineData("--check f", "structure")]
    [InlineData("--out-dir=o f --in-enc=latin1", "user")]
    [InlineData("f o", "structure")]
    public void JsonSaysWhatTheReadingRestsOn(string arguments, string evidence)
    {
        _box["f"] = Bytes("plain\n");
        _box.Run($"uniconv {arguments} --json").Text.Should().Contain($"\"evidence\":\"{evidence}\",\"sure\":true");
    }

    [Fact]
    public void AReportThatWaitsOnDiskIsComplete()
    {
        const int Places = 20_000;
        _box["a"] = Bytes(string.Concat(Enumerable.Repeat("é<FF>\n", Places)));
        _box["b"] = _box["a"];
        string[] lines = _box.Run("uniconv --check a b --max-places=all --json").Text.Split('\n')[..^1];
        lines.Select(line => JsonElement.Parse(line).GetProperty("problems").GetArrayLength())
            .Should().Equal(Places, Places);
        _box.Run("uniconv --check a b --max-places=all").Text.Count(letter => letter == '\n').Should().Be(2 * Places);
    }

    [LinuxFact]
    public void AllPlacesFitInASmallHeap()
    {
        _box["f"] = [.. Enumerable.Repeat(Bytes("a<FF>"), 300_000).SelectMany(pair => pair)];
        _box.Variables["DOTNET_GCHeapHardLimit"] = "4000000";
        _box.Shell("uniconv --check f --in-enc=utf-8 --json --max-places=all >/dev/null").Status.Should().Be(1);
    }

    [LinuxFact]
    public void AClosedReportIsNoSuccess()
    {
        for (int i = 0; i < 2000; i++)
        {
            _box[$"d/{i}"] = Bytes("Gr<F6 DF>e\n");
        }

        foreach (string mode in (string[])["--check", "--in-place --json --in-enc=cp1252 --out-enc=utf-8"])
        {
            Finished result = _box.Shell($"uniconv {mode} -r d | head -n 1");
            (result.Status, result.Errors).Should().Be((141, ""));
        }
    }

    [LinuxFact]
    public void AClosedStandardStreamIsAFileError()
    {
        _box["f"] = Bytes("text");
        foreach (string command in (string[])["uniconv <&-", "unicat /dev/stdin <&-", "unicat f >&-"])
        {
            Finished result = _box.Shell($"{{ {command} --enc=cp1252; }} | head -c 100");
            (result.Status, result.Text).Should().Be((4, ""), command);
        }
    }

    public void Dispose() => _box.Dispose();
}
