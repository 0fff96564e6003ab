using System.Text;
using Uniconv.Conversion;
using Uniconv.Decisions;
using Uniconv.Detection;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Turns a file's judgement into its line of the plan, by trying the conversion without writing.</summary>
/// <param name="request">The request under which the files were judged.</param>
/// <param name="cancellation">Checked between blocks.</param>
internal sealed class EntryChooser(Request request, CancellationToken cancellation)
{
    // The words of a note come from the start of a longer line.
    private const int LongestLine = 4096;

    // A trial has no use for the warnings that a command's conversion looks for.
    private readonly Request _converting =
        request with { Options = request.Options with { Repair = false, Detail = default } };

    /// <summary>Whether the file could get an entry. Sound UTF-8 may still be garbled.</summary>
    public bool Concerns(JudgedFile file) =>
        file.NeedsDecision || (request.Options.Repair && file.Judgement?.Detected.Encoding == TextEncoding.Utf8);

    /// <summary>Null for a file that needs no change.</summary>
    public PlanEntry? EntryFor(JudgedFile file, OpenFile input)
    {
        PlanEntry? entry = ForContent(file, input);
        if (entry is not null && file.File.Attributes?.ExcludedBy is { } attribute)
        {
            entry.Keep($".gitattributes marks it {(attribute == "-text" ? "binary or -text" : attribute)}");
            if (attribute.Split('=', 2) is ["working-tree-encoding", string name])
            {
                entry.From = KnownNames.Find(name)?.Name ?? entry.From;
            }
        }

        return entry;
    }

    private static PlanEntry Entry(PlanAction action, JudgedFile file, TextEncoding from, string note)
    {
        DetectionResult reading = file.Judgement!.Detected;
        bool keepsBom = reading.HasBom && reading.Encoding == TextEncoding.Utf8;
        string path = Paths.Slashed(file.File.Path);
        return new(action, from.Name, keepsBom ? "utf-8-bom" : "utf-8", path) { Note = note, Reading = reading };
    }

    private static bool HasRepairs(ConversionReport report) =>
        report.Kinds.Any(kind => kind is not (ProblemKind.C1Control or ProblemKind.LostByte));

    private PlanEntry? ForContent(JudgedFile file, OpenFile input)
    {
        DetectionResult reading = file.Judgement!.Detected;
        if (request.Options.Repair && Try(request, file, input) is { Refusal: null } repair && HasRepairs(repair))
        {
            TextEncoding legacy = (repair.LegacyPart ?? reading).Encoding!;
            return Entry(PlanAction.Repair, file, legacy, Notes.OfRepair(repair, RepairedWords(file, input, repair)));
        }

        if (!file.NeedsDecision)
        {
            return null;
        }

        ConversionReport conversion = Try(_converting, file, input);
        if (conversion.Refusal is null && reading.IsSure)
        {
            return Entry(PlanAction.Convert, file, reading.Encoding!, Notes.OfReading(reading, file.Words));
        }

        bool hasLegacyPart = reading.IsMixed && reading.Encoding == TextEncoding.Utf8;
        DetectionResult? legacyPart = hasLegacyPart ? Judge.OfLegacyPart(file.Words.Bytes, request.Options) : null;
        DetectionResult guess = legacyPart ?? reading;
        return Entry(PlanAction.Doubt, file, guess.Encoding!, Notes.OfDoubt(conversion, guess, file.Words));
    }

    private ConversionReport Try(Request trial, JudgedFile file, OpenFile input, Stream? output = null)
    {
        Decision decision = new Decider(trial).Decide(file.Judgement!);
        if (decision.Kind != DecisionKind.Convert)
        {
            return new() { Decision = decision, Refusal = decision.Refusal };
        }

        input.Rewind();
        return new Applier(trial, listener: null, cancellation).Convert(input, output ?? Stream.Null, decision);
    }

    private TellingWords RepairedWords(JudgedFile file, OpenFile input, ConversionReport repair)
    {
        var line = new StringBuilder();
        long number = repair.Problems[0].Line;
        Try(request, file, input, new CharacterTap((character, at) =>
        {
            if (at.Line == number && at.Column <= LongestLine)
            {
                line.Append(character.ToString());
            }
        }));
        return TellingWords.OfText(line.ToString());
    }
}
