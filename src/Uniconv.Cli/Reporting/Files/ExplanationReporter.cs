using Uniconv.Cli.Arguments;
using Uniconv.Decisions;

namespace Uniconv.Cli.Reporting;

/// <summary>Words the result of <c>--explain</c>.</summary>
internal sealed class ExplanationReporter(string path, Settings settings, Terminal terminal)
    : DetectionReporter(path, settings, terminal)
{
    private const int MostOddShown = 6;

    private readonly Page _page = new(terminal.ShowsColour);
    private readonly List<(string Purpose, string Command)> _commands = [];

    protected override void Describe(FileResult result)
    {
        DetectionResult judged = result.Report!.Input;
        Suggest(result);
        if (IsJson)
        {
            Report(AsJson(result).ToString());
            return;
        }

        _page.Title($"{Terminal.ForLocale(ShownName)}: {Summary(judged)}");
        _page.Row("Evidence", EvidenceFor(judged));
        if (judged.Contradiction is { } likelier)
        {
            string instead = Explanations.Instead(likelier, judged.Encoding);
            _page.Row("Against", likelier.Encoding is null ? $"{instead}: {BinaryData.Why(likelier)}" : instead);
        }

        if (result.Findings is { } findings)
        {
            AddReadings(findings, judged);
            AddLineEnds(findings);
            AddFaults(findings);
        }

        _commands.ForEach(each => _page.Command(each.Purpose, each.Command));
        if (_commands.Count == 0 && result.Findings is { } unmended)
        {
            _page.Line(unmended.IsBeyondMending ? "No reading is safe to convert." : "It needs no conversion.");
        }

        // An empty line separates the reports of several files.
        Report(IsHeld ? _page.ToString() : _page.ToString().TrimEnd('\n'));
    }

    private static string Summary(DetectionResult judged)
    {
        string summary = judged.Encoding?.Name ?? "binary data";
        summary += judged.HasBom ? " with a BOM" : "";
        summary += judged.IsMixed ? ", mixed with another encoding" : "";
        return judged.IsSure ? summary : $"{summary}, unsure";
    }

    private static string EvidenceFor(DetectionResult judged) => judged switch
    {
        { Encoding: null } => BinaryData.Why(judged),
        { Evidence: Evidence.User } => "--in-enc names it",
        { Evidence: Evidence.Bom } => "it starts with that byte order mark",
        { Evidence: Evidence.Fallback } => "it is a fallback encoding, and the bytes are valid in it",
        { Evidence: Evidence.Declared } => "the text declares it, and the bytes agree",
        { Evidence: Evidence.Locale } => "it is the locale's encoding, and the bytes agree",
        { Evidence: Evidence.Statistics } => Messages.Basis(judged),
        { Encoding.Name: "ascii" } => "all bytes are ASCII, so it is also utf-8",
        { Encoding.Name: "utf-8", IsDamaged: false, IsMixed: false } => "it is valid UTF-8, which other text seldom is",
        { Encoding.Name: "utf-8" } => "much of it is valid UTF-8, which other text seldom is",
        { Encoding.IsWide: true } => "it has no BOM, but reads as text in units of this size and byte order",
        _ => "it has the escape sequences of that encoding",
    };

    // In a file that has two encodings, both readings are right, so there is nothing to choose.
    private static bool HasChoice(Findings findings) =>
        findings.Readings.Count > 1 && findings.Mixture?.How.Parts is null;

    private static string Tally(long count, long line, long column) =>
        $"{(count == 1 ? "" : $"{count} times, first ")}at line {line}, column {column}";

    // A guess is never certain, so it is not rounded up to 100%.
    private static string Percent(double confidence) =>
        confidence < 0.005 ? "<1%" : $"{Math.Min(99, (int)Math.Round(100 * confidence))}%".PadLeft(3);

    private static JsonLine Placed(long? line, long? column) => new JsonLine().Add("line", line).Add("column", column);

    private void Suggest(FileResult result)
    {
        var command = new MendCommand(result.IsFromPipe ? null : Path);
        if (BinaryData.UnpackerOf(result.Report!.Input) is { } program)
        {
            _commands.Add(("To explain what it holds", command.Unpacking(program)));
        }

        if (result.Findings is not { } findings)
        {
            return;
        }

        if (findings.Mend is { } mend)
        {
            string start = HasChoice(findings) ? "If the first reading is right, to" : "To";
            bool isUtf8 = result.Report.Input is { Encoding.Name: "utf-8", Contradiction: null };
            bool editsText = mend.Options.Repair || mend.Options.Newline is not null;
            string purpose = isUtf8 || editsText ? "mend it" : "make it UTF-8";
            _commands.Add(($"{start} {purpose}", command.Converting(mend, keepsBackup: findings.IsMendRisky)));
        }

        // Removing U+FFFD would only hide a loss.
        List<string> kinds = [.. findings.OddCharacters.Select(odd => Messages.Name(odd.StrippedBy))];
        kinds = [.. kinds.Distinct().Except(["none", "replacement"])];
        if (kinds.Count > 0 && !findings.IsBeyondMending)
        {
            string start = findings.Mend is null ? "If" : "Then, if";
            _commands.Add(($"{start} the odd characters are unwanted", command.Stripping(kinds)));
        }
    }

    private void AddReadings(Findings findings, DetectionResult judged)
    {
        if (findings.Declared is { } declared && judged.Evidence != Evidence.Declared)
        {
            _page.Row("Declares", Messages.Printable(declared));
        }

        if (findings.Mixture is var (mixed, line))
        {
            _page.Row("Mixed", mixed.Description + (line is null ? "" : $", first on line {line}"));
        }

        bool showsOdds = HasChoice(findings) && judged.Contradiction is null;
        _page.Table("Reads as", findings.Readings.Select(each => (string[])(showsOdds
            ? [each.Candidate.Encoding.Name, Percent(each.Candidate.Confidence), _page.Sample(each.Words)]
            : [each.Candidate.Encoding.Name, _page.Sample(each.Words)])));
    }

    private void AddLineEnds(Findings findings)
    {
        if (findings.LineEnds is not [var usual, .. var others])
        {
            _page.Row("Line ends", "none");
            return;
        }

        _page.Row("Line ends", $"{usual.Name.ToUpperInvariant()}, on {Messages.Counted(usual.Count, "line")}");
        others.ForEach(other => _page.Row(
            "", $"but {other.Name.ToUpperInvariant()} {Tally(other.Count, other.First.Line, other.First.Column)}"));
    }

    private void AddFaults(Findings findings)
    {
        if (findings.Invalid is var (count, first))
        {
            string places = Tally(count, first.Line, first.Column);
            _page.Row("Invalid", $"bytes that are no text, {places}: {first.Hex}");
        }

        _page.Table("Odd", findings.OddCharacters.Take(MostOddShown).Select(odd => (string[])
            [$"U+{odd.CodePoint:X4} {odd.Name}", Tally(odd.Count, odd.First.Line, odd.First.Column)]));
        if (findings.OddCharacters.Count - MostOddShown is > 0 and int more)
        {
            _page.Row("", $"and {Messages.Counted(more, "more kind")}, which --json lists");
        }

        if (findings.GarbledLines > 0)
        {
            string lines = Messages.Counted(findings.GarbledLines, "line");
            _page.Row("Garbled", $"text was misread and saved again, on {lines}");
            _page.Table("", findings.Garbled.SelectMany(each => (string[][])
                [[$"line {each.At.Line}", _page.Sample(each.Words)], ["  was", _page.Sample(each.Original)]]));
        }
    }

    private JsonLine AsJson(FileResult result)
    {
        DetectionResult judged = result.Report!.Input;
        Findings findings = result.Findings ?? new();
        IEnumerable<JsonLine> readings =
            findings.Readings.Select(each => AsJson(each.Candidate).Add("text", each.Words));
        IEnumerable<JsonLine> lineEnds = findings.LineEnds.Select(kind =>
            Placed(kind.First.Line, kind.First.Column).Add("newline", kind.Name).Add("count", kind.Count));
        IEnumerable<JsonLine> odd = findings.OddCharacters.Select(kind => Placed(kind.First.Line, kind.First.Column)
            .Add("codePoint", $"U+{kind.CodePoint:X4}").Add("name", kind.Name).Add("count", kind.Count));
        IEnumerable<JsonLine> garbled = findings.Garbled.Select(each =>
            Placed(each.At.Line, each.At.Column).Add("text", each.Words).Add("original", each.Original));
        return AsJson(judged)
            .Add("reason", EvidenceFor(judged))
            .Add("format", judged.BinarySigns?.Format)
            .Add("mixedFromLine", findings.Mixture?.Line)
            .Add("invalid", findings.Invalid?.Count ?? 0)
            .AddArray("readings", readings)
            .AddArray("lineEnds", lineEnds)
            .AddArray("oddCharacters", odd)
            .Add("garbledLines", findings.GarbledLines)
            .AddArray("garbled", garbled)
            .AddArray("commands", _commands.Select(each => JsonLine.Quote(each.Command)));
    }
}
