namespace Uniconv.Tests.Library;

public sealed class MigrationPlanTests : IDisposable
{
    private const string German = "Die Größe der Datei ist für dieses Gerät ungültig.\r\n";

    private readonly Sandbox _box = new();

    [Fact]
    public void ATreeIsPlannedChangedAndApplied()
    {
        _box["a.txt"] = _box["b.txt"] = Encode(German, "cp1252");
        _box["mixed.txt"] = [.. Encode(German, "cp1252"), .. Bytes(German)];
        _box["plain.txt"] = Bytes(German);

        MigrationPlan plan = MigrationPlan.ForTree(_box.Folder);
        plan.Entries.Select(entry => $"{entry.Action} {entry.From} {Path.GetFileName(entry.Path)}").Should()
            .Equal("Doubt windows-1252 mixed.txt", "Convert windows-1252 a.txt", "Convert windows-1252 b.txt");
        plan.Entries[0].Action = PlanAction.Repair;
        plan.Entries[2].Action = PlanAction.Keep;

        plan.Apply().Select(result => result.Status).Should()
            .Equal(PlanStatus.Kept, PlanStatus.Changed, PlanStatus.Changed);
        _box["a.txt"].Should().Equal(Bytes(German));
        _box["b.txt"].Should().Equal(Encode(German, "cp1252"));
        _box["mixed.txt"].Should().Equal(Bytes(German + German));
    }

    [Theory]
    [InlineData("Convert cp1252 utf-8", "<CF F0 E8 E2 E5 F2 20 EC E8 F0 20 E4 E5 EB E0>", "Ïðèâåò ìèð äåëà")]
    [InlineData("Convert cp1252 utf-8", "<FF FE E9 00 0A 00>", "é\n")]
    [InlineData("Convert cp1252 utf-8", "\uFEFFé", "é")]
    [InlineData("Convert cp1252 utf-8-bom", "é", "\uFEFFé")]
    [InlineData("Convert cp1252 utf-16be", "<E9>", "<FE FF 00 E9>")]
    [InlineData("Convert cp1252 java", "a=<E9>\\u00e8\\n\\\\\n", "a=\\u00E9\\u00e8\\n\\\\\n")]
    [InlineData("Convert utf-16le utf-8", "<FF FE>h<00>i<00>", "hi")]
    [InlineData("Convert ibm037 utf-8", "<C8 85 93 93 96>", "Hello")]
    [InlineData("Convert iso-2022-jp utf-8", "<1B>$B$3$s<1B>(B\n", "こん\n")]
    [InlineData("Convert cp1252 utf-8", "# coding: cp1252\n# <E9>\n", "# coding: utf-8\n# é\n")]
    [InlineData("Convert gbk utf-8", "x = \"<A6 C4 A8 B3 A6 B7>\";\n", "x = \"δǔΨ\";\n")]
    [InlineData("Repair gbk utf-8", "x = \"<A6 C4 A8 B3 A6 B7>\";\n", "x = \"δǔΨ\";\n")]
    [InlineData("Convert euc-jp utf-8", "<8F A9 C3 A6 B7>\n", "ðΨ\n")]
    [InlineData("Repair cp1250 utf-8", "Zażółć gęślą jaźń\nB<B3 B9>d\n", "Zażółć gęślą jaźń\nBłąd\n")]
    [InlineData("Repair utf-8 utf-8", "crÃ¨me brÃ»lÃ©e\n", "crème brûlée\n")]
    public void AnEntryIsObeyedOnce(string line, string before, string after)
    {
        _box["a"] = Bytes(before);
        MigrationPlan plan = PlanOf(line);
        plan.Apply().Single().Status.Should().Be(PlanStatus.Changed);
        plan.Apply().Single().Status.Should().Be(PlanStatus.Unchanged);
        _box["a"].Should().Equal(Bytes(after));
    }

    [Theory]
    [InlineData("Convert cp1252 utf-8", "Gr<F6 DF>e\n" + German, "mixes encodings")]
    [InlineData("Convert cp932 utf-8", "abc <82 A0 85 40>\n", "not valid cp932")]
    [InlineData("Convert cp1252 utf-8", "<89>PNG\r\n<1A>\n<00 00 00 0D>IHDR<E9>", "binary")]
    [InlineData("Doubt cp1252 utf-8", "caf<E9>", "in doubt")]
    public void AFileThatWouldBeDamagedIsLeft(string line, string content, string reason)
    {
        _box["a"] = Bytes(content);
        PlanResult result = PlanOf(line).Apply().Single();
        result.Status.Should().Be(PlanStatus.Refused);
        result.Message.Should().Contain(reason);
        _box["a"].Should().Equal(Bytes(content));
    }

    [Fact]
    public void ARepairReadsTwoLegacyEncodings()
    {
        (string Sample, string Encoding)[] parts = [("russian-koi8-r", "koi8-r"), ("ukrainian-windows-1251", "cp1251")];
        parts = [.. parts.SelectMany(part => Enumerable.Repeat(part, 3))];
        _box["a"] = [.. parts.SelectMany(part => Sample(part.Sample))];
        MigrationPlan.ForTree(_box.Folder, new() { Repair = true }).Apply();
        _box["a"].Should()
            .Equal(parts.SelectMany(part => Run(Sample(part.Sample), new() { From = Enc(part.Encoding) }).Bytes));
    }

    [Fact]
    public void AWrongEntryOrACancellationTouchesNothing()
    {
        _box["a"] = Bytes("caf<E9>");
        MigrationPlan plan = PlanOf("Convert cp1252 utf-8");
        plan.Invoking(plan => plan.Apply(new(canceled: true))).Should().Throw<OperationCanceledException>();
        plan.Entries.Add(new(PlanAction.Convert, "cp1525", "utf-8", "b"));
        plan.Invoking(plan => plan.Apply()).Should().Throw<PlanFormatException>().Which.Line.Should().Be(2);
        _box["a"].Should().Equal(Bytes("caf<E9>"));
    }

    [Fact]
    public void AMissingTreeIsAnError() =>
        FluentActions.Invoking(() => MigrationPlan.ForTree(Path.Join(_box.Folder, "none"))).Should()
            .Throw<IOException>().WithMessage("*none*");

    public void Dispose() => _box.Dispose();

    private MigrationPlan PlanOf(string line)
    {
        string[] words = line.Split(' ');
        var entry = new PlanEntry(Enum.Parse<PlanAction>(words[0]), words[1], words[2], Path.Join(_box.Folder, "a"));
        return new() { Entries = { entry } };
    }
}
