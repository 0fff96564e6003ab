using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>Which files a run over many takes, and how it replaces them.</summary>
internal sealed record BatchOptions
{
    private const int SyncingWorkersPerCore = 8;

    public bool IsRecursive { get; init; }

    public List<string> Includes { get; init; } = [];

    public List<string> Excludes { get; init; } = [];

    public bool UsesGit { get; init; }

    public bool UsesEditorConfigCharset { get; init; }

    public bool UsesEditorConfigLineEnds { get; init; }

    public bool IsDryRun { get; init; }

    public bool KeepsDate { get; init; }

    public string? BackupSuffix { get; init; }

    /// <summary>The most files to work on at once; null for the default.</summary>
    public int? Jobs { get; init; }

    /// <summary>Where the conversion of a file goes when it is converted in place.</summary>
    public Sink SinkFor(WalkedFile file, OpenFile input)
    {
        var replacement = new FileReplacement
        {
            Date = KeepsDate ? input.Status.Modified : null,
            BackupSuffix = BackupSuffix,
            OtherNames = file.OtherNames ?? [],
        };
        return IsDryRun ? Sink.None : Sink.InPlace(file.Path, input, replacement);
    }

    /// <summary>Workers that replace files mostly wait for the disk, so it pays to have more than cores.</summary>
    public int WantedWorkers(bool replacesFiles) =>
        Jobs ?? (Environment.ProcessorCount * (replacesFiles && !IsDryRun ? SyncingWorkersPerCore : 1));
}
