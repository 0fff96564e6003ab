using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary><c>unicat</c> and iconv's command line: every file is an input, and all go to one output.</summary>
internal static class Concatenation
{
    public static ExitStatus Run(Settings settings, Terminal terminal)
    {
        string? outputPath = settings.Value(Flags.Output) is "-" ? null : settings.Value(Flags.Output);
        bool isTerminal = outputPath is null && terminal.Output.IsTerminal;
        ConversionOptions options = settings.ForOutput(isNamed: false, isTerminal);
        using OutputFile? named = outputPath is null ? null : new OutputFile(outputPath);
        OpenFile? direct = named is null ? terminal.Output : named.Direct;
        var overall = new Outcome(outputPath ?? "-", terminal, isHeld: false);
        foreach (string path in settings.Files.Count > 0 ? settings.Files : ["-"])
        {
            var outcome = new Outcome(path, terminal, isHeld: false);
            try
            {
                // The standard input stays open, since it may be named again.
                OpenFile input = StreamedInput.Open(path, terminal);
                using OpenFile? opened = path == "-" ? null : input;
                StreamedInput.EnsureApart(input, direct);
                using Progress? progress = StreamedInput.Watch(input, direct, terminal);
                var reporter = new ConversionReporter(settings, options, outcome);
                ConversionReport? report = reporter.Convert(input, (Stream?)named ?? terminal.Output);

                // iconv gives each input a BOM of its own.
                if (report is { HasOutput: true } && !options.IsLiteral)
                {
                    options = options with { WriteBom = false };
                }
            }
            catch (FileException failure) when (!failure.IsWrite)
            {
                outcome.Fail(failure);
            }

            overall.Raise(outcome.Status);
            if (options.IsLiteral && outcome.Verdict == Verdict.Refused)
            {
                break;
            }
        }

        if (named is not null && overall.Status == ExitStatus.Done)
        {
            named.Prepare(sync: named.Replaced is not null);
            named.Commit();
            overall.NoteReplacement(named);
        }

        return overall.Status;
    }
}
