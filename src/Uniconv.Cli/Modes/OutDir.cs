using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary><c>--out-dir</c>.</summary>
internal sealed class OutDir(Settings settings, Terminal terminal) : ConvertingBatch(settings, terminal)
{
    private static readonly RefusalCause SharedTarget = new("the target is another file's too");
    private static readonly RefusalCause TargetIsInput = new("the target is one of the inputs");

    private readonly string _directory = settings.Value(Flags.OutDir) ?? ".";
    private readonly FileSet _sources = new();
    private readonly Dictionary<string, WalkedFile> _firstSources =
        new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    private MirrorDirectories? _mirror;

    protected override IEnumerable<WalkedFile> ListFiles(TreeWalk walk)
    {
        walk.Avoided = FileIdentity.Of(_directory);
        if (walk.Avoided is { Status.Kind: not FileKind.Directory })
        {
            throw new FileException(_directory, "not a directory");
        }

        List<WalkedFile> files = [];
        foreach (WalkedFile file in base.ListFiles(walk))
        {
            if (file.Identity is { } identity)
            {
                _sources.Add(identity);
            }

            if (file.Failure is not null || _firstSources.TryAdd(file.Relative, file) || !IsRepeated(file))
            {
                files.Add(file);
            }
        }

        _mirror = new(_directory, _firstSources.Values);
        return files;
    }

    protected override void Convert(
        WalkedFile file,
        OpenFile input,
        ConversionReporter reporter,
        DetectionResult found,
        ConversionOptions options,
        Outcome outcome)
    {
        string path = Path.Join(_directory, file.Relative);
        if (!IsFree(path, file, outcome))
        {
            return;
        }

        // A refusal that is already certain makes no directory.
        using OutputFile? output = IsDryRun || !options.Accepts(found) ? null : Create(path, file, input);
        if (reporter.Convert(input, output ?? Stream.Null, found) is not { } report)
        {
            return;
        }

        if (output is not null)
        {
            output.KeepsEncoding = found.Encoding == options.To;
            output.Date = Settings.Has(Flags.KeepDate) ? input.Status.Modified : null;
            output.Prepare(sync: false);
            output.Commit();
            outcome.NoteReplacement(output);
        }

        outcome.Conclude(Differs(found, options, report), IsDryRun);
    }

    private static bool Differs(DetectionResult found, ConversionOptions options, ConversionReport report)
    {
        bool isAscii = found is { Evidence: Evidence.Structure, Encoding.Name: "ascii" };
        bool keepsEncoding = found.Encoding == options.To || (isAscii && options.WritesAsciiAsItIs);
        bool keepsText = report.Problems.All(problem => problem.Kind == ProblemKind.C1Control);
        return report.HasOutput && !(keepsEncoding && keepsText && found.HasBom == options.WriteBom);
    }

    private bool IsRepeated(WalkedFile file) =>
        _firstSources[file.Relative].Identity is { } first && file.Identity?.IsSameAs(first) == true;

    private bool IsFree(string path, WalkedFile file, Outcome outcome)
    {
        string shown = Messages.Printable(path);
        WalkedFile first = _firstSources[file.Relative];
        if (!ReferenceEquals(first, file))
        {
            outcome.Refuse($"{shown} is already the target of {Messages.Printable(first.Path)}", cause: SharedTarget);
            return false;
        }

        if (FileIdentity.Of(path) is { } existing && _sources.Find(existing) is not null)
        {
            string message = $"its target {shown} is one of the inputs; to rewrite files, use --in-place";
            outcome.Refuse(message, cause: TargetIsInput);
            return false;
        }

        return true;
    }

    private OutputFile Create(string path, WalkedFile file, OpenFile input)
    {
        _mirror?.CreateFor(file);
        return new OutputFile(path, new FileIdentity(file.Path, input.Status));
    }
}
