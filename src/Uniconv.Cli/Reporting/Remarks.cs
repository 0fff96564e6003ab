namespace Uniconv.Cli.Reporting;

/// <summary>What there is to say, besides loss and doubt, once a conversion has gone through.</summary>
internal readonly struct Remarks(ConversionReport report, ConversionOptions options, Outcome outcome)
{
    private Cautions Cautions => report.Findings.Cautions;

    /// <summary>Says what was done to the text, by the first place of each kind.</summary>
    public void OnChanges()
    {
        foreach (Problem first in report.Problems)
        {
            long count = report.Count(first.Kind);
            if (Messages.Repaired(first.Kind, count, report.LegacyPart?.Encoding) is { } repaired)
            {
                outcome.Say(Severity.Note, $"{repaired}; this is the first", first.Place);
            }
            else
            {
                OnChange(first, count);
            }
        }
    }

    /// <summary>Warns of what will trouble those who read the output.</summary>
    public void OnOutput()
    {
        if (report.StaleDeclaration is { } declared)
        {
            Warn($"it still declares {declared} but is now {options.To}; --update-declaration would rewrite that");
        }

        if (Cautions.NeedsDeclaration)
        {
            Warn($"XML in {options.To} has to say so; --update-declaration would add that");
        }

        if (Cautions.UnmendableDeclaration is { } stuck)
        {
            Warn($"it still declares {stuck}, and its format has no name for {options.To}");
        }

        if (report.PutsBomBeforeShebang)
        {
            Warn("a BOM before #! keeps a script from running; --no-write-bom leaves it out");
        }
        else if (Cautions.BomRejecter == BomRejecter.Gettext)
        {
            Warn("gettext rejects a PO file with a BOM; --no-write-bom leaves it out");
        }
        else if (Cautions.BomRejecter == BomRejecter.Python)
        {
            Warn("Python rejects a BOM unless the coding line says utf-8; --no-write-bom leaves it out");
        }

        if (Cautions.PassesNel)
        {
            Warn("its lines end in EBCDIC's NEL (U+0085), which few programs know; --newline=lf would rewrite them");
        }
    }

    private void OnChange(Problem first, long count)
    {
        switch (first.Kind)
        {
            case ProblemKind.LostByte:
                string characters = Messages.Counted(count, "misread character");
                outcome.Raise(ExitStatus.LossOrDoubt);
                Warn($"left {characters} that had lost a byte; this is the first", first.Place);
                break;
            case ProblemKind.LoneCr when Cautions.HasLineFeeds:
                string returns = Messages.Counted(count, "lone CR");
                Warn($"took {returns} for a line end, first here; --keep-lone-cr would leave such a CR", first.Place);
                break;
            case ProblemKind.Stripped:
                string stripped = $"stripped {Messages.Counted(count, "character")}";
                outcome.Say(Severity.Note, $"{stripped}; the first is U+{first.CodePoint:X4}", first.Place);
                break;
            case ProblemKind.Unescaped:
                outcome.Say(Severity.Detail, $"decoded {Messages.Counted(count, "escape")}");
                break;
        }
    }

    private void Warn(string message, Place? at = null) => outcome.Say(Severity.Warning, message, at);
}
