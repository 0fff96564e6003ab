using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary><c>--in-place</c>.</summary>
internal sealed class InPlace(Settings settings, Terminal terminal) : ConvertingBatch(settings, terminal)
{
    protected override int WorkersPerCore => IsDryRun ? 1 : 8;

    protected override List<WalkedFile> ListFiles(TreeWalk walk) => TreeWalk.Distinct(base.ListFiles(walk));

    // This is what makes a second run harmless.
    protected override bool IsAlreadyConverted(DetectionResult found, Target target) =>
        !Settings.Has(Flags.Force) && found is { Evidence: Evidence.Bom or Evidence.Structure, Encoding.IsUnicode: true } && target.IsMetBy(found.Encoding);

    protected override void Convert(WalkedFile file, OpenFile input, ConversionReporter reporter, DetectionResult found, ConversionOptions options, Outcome outcome)
    {
        using var rewrite = new Rewrite(file.Path, input.Status, IsDryRun);
        if (reporter.Convert(input, rewrite, found) is null)
        {
            return;
        }

        rewrite.Finish();
        outcome.Verdict = !rewrite.Differs ? Verdict.Unchanged : IsDryRun ? Verdict.Differs : Verdict.Converted;
        if (rewrite.Output is { } output)
        {
            input.Dispose();
            rewrite.Commit(Settings.Value(Flags.Backup));
            outcome.NoteReplacement(output, linksKept: (rewrite.WasBackedUp ? 2 : 1) + Relink(file, output.Target));
        }
    }

    // Hard links that are part of the run follow the new file; otherwise they would keep the old text.
    private static int Relink(WalkedFile file, string converted)
    {
        int relinked = 0;
        foreach (WalkedFile other in file.OtherNames ?? [])
        {
            string name = OutputFile.FollowLinks(other.Path);
            if (FileSystem.Current.StatusOf(name, followLinks: false)?.Id == file.Id)
            {
                TemporaryFiles.Promote(TemporaryFiles.Make(name, temporary => Link(converted, temporary, name)), name);
                relinked++;
            }
        }

        return relinked;
    }

    private static void Link(string existing, string temporary, string name)
    {
        if (!FileSystem.Current.TryLink(existing, temporary))
        {
            throw new FileException(name, "could not be linked to its converted content; run again to convert it");
        }
    }
}
