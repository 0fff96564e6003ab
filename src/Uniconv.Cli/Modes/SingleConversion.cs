using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary><c>uniconv INPUT OUTPUT</c>.</summary>
internal static class SingleConversion
{
    public static ExitStatus Run(Settings settings, Terminal terminal)
    {
        string? outputPath = settings.Files is [_, not "-" and string second] ? second : null;
        bool isTerminal = outputPath is null && terminal.Output.IsTerminal;
        ConversionOptions options = settings.ForOutput(outputPath is not null, isTerminal);
        var outcome = new Outcome(settings.Files is [string first, ..] ? first : "-", terminal, isHeld: false)
        {
            IsForJson = settings.Has(Flags.Json),
        };
        try
        {
            using OpenFile input = StreamedInput.Open(outcome.Path, terminal);
            using OutputFile? named = outputPath is null ? null : new OutputFile(outputPath);
            Convert(input, named, settings, options, outcome, terminal);
        }
        catch (FileException failure) when (!failure.IsClosedPipe)
        {
            outcome.Fail(failure);
        }

        if (settings.Has(Flags.Json))
        {
            outcome.ReportAsJson();
            outcome.Print();
        }

        return outcome.Status;
    }

    private static void Convert(
        OpenFile input,
        OutputFile? named,
        Settings settings,
        ConversionOptions options,
        Outcome outcome,
        Terminal terminal)
    {
        OpenFile? direct = named is null ? terminal.Output : named.Direct;
        StreamedInput.EnsureApart(input, direct);
        bool replacesInput = named?.Replaces(input) == true;
        DetectionResult? known = null;
        if (replacesInput)
        {
            options = settings.AsInPlace(options);
            (known, options) = Retargeting.For(WholeInput.Judge(input, options), options, options.To, options.WriteBom);
            input.Rewind();
        }

        using Progress? progress = StreamedInput.Watch(input, direct, terminal);
        var reporter = new ConversionReporter(settings, options, outcome);
        if (reporter.Convert(input, (Stream?)named ?? terminal.Output, known) is null || named is null)
        {
            return;
        }

        named.KeepsEncoding = replacesInput && known?.Encoding == options.To;
        named.Prepare(sync: replacesInput);
        if (replacesInput)
        {
            Rewrite.EnsureUnchanged(named.Target, input.Status);
            input.Dispose();
        }

        named.Commit();
        outcome.NoteReplacement(named);
    }
}
