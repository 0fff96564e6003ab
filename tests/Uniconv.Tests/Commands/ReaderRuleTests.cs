using Uniconv.Migration;

namespace Uniconv.Tests.Commands;

/// <summary>The forms that a migration gives to files for their readers, and its list of what may break.</summary>
public sealed class ReaderRuleTests : IDisposable
{
    private const string German = "Größe für Geräte, schließen und öffnen";
    private const string Japanese = "// 設定を保存してから終了してください。\n";

    private readonly Sandbox _box = new();

    [Theory]
    [InlineData("a.CMD", "cp850", "keep -")]
    [InlineData("a.reg", "utf-16", "keep -")]
    [InlineData("a.rc", "utf-16", "keep -")]
    [InlineData("a.psm1", "utf-16", "convert utf-8-bom")]
    [InlineData("a.properties", "latin1", "convert java")]
    [InlineData("win/deep/a.h", "cp1252", "convert utf-8-bom")]
    [InlineData("src/unlisted.h", "cp1252", "convert utf-8-bom")]
    [InlineData("unix/a.c", "cp1252", "convert utf-8")]
    [InlineData("win/a.txt", "cp1252", "convert utf-8")]
    [InlineData("app/a.pas", "cp1252", "convert utf-8-bom")]
    [InlineData("unix/a.pas", "cp1252", "convert utf-8")]
    public void EachReaderGetsItsForm(string name, string encoding, string expected)
    {
        Put("win/a.vcxproj", "<ClCompile Include=\"..\\SRC\\main.c\" />");
        Put("app/a.dpr", "program a;");
        Put(name, (encoding == "utf-16" ? "\uFEFF" : "") + German + "\n", encoding == "utf-16" ? "utf-16le" : encoding);
        PlanEntry entry = Plan().Entries.Single();
        $"{entry.Action} {entry.To}".Should().BeEquivalentTo(expected);
    }

    [Fact]
    public void AProjectCountsThoughItIsNotIncluded()
    {
        Put("a.vcxproj", "<Project/>");
        Put("src/a.cpp", German, "cp1252");
        _box.Run("uniconv --migrate --plan . --include=*.cpp").Text.Should().Contain("utf-8-bom");
    }

    [LinuxFact]
    public void AProjectAboveCountsUnderAPathThatIsNotUtf8()
    {
        Put("top/a.vcxproj", "<Project/>");
        Put("top/src/a.cpp", German, "cp1252");
        _box.Shell(@"mv top $'\xe9'; cd $'\xe9'; git init -q; uniconv --migrate --plan src").Text
            .Should().Contain("utf-8-bom");
    }

    [Fact]
    public void AScriptWithAShebangGetsNoBom()
    {
        Put("a.ps1", $"#!/usr/bin/env pwsh\n{German}", "cp1252");
        Plan().Entries.Single().To.Should().Be("utf-8");
    }

    [Theory]
    [InlineData("// x\r\n", "#pragma code_page(65001)\r\n// x\r\n")]
    [InlineData("#pragma code_page(1252)\n", "#pragma code_page(65001)\n")]
    [InlineData("// für\n#pragma code_page(1252)\n", "#pragma code_page(65001)\n// für\n#pragma code_page(65001)\n")]
    [InlineData("#pragma code_page(DEFAULT)\n", "#pragma code_page(65001)\n")]
    [InlineData("# for mutt\nset a=b\n", "# for mutt\nset a=b\n")]
    public void AResourceScriptGetsItsPragmaOnce(string start, string converted)
    {
        Put("a.rc", start + German, "cp1252");
        _box.Shell("uniconv -q --migrate --plan a.rc > p && uniconv -q --apply=p && uniconv -q --apply=p && cat a.rc")
            .Text.Should().Be(converted + German);
    }

    [Theory]
    [InlineData("a.dat", "a:1:{i:0;s:4:\"café\";}", true)]
    [InlineData("a.sql", "('s:9:\\\"a\\\";b\\ncafé\\\";')", true)]
    [InlineData("a.csv", "\"s:6:\"\"a\ncafé\"\";\"", true)]
    [InlineData("a.sql", "('s:4:\"cafe\";é', 'alias:4:\"café\"')", false)]
    [InlineData("a.properties", "dir=C:\\Übung", true)]
    [InlineData("a.properties", "dir=C:\\\\Übung\n# C:\\Übung", false)]
    public void WhatAConversionWouldBreakIsADoubt(string name, string text, bool isDoubt)
    {
        Put(name, $"{text}\n{German}\n", "cp1252");
        Plan().Entries.Single().Action.Should().Be(isDoubt ? PlanAction.Doubt : PlanAction.Convert);
    }

    [Theory]
    [InlineData("Makefile", "ascii", "all:\n\tjavac -encoding ISO-8859-1 A.java", "Makefile:2:18: *sets*")]
    [InlineData("head.tpl", "ascii", "<meta charset=latin1>", "head.tpl:1:15: *declares*")]
    [InlineData("main.tex", "ascii", "\\usepackage[latin1]{inputenc}\\input{a}", "main.tex:1:13: *declares*")]
    [InlineData("a.c", "cp1252", $"/* {German}\n'ä' */ f('\\'', \"'ä'\", L'ä', 'ä'); // 'ä'", "a.c:2:29: *literal*")]
    [InlineData("a.pl", "cp932", Japanese + "print \"表\\示\";", "a.pl:2:9: *backslash*")]
    [InlineData("a.pl", "cp932", Japanese + "print \"表\\n 能\\\"a 示\\示\";", null)]
    [InlineData("page.html", "ascii", "<meta charset=latin1>", null)]
    [InlineData("a.xml", "ascii", "<?xml version='1.0' encoding='ISO-8859-1'?>", null)]
    [InlineData("a.php", "ascii", "$charset = 'koi8-r';", null)]
    [InlineData("README", "ascii", "Set charset=latin1", null)]
    [InlineData("a.ini", "ascii", "charset=latin1\ncharset=latin2\ncharset=koi8-r\ncharset=cp866\n", null)]
    public void TheListHasWhatMayBreakAndNoMore(string name, string encoding, string text, string? line)
    {
        Put("old.tex", German, "cp1252");
        Put(name, text, encoding);
        IList<string> list = Plan().Warnings;
        list.Should().HaveCount(line is null ? 0 : 1);
        list.ToList().ForEach(found => found.Should().Match($"*{line}").And.NotContain("more like"));
    }

    [Fact]
    public void LikeFindingsAreCounted()
    {
        for (int file = 0; file < 9; file++)
        {
            Put($"{file}.php", $"<?php\nheader('Content-Type: text/html; charset=iso-8859-1');\n// {German}", "cp1252");
        }

        string[] lines = _box.Run("uniconv --migrate .").Errors.Split('\n');
        lines.Where(line => line.Contains("8859-1")).Should().ContainSingle().Which.Should().Match("*0.php:2:*8 more*");
    }

    [Fact]
    public void TheManualHasEveryExtension()
    {
        string manual = File.ReadAllText(Path.Join(Repository, "docs", "readers.md"));
        ReaderRule.All.SelectMany(rule => $"{rule.Extensions}{rule.Projects}".Split(' '))
            .Where(extension => extension != "" && !manual.Contains($"`{extension}`")).Should().BeEmpty();
    }

    public void Dispose() => _box.Dispose();

    private MigrationPlan Plan() => MigrationPlan.ForTree(_box.Folder);

    private void Put(string name, string text, string encoding = "ascii") => _box[name] = Encode(text, encoding);
}
