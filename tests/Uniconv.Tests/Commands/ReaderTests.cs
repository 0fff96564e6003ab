namespace Uniconv.Tests.Commands;

/// <summary>After <c>--update-declaration</c>, the format's own reader still sees the same text.</summary>
public sealed class ReaderTests : IDisposable
{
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

    public void Dispose() => _box.Dispose();

    private string Read(string content, string encoding, string reader)
    {
        _box["f"] = Bytes(content);
        Finished result = _box.Shell($"uniconv --in-place f --out-enc={encoding} --update-declaration && {reader}");
        result.Errors.Should().BeEmpty();
        return result.Text.TrimEnd('\n');
    }
}
