using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>
/// What <c>--in-place</c> and <c>--out-dir</c> share: each file is judged whole before it is converted.
/// </summary>
internal abstract class ConvertingBatch(Settings settings, Terminal terminal) : Batch(settings, terminal)
{
    private const string LineEndsStay = "a lone CR beside control bytes may be data, so the line ends stay as they are";

    private readonly Targets _targets = new(settings);

    protected bool IsDryRun => Settings.Has(Flags.DryRun);

    protected sealed override void Process(WalkedFile file, OpenFile input, Outcome outcome)
    {
        if (_targets.For(file.Path, outcome) is not { } target)
        {
            return;
        }

        ConversionOptions asked = target.WithLineEnds(Options);
        DetectionResult judged = WholeInput.Judge(input, asked, withLineEnds: asked.Newline is not null);
        if (!file.IsNamed && (judged.Contradiction ?? judged).Encoding is null)
        {
            outcome.Skip("binary");
            return;
        }

        if (!file.IsNamed && judged.HasCrAmongControls)
        {
            outcome.Say(Severity.Warning, LineEndsStay);
            asked = asked with { Newline = null };
        }

        bool force = Settings.Has(Flags.Force);
        (DetectionResult found, ConversionOptions options) =
            Retargeting.For(judged, asked, target.Encoding, target.Bom, force);
        if (target.Bom == true && !options.To.IsUnicode && options.Accepts(found))
        {
            outcome.From = found.Encoding;
            outcome.Refuse($"{options.To} has no BOM; add --out-enc=utf-8 to convert the file too");
            return;
        }

        input.Rewind();
        var reporter = new ConversionReporter(Settings, options, outcome);
        Convert(file, input, reporter, found, options, outcome);

        bool takesWideBom = found is { HasBom: true, Encoding.IsWide: true } && options.To.IsWide && !options.WriteBom;
        if (takesWideBom && !file.IsNamed && outcome.Verdict is Verdict.Converted or Verdict.Differs)
        {
            string advice = "--exclude would leave it alone, and --out-enc=utf-8 convert it";
            outcome.Say(Severity.Warning, $"without its BOM, few programs will know it for {options.To}; {advice}");
        }

        if (outcome.Verdict == Verdict.Differs && reporter.Report is { } report)
        {
            string name = Messages.Printable(file.Path, keepsRawBytes: true);
            outcome.Report($"{name}: would {Changes.Describe(report, options)}");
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
