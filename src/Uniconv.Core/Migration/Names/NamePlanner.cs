using System.Text;
using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Plans the renames of a tree. Names are edited by the same pipeline as text.</summary>
/// <param name="request">The reading hints, the edits, and the encoding that the names are to have.</param>
internal sealed class NamePlanner(Request request)
{
    private const string LostByUnzip = "unzip seems to have lost some of its bytes; unpack it with another program";

    private readonly HashSet<(string Folder, string Name)> _claimed = [];

    private ConversionOptions Options => request.Options;

    /// <summary>Gives a rename or a doubt for each name that is not as requested.</summary>
    /// <param name="names">All names, in the order of the walk.</param>
    /// <param name="listsTwins">Whether names that differ only in normalization are doubts.</param>
    public Dictionary<Name, PlanEntry> Plan(List<Name> names, bool listsTwins)
    {
        List<Name> foreign = names.FindAll(name => !Ascii.IsValid(name.Old));
        List<Name> utf8 = foreign.FindAll(name => !RawText.HasRawBytes(name.Old));
        utf8.ForEach(name => name.Text = name.Old);
        if (Options.Repair)
        {
            Repair(utf8.FindAll(name => !name.Old.Contains('\n')));
        }

        new NameJudge(Options).Judge(foreign);
        Dictionary<Name, PlanEntry> entries = [];
        foreach (Name name in foreign)
        {
            if (EntryFor(name) is { } entry)
            {
                entries[name] = entry;
            }
        }

        foreach (Name twin in listsTwins ? Twins(utf8) : [])
        {
            const string Note = "another name in its folder differs only in normalization";
            entries.TryAdd(twin, Entry(twin, PlanAction.Doubt, twin.Old, Note));
        }

        return entries;
    }

    // The text starts with a line feed, so that a name which starts with U+FEFF is not taken for a byte order mark.
    private static string Edit(string text, ConversionOptions edits, out ConversionReport report)
    {
        using var input = new MemoryStream(Encoding.UTF8.GetBytes("\n" + text));
        using var output = new MemoryStream();
        report = new Applier(Request.Of(edits with { From = TextEncoding.Utf8 })).Convert(input, output);
        return report.Refusal is null ? Encoding.UTF8.GetString(output.ToArray())[1..] : text;
    }

    private static IEnumerable<Name> Twins(List<Name> names) => names
        .GroupBy(name => (name.Folder, Edit(name.Old, new() { Normalization = NormalizationForm.FormC }, out _)))
        .Where(twins => twins.Skip(1).Any())
        .SelectMany(twins => twins);

    private static PlanEntry Entry(Name name, PlanAction action, string wanted, string note)
    {
        DetectionResult reading = name.Scheme?.Reading ?? new(TextEncoding.Utf8, Evidence.Structure);
        string to = wanted.Length > 0 ? wanted : PlanEntry.None;
        return new(action, reading.Encoding!.Name, to, Paths.Slashed(name.File.Path))
        {
            Note = note,
            Reading = name.Scheme is { IsSure: false } ? reading.AsUnsure() : reading,
        };
    }

    private static string NoteOn(Name name, ConversionReport edits)
    {
        string?[] reasons =
        [
            name.Scheme?.Disguise is Disguise.Latin1 or Disguise.CodePage437 ? "garbled on unzipping" : null,
            name.Scheme is null && name.Text != name.Old ? "repaired" : null,
            edits.Count(ProblemKind.NotNormalized) > 0 ? "normalized" : null,
            edits.Count(ProblemKind.Unmappable) > 0 ? "was not ASCII" : null,
        ];
        return string.Join(", ", reasons.OfType<string>());
    }

    private static string Readings(Name name, NameScheme scheme)
    {
        byte[] bytes = NameScheme.Undo(scheme.Disguise, name.Old)!;
        string readings = Notes.OfReading(scheme.Reading.AsUnsure(), new(bytes));
        return scheme.MayHaveLostBytes(name.Old) ? $"{readings}; {LostByUnzip}" : readings;
    }

    // The names around one are evidence for and against its repair, as the lines of a text are.
    private void Repair(List<Name> names)
    {
        ConversionOptions repair = new() { Repair = true, Language = Options.Language, Edits = Options.Edits };
        string[] lines = Edit(string.Concat(names.Select(name => name.Old + "\n")), repair, out _).Split('\n');
        foreach ((Name name, string line) in names.Zip(lines))
        {
            name.Text = line;
        }
    }

    private PlanEntry? EntryFor(Name name)
    {
        NameScheme? scheme = name.Scheme;
        if ((scheme is null ? name.Text : scheme.Read(name.Old)) is not { } text)
        {
            string invalid = $"the name is not valid {scheme!.Reading.Encoding}";
            return Entry(name, PlanAction.Doubt, "", scheme.Disguise == Disguise.Latin1 ? LostByUnzip : invalid);
        }

        ConversionOptions edits = new()
        {
            To = request.Target.Encoding ?? TextEncoding.Utf8,
            Normalization = Options.Normalization,
            Language = Options.Language,
            OnUnmappable = Options.OnUnmappable,
            Replacement = Options.Replacement,
        };
        string wanted = Edit(text, edits, out ConversionReport report);
        if (report.Refusal is not null)
        {
            return Entry(name, PlanAction.Doubt, text, Notes.WhyRefused(report));
        }

        if (wanted == name.Old)
        {
            return null;
        }

        if (scheme is { IsSure: false })
        {
            return Entry(name, PlanAction.Doubt, wanted, Readings(name, scheme));
        }

        string? obstacle = NameRules.FaultOf(wanted) ?? (Claim(name, wanted) ? null : NameRules.Taken(wanted));
        return obstacle is null
            ? Entry(name, PlanAction.Rename, wanted, NoteOn(name, report))
            : Entry(name, PlanAction.Doubt, wanted, obstacle);
    }

    private bool Claim(Name name, string wanted) =>
        NameRules.IsFree(Path.Join(name.Folder, wanted), name.RealPath) && _claimed.Add((name.Folder, wanted));
}
