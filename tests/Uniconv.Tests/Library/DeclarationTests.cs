using Uniconv.Detection;
using Uniconv.Transforms;

namespace Uniconv.Tests.Library;

public class DeclarationTests
{
    private const string Po = "# x\nmsgid \"\"\nmsgstr \"\"\n\"Content-Type: text/plain; charset=";

    [Theory]
    [InlineData("<?xml version='1.0'\n encoding\n=\n\"ISO-8859-1\"?>", "iso-8859-1")]
    [InlineData("<?xml version='1.0' standalone='yes'?><a/>", "utf-8")]
    [InlineData("<?xml version='1.0' encoding='cp850'?><html><meta charset='koi8-r'/>", "cp850 koi8-r")]
    [InlineData("<meta charset\n=\nKOI8-R>", "koi8-r")]
    [InlineData("<meta/charset=koi8-r name=x>", "koi8-r")]
    [InlineData("<!--><meta content='text/html;CHARSET = \"gb2312\"' http-equiv=Content-Type>", "gbk")]
    [InlineData("<meta charset=ascii><meta charset=iso-8859-9>", "windows-1252 windows-1254")]
    [InlineData("<meta charset=utf-16>", "utf-8")]
    [InlineData("---\ntitle: x\n---\n<meta charset=koi8-r>", "koi8-r")]
    [InlineData("{% load static %}<head><meta charset=koi8-r>", "koi8-r")]
    [InlineData("\n# This file uses the following encoding: cp850\n", "cp850")]
    [InlineData("# coding=cp850 for the old names\nimport os\n", "cp850")]
    [InlineData("# -*- coding: latin-1-unix -*-\n", "iso-8859-1")]
    [InlineData("/* -*- mode: c; coding: iso-latin-2-dos-*- */\n", "iso-8859-2")]
    [InlineData("#!/bin/sh\n;; -*- coding: cyrillic-koi8 -*-\n", "koi8-r")]
    [InlineData("# vim: set fileencoding=latin1 ts=4:\n", "iso-8859-1")]
    [InlineData("a\nb\nc\n// vim:ts=4:fenc=8bit-cp1251:et\n", "windows-1251")]
    [InlineData("\" x\n  scriptencoding cp932\n", "cp932")]
    [InlineData(Po + "CP1250\\n\"\n", "windows-1250")]
    [InlineData("@charset \"iso-8859-15\";", "iso-8859-15")]
    [InlineData("// x\r\n#pragma code_page(1251)\r\n # pragma code_page ( 932 )", "windows-1251 cp932")]
    [InlineData("-- dump\n/*!40101 SET @A=@@B */;\n/*!40101 SET NAMES latin1 */;", "windows-1252")]
    public void FindsWhatTheReaderWould(string text, string encodings) =>
        Declarations.Find(Bytes(text)).Select(found => found.Encoding!.Name).Should().Equal(encodings.Split(' '));

    [Theory]
    [InlineData("<?xml-stylesheet encoding='koi8-r'?>")]
    [InlineData("<?xml version='1.0' encoding='x'?><a><meta charset='koi8-r'/>")]
    [InlineData("<metadata charset=koi8-r>")]
    [InlineData("<a title='<meta charset=koi8-r>'></meta charset=koi8-r>")]
    [InlineData("<meta http-equiv=refresh content='0; url=/?charset=koi8-r'>")]
    [InlineData("<meta name=x content='charset=koi8-r'>")]
    [InlineData("<meta charset=koi8-r")]
    [InlineData("Write <meta charset=koi8-r> there.")]
    [InlineData("# Encoding: ASCII or not\n\nSome words.\n```\nimport os\n```\n")]
    [InlineData("x = 1\n# coding: koi8-r\n")]
    [InlineData("#\n#\n# coding: koi8-r\n")]
    [InlineData("; -*- mode: lisp -*- ; coding: koi8-r\n")]
    [InlineData("set fileencoding=koi8-r\n")]
    [InlineData("/* vim: set ts=4: fenc=koi8-r */\n")]
    [InlineData("Use scriptencoding koi8-r there.\n")]
    [InlineData("msgid \"a\"\nmsgstr \"Content-Type: text/plain; charset=koi8-r\"\n")]
    [InlineData(Po + "CHARSET\\n\"\n")]
    [InlineData(" @charset \"koi8-r\";")]
    [InlineData("@charset 'koi8-r';")]
    [InlineData("// #pragma code_page(1251)\n")]
    [InlineData("-- SET NAMES koi8r;\nINSERT INTO t VALUES ('; SET NAMES koi8r;');")]
    public void ContentIsNoDeclaration(string text) => Declarations.Find(Bytes(text)).Should().BeEmpty();

    [Fact]
    public void ANameThatIsCutOffIsNone()
    {
        const string Start = "\nscriptencoding iso-8859-1";
        string text = new string(' ', Declarations.Reach - Start.Length) + Start + "5\n";
        Declarations.Find(Bytes(text)).Should().BeEmpty();
    }

    [Theory]
    [InlineData("<?xml version='1.0' standalone='no'?>", "cp932", "*'1.0' encoding=\"windows-31j\" standalone*")]
    [InlineData("<?xml version='1.0'?>", "utf-16", "<?xml version='1.0'?>")]
    [InlineData("<?xml version='1.0'?>", "ascii", "<?xml version='1.0'?>")]
    [InlineData("<meta charset=utf-8>", "utf-16", "<meta charset=utf-16>")]
    [InlineData("<meta charset=latin1>", "latin1", "<meta charset=latin1>")]
    [InlineData("# -*- coding: latin-1-unix -*-", "utf-8", "# -*- coding: utf-8-unix -*-")]
    [InlineData("# -*- coding: latin-1-unix -*-", "874", "# -*- coding: cp874 -*-")]
    [InlineData("; -*- coding: utf-8-dos -*-", "macintosh", "; -*- coding: mac-roman-dos -*-")]
    [InlineData("// vim: fenc=utf-8", "1251", "// vim: fenc=cp1251")]
    [InlineData("#pragma code_page(1252)", "utf-8", "#pragma code_page(65001)")]
    [InlineData("#pragma code_page(1252)", "utf-16", "#pragma code_page(1252)")]
    [InlineData("SET NAMES 'latin1';", "utf-8", "SET NAMES 'utf8mb4';")]
    [InlineData("SET NAMES 'latin1' COLLATE 'latin1_bin';", "koi8-r", "SET NAMES koi8r;")]
    [InlineData("SET NAMES utf8;", "utf-8", "SET NAMES utf8;")]
    [InlineData("SET NAMES utf8;", "cp437", "SET NAMES utf8;")]
    public void WritesTheNameThatTheReaderKnows(string text, string target, string updated)
    {
        var update = new Transforming(new DeclarationTransform(Enc(target), Enc(target).UsuallyHasBom));
        string once = update.AtEverySplit(text);
        once.Should().Match(updated);
        update.Apply(Bytes(once)).Should().Be(once);
        update.Changes.Should().BeEmpty();
    }

    [Theory]
    [InlineData("# coding: utf-8\n", false, null)]
    [InlineData("# coding: UTF_8-unix\n", false, null)]
    [InlineData("# coding: utf8\n", false, "Python")]
    [InlineData("# coding: utf8\n", true, null)]
    [InlineData(Po + "UTF-8\\n\"\n", true, "Po")]
    [InlineData("<meta charset=utf8>", false, null)]
    public void KnowsWhoRejectsABom(string text, bool isUpdated, string? reader) =>
        (Declarations.RejecterOfBom(Bytes(text), isUpdated)?.ToString()).Should().Be(reader);
}
