namespace Uniconv.Tests.Commands;

/// <summary>After <c>--update-declaration</c> or <c>--migrate</c>, a format's own reader sees the same text.</summary>
public sealed class ReaderTests : IDisposable
{
    private const string German = "Größe für Geräte";
    private const string Russian = "Привет, как дела";

    private readonly Sandbox _box = new();

    public static TheoryData<string, string> Texts => new()
    {
        { "windows-1250", "żółć" },
        { "windows-874", "ไทย…" },
        { "iso-8859-1", "déjà" },
        { "cp932", "①霧" },
        { "cp949", "똠방" },
        { "big5", "碁€" },
    };

    [ProgramTheory("python3")]
    [MemberData(nameof(Texts))]
    [InlineData("macintosh", "déjà")]
    [InlineData("x-mac-ce", "żółć")]
    [InlineData("x-mac-icelandic", "þú")]
    [InlineData("utf-8-bom", "déjà")]
    public void PythonRunsIt(string encoding, string text) =>
        Read($"# -*- coding: utf8 -*-\nprint('{text}')\n", encoding, "python3 f").Should().Be(text);

    [ProgramTheory("xmllint")]
    [MemberData(nameof(Texts))]
    [InlineData("utf-16", "déjà")]
    public void XmllintParsesIt(string encoding, string text) =>
        Read($"<?xml version='1.0'?><a>{text}</a>", encoding, "xmllint --xpath 'string(/a)' f").Should().Be(text);

    [ProgramTheory("msgfmt")]
    [MemberData(nameof(Texts))]
    public void GettextCompilesIt(string encoding, string text)
    {
        const string Header = "msgid \"\"\nmsgstr \"Content-Type: text/plain; charset=UTF-8\\n\"\n";
        const string Reader = "msgfmt f -o - | msgunfmt | msgconv -t UTF-8 | tail -n 1";
        Read($"{Header}\nmsgid \"a\"\nmsgstr \"{text}\"\n", encoding, Reader).Should().Be($"msgstr \"{text}\"");
    }

    [ProgramTheory("pod2text")]
    [MemberData(nameof(Texts))]
    [InlineData("macintosh", "déjà")]
    public void PerlFormatsIt(string encoding, string text) =>
        Read($"=encoding utf8\n\n{text}\n", encoding, "pod2text --utf8 f").Trim().Should().Be(text);

    [ProgramTheory("pod2text")]
    [InlineData("cp1252", German)]
    [InlineData("koi8-r", Russian)]
    public void PerlFormatsItAfterAMigration(string encoding, string text)
    {
        string code = string.Concat(Enumerable.Repeat("print 1;\n", 20_000));
        Migrate("a.pm", Encode($"{code}\n=encoding {encoding}\n\n{text}\n", encoding), "pod2text --utf8 t/a.pm")
            .Should().Contain(text);
    }

    [ProgramTheory("msgfmt")]
    [InlineData("ISO-8859-1", German)]
    [InlineData("CP1251", Russian)]
    public void GettextCompilesItAfterAMigration(string encoding, string text)
    {
        string comments = string.Concat(Enumerable.Repeat("# a translator\n", 900));
        string header = $"msgid \"\"\nmsgstr \"Content-Type: text/plain; charset={encoding}\\n\"\n";
        byte[] catalog = Encode($"{comments}{header}\nmsgid \"a\"\nmsgstr \"{text}\"\n", encoding);
        Migrate("a.po", catalog, "msgfmt t/a.po -o - | msgunfmt | msgconv -t UTF-8").Should().Contain(text);
    }

    [ProgramTheory("pdflatex")]
    [InlineData("latin1", "latin1", German, "GrM-vM-^?e")]
    [InlineData("applemac", "macintosh", German, "GrM-vM-^?e")]
    [InlineData("cp1250", "cp1250", "Příliš žluťoučký", "PM-0M-mliM-2")]
    public void LatexSetsTheSameGlyphs(string option, string encoding, string text, string glyphs)
    {
        // The log shows a box's glyphs by their codes in the font.
        string document = $$"""
            \documentclass{article}\usepackage[{{option}}]{inputenc}\usepackage[T1]{fontenc}
            \begin{document}\setbox0\hbox{{{text}}}\showboxdepth9\showboxbreadth99\showbox0\end{document}
            """;
        const string Reader = "TEXMFVAR=$PWD/var pdflatex -interaction=batchmode t/a.tex >/dev/null 2>&1; "
            + @"sed -n 's/^\.\\T1[^ ]* //p' a.log | tr -d '\n' | cat -v";
        Migrate("a.tex", Encode(document, encoding), Reader).Should().StartWith(glyphs);
    }

