using Uniconv.Cli.Arguments;
using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv.Tests.Library;

/// <summary>Random files under random options get the same treatment in every mode.</summary>
public sealed class AgreementTests : IDisposable
{
    private const int FilesPerRound = 12;

    private static readonly string[] Texts =
    [
        "", "plain\n", "a+b ~c\r\n", "café\n", "5 € für Größe\r\nund mehr\n", "e\u0301 caf&#233;\rx\n", "cafÃ©\n",
        "<?xml version=\"1.0\" encoding=\"ISO-8859-1\"?>\n<a>Köln &#233;</a>\n", "今天不上班", "😀\n",
        "Сегодня вечером поезд придёт на час позже\r\n", "Příliš žluťoučký kůň úpěl ďábelské ódy\n",
    ];

    private static readonly string[] Encodings =
        ["utf-8", "utf-8", "cp1252", "iso-8859-15", "cp1250", "koi8-r", "cp1251", "utf-16le", "gbk", "utf-7", "cesu-8"];

    private static readonly string[] Edits =
    [
        "--newline=lf", "--newline=crlf", "--normalize=nfc", "--strip=controls", "--unescape=html", "--repair",
        "--update-declaration", "--no-write-bom", "--on-invalid=skip", "--on-unmappable=html", "--force",
    ];

    private readonly Sandbox _box = new();

    [Fact]
    public void TheModesAgree()
    {
        var random = new Random(22);
        HashSet<string> seen = [];
        for (int round = 0; round < 60; round++)
        {
            string[] options = RandomOptions(random);
            byte[][] before = [.. Enumerable.Range(0, FilesPerRound).Select(_ => RandomFile(random))];
            for (int i = 0; i < before.Length; i++)
            {
                _box[$"in/{i:00}"] = before[i];
            }

            List<FileResult> checks = RunBatch(options, batch => batch.PrepareCheck());
            List<FileResult> dryRuns = RunBatch(options, batch => batch.PrepareInPlace(), isDryRun: true);
            List<FileResult> copies = RunBatch([.. options, "--strict"], batch => batch.PrepareCopies(PathOf("out")));
            var singles = before.Select((_, i) => ConvertAlone(options, $"in/{i:00}")).ToList();
            List<FileResult> rewrites = RunBatch(options, batch => batch.PrepareInPlace());
            for (int i = 0; i < before.Length; i++)
            {
                string because = $"{string.Join(' ', options)} on {Convert.ToHexString(before[i])}";
                string status = StatusOf(rewrites[i]);
                byte[] after = _box[$"in/{i:00}"];
                bool passesCheck = StatusOf(checks[i]) is "unchanged" or "skipped";
                seen.Add(status);
                after.SequenceEqual(before[i]).Should().Be(status != "converted", because);
                passesCheck.Should().Be(status is "unchanged" or "skipped", because);
                StatusOf(dryRuns[i]).Should().Be(status, because);
                StatusOf(copies[i]).Should().Be(status, because);
                if (status is "converted" or "unchanged")
                {
                    _box[$"out/{i:00}"].Should().Equal(after, because);
                }

                if (status == "converted" && IsComparable(rewrites[i].Report!.Decision!, singles[i].Decision))
                {
                    seen.Add("single");
                    singles[i].Bytes.Should().Equal(after, because);
                }
            }
        }

        seen.Should().BeEquivalentTo("converted", "unchanged", "skipped", "refused", "single");
    }

    public void Dispose() => _box.Dispose();

    // A single output is read as told even if it seems converted, is always decoded, and has its own rule for BOMs.
    private static bool IsComparable(Decision inPlace, Decision single) =>
        inPlace.Input.Encoding == single.Input.Encoding && inPlace.Input.Evidence == single.Input.Evidence
        && inPlace.Options.WriteBom == single.Options.WriteBom
        && inPlace.EditsBytes == single.EditsBytes && !inPlace.SparesLineEnds;

    private static string StatusOf(FileResult result) => result switch
    {
        { Failure: not null } => "failed",
        { Skip: not null } => "skipped",
        { Refusal: not null } => "refused",
        _ => result.Differs ? "converted" : "unchanged",
    };

    private static string Any(Random random, string[] items) => items[random.Next(items.Length)];

    private static string[] RandomOptions(Random random)
    {
        string[] readings =
            ["--in-enc=auto", $"--in-enc={Any(random, Encodings)}", $"--fallback-enc={Any(random, Encodings)}", "-q"];
        string target = Any(random, ["same", "utf-8", Any(random, Encodings), Any(random, Encodings)]);
        return [Any(random, readings), $"--out-enc={target}", .. random.GetItems(Edits, random.Next(3)).Distinct()];
    }

    private static byte[] RandomFile(Random random)
    {
        byte[] text = Encode(Any(random, Texts), Any(random, Encodings));
        return random.Next(10) switch
        {
            0 => [.. text, .. Encode(Any(random, Texts), Any(random, Encodings))],
            1 => [0xEF, 0xBB, 0xBF, .. text],
            2 => [.. Bytes("<89>PNG\r\n<1A>\n\0\0\0\rIHDR"), .. text],
            _ => text,
        };
    }

    private static Request RequestOf(string[] options)
    {
        var line = new CommandLine(Tool.Uniconv, ["--check", ".", .. options], "uniconv");
        line.Parse();
        return new Settings(line).Request;
    }

    private string PathOf(string name) => Path.Join(_box.Folder, name);

    private List<FileResult> RunBatch(string[] options, Action<FileBatch> plan, bool isDryRun = false)
    {
        List<FileResult> results = [];
        Request request = RequestOf(options) with { Batch = new() { IsRecursive = true, IsDryRun = isDryRun } };
        using var batch = new FileBatch(request, [PathOf("in")]);
        plan(batch);
        batch.Run(_ => new Recorder(), recorder => results.Add(recorder.Result!));
        return results;
    }

    private (Decision Decision, byte[]? Bytes) ConvertAlone(string[] options, string name)
    {
        var recorder = new Recorder();
        Request request = RequestOf([.. options, "--strict"]);
        if (request.Target is { Encoding.IsWide: false })
        {
            request = request with { Target = request.Target with { Bom = false } };
        }

        SingleOutput.Convert(request, PathOf(name), PathOf("single"), recorder);
        return (recorder.Result!.Report!.Decision!, recorder.Result.Refusal is null ? _box["single"] : null);
    }

    private sealed class Recorder : IFileListener
    {
        public FileResult? Result { get; private set; }

        public void Finished(FileResult result) => Result = result;

        public void Opened(OpenFile input, OpenFile? directOutput)
        {
        }

        public void Decided(Decision decision)
        {
        }

        public void Found(Problem problem)
        {
        }
    }
}
