using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>What <c>--in-place</c> and <c>--out-dir</c> share: each file is identified from all of it before it is converted.</summary>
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

        DetectionResult found = WholeInput.Identify(input, Options.From is null ? Options : Options.ForStructureOnly(), withLineEnds: false).Result;
        if (found.Encoding is null && !file.IsNamed)
        {
            outcome.Skip("binary");
            return;
        }

        if (Options.From is not null && !IsAlreadyConverted(found, target))
        {
            input.Rewind();
            found = WholeInput.Identify(input, Options, withLineEnds: false).Result;
        }

        input.Rewind();
        if (OptionsFor(found, target, outcome) is { } options)
        {
            Convert(file, input, new ConversionReporter(Settings, options, outcome), found, options, outcome);
        }

        if (outcome.Verdict == Verdict.Differs)
        {
            outcome.Report($"{Messages.Printable(file.Path, keepsRawBytes: true)}: would be converted from {outcome.From} to {outcome.To}");
        }
    }

    /// <summary>Whether the file is read as what it is, whatever <c>--in-enc</c> says.</summary>
    protected virtual bool IsAlreadyConverted(DetectionResult found, Target target) => false;

    protected abstract void Convert(WalkedFile file, OpenFile input, ConversionReporter reporter, DetectionResult found, ConversionOptions options, Outcome outcome);

    private ConversionOptions? OptionsFor(DetectionResult found, Target target, Outcome outcome)
    {
        // ASCII is also UTF-8, which is what it must be to get a BOM or a declaration.
        TextEncoding own = found.Encoding is null || (found.Encoding == TextEncoding.Ascii && (target.Bom == true || Options.UpdateDeclaration))
            ? TextEncoding.Utf8
            : found.Encoding;
        bool stays = target.Encoding is null || target.IsMetBy(own);
        TextEncoding to = stays ? own : target.Encoding!;
        if (target.Bom == true && !to.IsUnicode && Options.Accepts(found))
        {
            outcome.From = found.Encoding;
            outcome.Refuse($"{to} has no BOM; add --out-enc=utf-8 to convert the file too");
            return null;
        }

        return Options with { To = to, WriteBom = to.IsUnicode && (target.Bom ?? (stays ? found.HasBom : to.UsuallyHasBom)) };
    }
}
