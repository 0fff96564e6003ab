using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary><c>--in-place</c>.</summary>
internal sealed class InPlace(Settings settings, Terminal terminal) : ConvertingBatch(settings, terminal)
{
    protected override int WorkersPerCore => IsDryRun ? 1 : 8;

    protected override IEnumerable<WalkedFile> ListFiles(TreeWalk walk) => TreeWalk.Distinct(base.ListFiles(walk));

    protected override void Convert(
        WalkedFile file,
        OpenFile input,
        ConversionReporter reporter,
        DetectionResult found,
        ConversionOptions options,
        Outcome outcome)
    {
        var replacement = new FileReplacement
        {
            IsDryRun = IsDryRun,
            BackupSuffix = Settings.Value(Flags.Backup),
            KeepsDate = Settings.Has(Flags.KeepDate),
            KeepsEncoding = found.Encoding == options.To,
            OtherNames = file.OtherNames ?? [],
        };
        if (replacement.Run(input, output => reporter.Convert(input, output, found) is not null) is not { } result)
        {
            return;
        }

        outcome.Conclude(result.Differs, IsDryRun);
        if (result.Output is { } replaced)
        {
            outcome.NoteReplacement(replaced, result.LinksKept);
        }
    }
}
