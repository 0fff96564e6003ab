using Uniconv.Migration;

namespace Uniconv.Tests.Commands;

public sealed class TreeEvidenceTests : IDisposable
{
    private const string Czech = "// Přívoz odplouvá v poledne, když není mlha nad řekou\n";
    private const string French = "// Le bac quitte déjà le quai, même en été, après la tempête\n";
    private const string Russian = "// Паром отходит от северного причала ровно в полдень\n";

    // Alone, this is only a little likelier than its readings in other code pages.
    private const string Short = "// řada\n";

    private readonly string _root = Directory.CreateTempSubdirectory().FullName;

    public void Dispose() => Directory.Delete(_root, recursive: true);

    [Fact]
    public void TheNearestFilesCountMost()
    {
        WriteMany("ferry", Czech, "cp1250", 12);
        WriteMany("other", French, "cp1252", 40);
        Write("other/deep/short.c", "x = 'è';\n", "cp1252");
        Write("ferry/short.c", Short, "cp1250");

        (TextOf("ferry/short.c"), TextOf("other/deep/short.c")).Should().Be((Short, "x = 'è';\n"));
    }

    [Fact]
    public void NeighboursThatDisagreeSettleNothing()
    {
        WriteMany("a", Czech, "cp1250", 2);
        Write("a/a.c", French, "cp1252");
        Write("a/b.c", French, "cp1252");
        Write("a/c.c", Russian, "cp1251");
        Write("a/short.c", "x = 'č';\n", "cp1250");

        EntryOf("a/short.c").Action.Should().Be(PlanAction.Doubt);
    }

    [Fact]
    public void AWordOfAUtf8FileSettlesAShortFile()
    {
        Write("short.c", Short, "cp1250");
        TextOf("short.c").Should().BeNull();

        Write("names.c", "x = 1; // sloupec\ny = 2; // řada\n", "utf-8");
        TextOf("short.c").Should().Be(Short);
    }

    [Theory]
    [InlineData("docs/NOTES.cp1250")]
    [InlineData("iso-8859-2/notes")]
    public void AnEncodingInThePathSettlesAShortFile(string path)
    {
        Write(path, Short, "cp1250");

        TextOf(path).Should().Be(Short);
    }

    [Theory]
    [InlineData("lang/greek.ini", "el")]
    [InlineData("po/pt_BR.po", "pt")]
    [InlineData("help/zh_TW/index.html", "zh-hant")]
    [InlineData("fr/de/menu.txt", "de")]
    [InlineData("bin/convert.pl", "")]
    [InlineData("src/Form.cs", "")]
    public void FindsTheLanguageOfAPath(string path, string tags) => PathHints.LanguageIn(path).Should().Be(tags);

    [Theory]
    [InlineData("pom.xml", "<?xml version='1.0' encoding='latin1'?><a.sourceEncoding>Cp1250</a.sourceEncoding>", true)]
    [InlineData(".settings/org.eclipse.core.resources.prefs", "encoding/<project>=windows-1250\n", true)]
    [InlineData(".editorconfig", "[*]\ncharset = latin1\n", false)]
    public void ASettingCountsIfASureFileBearsItOut(string name, string content, bool settles)
    {
        Write(name, content, "ascii");
        Write("src/sure.c", Czech, "cp1250");
        Write("lib/shorter.c", Short, "cp1250");

        TextOf("lib/shorter.c").Should().Be(settles ? Short : null);
    }

    [Fact]
    public void ASecondRunChangesNothing()
    {
        var random = new Random(8);
        (string Text, string Encoding)[] kinds =
            [(Czech, "cp1250"), (French, "cp1252"), (French, "cp850"), (Russian, "koi8-r")];
        for (int file = 0; file < 150; file++)
        {
            (string text, string encoding) = kinds[random.Next(kinds.Length)];
            int length = random.Next(4) == 0 ? text.Length - 8 : random.Next(1, 8);
            string part = text.Substring(random.Next(3, text.Length - length), length);
            Write($"d{random.Next(9)}/{file}.c", $"// {part}\n", encoding);
        }

        MigrationPlan first = Plan();
        first.Entries.Should().Contain(entry => entry.Action == PlanAction.Doubt);
        new Migrator(new(new())).Apply(first, (_, _) => { });

        Plan().Entries.Should().OnlyContain(entry => entry.Action == PlanAction.Doubt);
    }

    private void Write(string path, string text, string encoding)
    {
        string full = Path.Join(_root, path);
        Directory.CreateDirectory(Path.GetDirectoryName(full)!);
        File.WriteAllBytes(full, Encode(text, encoding));
    }

    private void WriteMany(string folder, string text, string encoding, int count)
    {
        for (int file = 0; file < count; file++)
        {
            Write($"{folder}/{file}.c", text, encoding);
        }
    }

    private MigrationPlan Plan() => new Migrator(new(new())).PlanContent([_root]);

    private PlanEntry EntryOf(string path) =>
        Plan().Entries.Single(entry => entry.Path.EndsWith(path, StringComparison.Ordinal));

    // Null for a doubt.
    private string? TextOf(string path) => EntryOf(path) is { Action: PlanAction.Convert } entry
        ? Enc(entry.From).Codec.DecodeOrNull(File.ReadAllBytes(entry.Path))
        : null;
}