    [ProgramTheory("java", Probe = "command -v javac")]
    [InlineData(German)]
    public void JavaLoadsTheSameProperties(string text)
    {
        _box["Load.java"] = Bytes("""
            class Load {
                public static void main(String[] files) throws Exception {
                    var properties = new java.util.Properties();
                    properties.load(new java.io.FileInputStream(files[0]));
                    System.out.write(new java.util.TreeMap<>(properties).toString().getBytes("UTF-8"));
                    System.out.flush();
                }
            }
            """);
        byte[] properties = Encode($"# {text}\nkey={text}\\\n  \\u20ac C:\\\\Übung\nschließen : a\\tb\n", "latin1");
        Migrate("a.properties", properties, "java Load.java t/a.properties").Should().Contain($"{text}€ C:\\Übung");
    }

    [ProgramTheory("php")]
    [InlineData(German)]
    public void PhpStillUnserializesIt(string text)
    {
        _box["a.dat"] = Encode($"a:1:{{i:0;s:{text.Length}:\"{text}\";}}", "latin1");
        const string Reader = "php -r 'echo strlen(@unserialize(file_get_contents(\"a.dat\"))[0] ?? \"\"), \" \";'";
        string script = $"uniconv -q --migrate a.dat; {Reader}; uniconv --in-place a.dat --in-enc=l1 --out-enc=utf8";
        _box.Shell($"{script}; {Reader}").Text.Should().Be($"{text.Length} 0 ", "only the migration spares it");
    }

    [ProgramTheory("psql", Probe = "ls /usr/lib/postgresql/*/bin/initdb")]
    [InlineData("LATIN1", "WIN1251")]
    public void PostgresReadsTheSameRows(string first, string second)
    {
        // The server has only a socket in its own folder, and refuses to run as root.
        const string Reader = """
            d=$(mktemp -d); as=; if ((EUID == 0)); then chown nobody "$d"; as='runuser -u nobody --'; fi
            bin=$(ls -d /usr/lib/postgresql/*/bin | tail -n 1); stop="$bin/pg_ctl -D $d/db -m immediate stop"
            (cd "$d"; $as $bin/initdb -N -E UTF8 -U u db; $as $bin/pg_ctl -D db -l log -o "-h '' -k $d" start) >&2
            (cat t/a.sql; echo "SET client_encoding = 'UTF8'; TABLE t;") | psql -qAt -h "$d" -U u postgres
            (cd "$d" && $as $stop) >&2; rm -rf "$d"
            """;
        byte[] dump =
        [
            .. Encode($"SET client_encoding = '{first}';\nCREATE TABLE t AS VALUES ('{German}');\n", "latin1"),
            .. Encode($"SET client_encoding = '{second}';\nINSERT INTO t VALUES ('{Russian}');\n", "cp1251"),
        ];
        Migrate("a.sql", dump, Reader).Should().Be($"{German}\n{Russian}\n");
    }

    [ProgramTheory("x86_64-w64-mingw32-windres", Probe = "command -v cpp")]
    [InlineData("")]
    [InlineData("#pragma code_page(1252)\r\n")]
    public void WindresCompilesTheSameStrings(string pragma)
    {
        byte[] script =
        [
            .. Encode($"{pragma}STRINGTABLE\r\nBEGIN\r\n1 \"{German}\"\r\nEND\r\n", "cp1252"),
            .. pragma == "" ? [] : Encode($"#pragma code_page(1251)\r\nSTRINGTABLE {{ 2 \"{Russian}\" }}\r\n", "1251"),
        ];
        const string Reader =
            "x86_64-w64-mingw32-windres --preprocessor=cpp -O res t/a.rc a.res && iconv -cf utf-16le a.res";
        Migrate("a.rc", script, Reader).Should().Contain(German).And.Contain(pragma == "" ? German : Russian);
    }

    public void Dispose() => _box.Dispose();

    // Returns what the reader prints, which must be the same before and after.
    private string Migrate(string name, byte[] content, string reader)
    {
        _box[$"t/{name}"] = content;
        string before = _box.Shell(reader).Text;
        _box.Shell("uniconv -q --migrate t && uniconv --check -r t").Status.Should().Be(0);
        _box.Shell(reader).Text.Should().Be(before);
        return before;
    }

    private string Read(string content, string encoding, string reader)
    {
        _box["f"] = Bytes(content);
        Finished result = _box.Shell($"uniconv --in-place f --out-enc={encoding} --update-declaration && {reader}");
        result.Errors.Should().BeEmpty();
        return result.Text.TrimEnd('\n');
    }
}
