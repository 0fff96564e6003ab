using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>What <c>--in-place</c> and <c>--out-dir</c> share: each file is judged whole before it is converted.</summary>
internal abstract class ConvertingBatch(Settings settings, Terminal terminal) : Batch(settings, terminal)
{
    private readonly Targets _targets = new(settings);

    protected bool IsDryRun => Settings.Has(Flags.DryRun);

    protected sealed override void Process(WalkedFile file, OpenFile input, Outcome outcome)
    {
        if (_targets.For(file.Path, outcome) is not { } target)
        {
            return;
        }

        ConversionOptions asked = Doubts.ApplyTo(Options, Settings);
        DetectionResult judged = WholeInput.Judge(input, asked, withLineEnds: asked.Newline is not null);
        if (!file.IsNamed && (judged.Contradiction ?? judged).Encoding is null)
        {
            outcome.Skip("binary");
            return;
        }

        if (!file.IsNamed && judged.HasCrAmongControls)
        {
            outcome.Say(Severity.Warning, "a lone CR beside control bytes may be data, so the line ends stay as they are");
            asked = asked with { Newline = null };
        }

        bool force = Settings.Has(Flags.Force);
        (DetectionResult found, ConversionOptions options) = Retargeting.For(judged, asked, target.Encoding, target.Bom, force);
        if (target.Bom == true && !options.To.IsUnicode && options.Accepts(found))
        {
            outcome.From = found.Encoding;
            outcome.Refuse($"{options.To} has no BOM; add --out-enc=utf-8 to convert the file too");
            return;
        }

        input.Rewind();
        Convert(file, input, new ConversionReporter(Settings, options, outcome), found, options, outcome);
        if (outcome.Verdict == Verdict.Differs)
        {
            string name = Messages.Printable(file.Path, keepsRawBytes: true);
            outcome.Report($"{name}: would be converted from {outcome.From} to {outcome.To}");
        }
    }

    protected abstract void Convert(
        WalkedFile file,
        OpenFile input,
        ConversionReporter reporter,
        DetectionResult found,
        ConversionOptions options,
        Outcome outcome);
}
