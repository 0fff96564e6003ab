using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary><c>--out-dir</c>.</summary>
internal sealed class OutDir(Settings settings, Terminal terminal) : ConvertingBatch(settings, terminal)
{
    private readonly string _directory = settings.Value(Flags.OutDir) ?? ".";
    private readonly HashSet<FileId> _sources = [];
    private readonly Dictionary<string, WalkedFile> _firstSources = new(OperatingSystem.IsLinux() ? StringComparer.Ordinal : StringComparer.OrdinalIgnoreCase);

    protected override List<WalkedFile> ListFiles(TreeWalk walk)
    {
        FileStatus? existing = FileSystem.Current.StatusOf(_directory, followLinks: true);
        if (existing is { Kind: not FileKind.Directory })
        {
            throw new FileException(_directory, "not a directory");
        }

        walk.Avoided = existing?.Id;
        List<WalkedFile> files = base.ListFiles(walk);
        _sources.UnionWith(files.Select(file => file.Id));
        return files.FindAll(file => file.Failure is not null || _firstSources.TryAdd(file.Relative, file) || _firstSources[file.Relative].Id != file.Id);
    }

    protected override void Convert(WalkedFile file, OpenFile input, ConversionReporter reporter, DetectionResult found, ConversionOptions options, Outcome outcome)
    {
        string path = Path.Join(_directory, file.Relative);
        if (_firstSources[file.Relative] is var first && first.Id != file.Id)
        {
            outcome.Refuse($"{Messages.Printable(path)} is already the target of {Messages.Printable(first.Path)}");
            return;
        }

        if (FileSystem.Current.StatusOf(path, followLinks: true) is { } existing && _sources.Contains(existing.Id))
        {
            outcome.Refuse($"its target {Messages.Printable(path)} is one of the inputs; to rewrite files, use --in-place");
            return;
        }

        // A refusal that is already certain makes no directory.
        using OutputFile? output = IsDryRun || !options.Accepts(found) ? null : Create(path);
        if (reporter.Convert(input, output ?? Stream.Null, found) is not { } report)
        {
            return;
        }

        output?.Prepare(sync: false, modelPath: file.Path);
        output?.Commit();
        bool keepsEncoding = found.Encoding == options.To || (found is { Evidence: Evidence.Structure, Encoding.Name: "ascii" } && options.To.Codec.IsAsciiCompatible);
        bool isSame = !report.HasOutput || (keepsEncoding && found.HasBom == options.WriteBom && report.Problems.All(problem => problem.Kind == ProblemKind.C1Control));
        outcome.Verdict = isSame ? Verdict.Unchanged : IsDryRun ? Verdict.Differs : Verdict.Converted;
        if (output is not null)
        {
            outcome.NoteReplacement(output);
        }
    }

    private static OutputFile Create(string path)
    {
        CreateDirectories(Path.GetDirectoryName(path));
        return new OutputFile(path);
    }

    private static void CreateDirectories(string? directory)
    {
        if (!string.IsNullOrEmpty(directory) && FileSystem.Current.StatusOf(directory, followLinks: true) is null)
        {
            CreateDirectories(Path.GetDirectoryName(directory));
            FileSystem.Current.CreateDirectory(directory);
        }
    }
}
