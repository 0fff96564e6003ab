using Uniconv.Conversion;
using Uniconv.Detection;
using Uniconv.Detection.Model;
using Uniconv.Detection.Statistics;

namespace Uniconv.Tests.Library;

/// <summary>The short ways to a judgement give the same result as the plain one.</summary>
public class SecondReadingTests
{
    private const string French = "Déjà la brume se lève sur le quai, et le bac est prêt à partir.\n";
    private const string Russian = "Паром отходит от северного причала ровно в полдень.\n";
    private const string Japanese = "設定を保存してから終了してください。\n";

    private static readonly Dictionary<string, Func<byte[]>> Inputs = new()
    {
        ["legacy"] = () => Lines(French, "cp1252", 900),
        ["late new byte"] = () => [.. Lines(French, "cp1252", 900), .. Lines("Le cœur à 5 €.\n", "cp1252", 0)],
        ["late undefined byte"] = () => [.. Lines(French, "cp1252", 900), 0x81, .. Lines(French, "cp1252", 200)],
        ["late second encoding"] = () => [.. Lines(French, "cp1252", 700), .. Lines(Russian, "cp866", 300)],
        ["late UTF-8"] = () => [.. Lines(French, "cp1252", 700), .. Lines(Russian, "utf-8", 1)],
        ["after ASCII"] = () => [.. Lines("plain text\n", "ascii", 300), .. Lines(Russian, "koi8-r", 600)],
        ["after UTF-8"] = () => [.. Lines(French, "utf-8", 200), .. Lines(Japanese, "cp932", 900)],
        ["with a control"] = () => [.. Lines(Russian, "cp1251", 1), 1, .. Lines(Russian, "cp1251", 300)],
        ["CJK"] = () => Lines(Japanese, "cp932", 5000),
        ["CJK, damaged early"] = () => DamagedAfter(1000),
        ["CJK, damaged late"] = () => DamagedAfter(4000),
        ["CJK, cut off"] = () => Lines(Japanese, "euc-jp", 5000)[..^2],
        ["junk line"] = () =>
            [.. Lines(French, "cp1252", 1), .. Junk(4000, lines: false), .. Lines(French, "cp1252", 200)],
        ["binary"] = () => [.. Lines("plain text\n", "ascii", 20), .. Junk(900_000, lines: true)],
    };

    public static TheoryData<string> Names => [.. Inputs.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void AFileIsJudgedAsAPipeIs(string name)
    {
        byte[] bytes = Inputs[name]();
        string expected = Summary(WholeInput.Judge(new MemoryStream(bytes), new(), withLineEnds: true));
        foreach (int threads in (int[])[1, 2, 3])
        {
            DetectionResult found = WholeInput.Judge(new PositionedStream(bytes), new() { MaxThreads = threads }, true);
            Summary(found).Should().Be(expected);
        }
    }

    [Theory]
    [InlineData(French, "utf-8")]
    [InlineData(French, "cp1252")]
    public void UsualTextIsReadOnce(string line, string encoding)
    {
        var file = new PositionedStream(Lines(line, encoding, 900));
        WholeInput.Judge(file, new()).Encoding.Should().Be(Enc(encoding));
        file.Reread.Should().Be(0);
    }

    [Fact]
    public void BinaryDataIsNotReadToItsEnd()
    {
        var file = new PositionedStream(Inputs["binary"]());
        WholeInput.Judge(file, new()).Encoding.Should().BeNull();
        file.Position.Should().BeLessThan(file.Length / 2);
    }

    [Fact]
    public void KnownWordsChangeNoCost()
    {
        var random = new Random(1);
        string[] words = (French + Russian + Japanese).Split(' ', '\n');
        var shared = new TextModel(new());
        Sample[] samples = [.. Enumerable.Range(0, 100).Select(round =>
        {
            using var lines = new LineSampler();
            string text = string.Join(' ', random.GetItems(words, 8));
            lines.Add(Encode(text, round % 2 == 0 ? "gb18030" : "utf-8"), isFinalBlock: true);
            return Detection.Statistics.Sample.Of(lines.Lines);
        })];

        Parallel.ForEach([.. samples, .. samples], sample =>
            CostsOf(sample, shared).Should().Equal(CostsOf(sample, new TextModel(new()))));
    }

    private static IEnumerable<float> CostsOf(Sample sample, TextModel model) =>
        new Ranking(sample, language: null, model).Readings.Select(reading => reading.Bits);

    private static byte[] Lines(string line, string encoding, int kilobytes)
    {
        byte[] bytes = Encode(line, encoding);
        return [.. Enumerable.Repeat(bytes, 1 + (kilobytes * 1024 / bytes.Length)).SelectMany(copy => copy)];
    }

    private static byte[] DamagedAfter(int kilobytes) =>
        [.. Lines(Japanese, "cp932", kilobytes), 0x82, .. Lines("\n" + Japanese, "cp932", 5000 - kilobytes)];

    private static byte[] Junk(int length, bool lines) =>
        [.. new byte[40], .. new Random(2).GetItems<byte>([0, 1, 2, 0x41, lines ? (byte)'\n' : (byte)0x42], length)];

    private static string Summary(DetectionResult found) =>
        $"{found.Encoding} {found.Evidence} {found.IsSure} {found.Mixture?.At} {found.LineEnds} "
        + string.Join(' ', found.Candidates.Select(candidate => $"{candidate.Encoding}:{candidate.Confidence}"));
}
