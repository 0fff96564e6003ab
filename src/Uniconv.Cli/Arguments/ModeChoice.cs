using Uniconv.Cli.Reporting;

namespace Uniconv.Cli.Arguments;

/// <summary>Determines a command line's mode, and rejects options and file names that do not fit it.</summary>
internal static class ModeChoice
{
    private static readonly Flag[] Selectors =
    [
        Flags.InPlace, Flags.OutDir, Flags.Check, Flags.Detect, Flags.Explain, Flags.Migrate, Flags.Names, Flags.Apply,
    ];

    public static Mode Of(CommandLine line)
    {
        // Beside --names, --check is an option of that mode.
        bool IsOfNames(Flag flag) => flag == Flags.Check && line.Has(Flags.Names);
        Flag[] selected = Array.FindAll(Selectors, flag => line.Has(flag) && !IsOfNames(flag));
        if (selected.Length > 1)
        {
            throw new UsageException($"{selected[0].Name} and {selected[1].Name} cannot be used together");
        }

        Flag? selector = selected.Length > 0 ? selected[0] : null;
        Mode ofUniconv = line.IsIconv ? Mode.Iconv : selector?.Modes ?? Mode.Convert;
        Mode mode = line.Tool == Tool.Unicat ? Mode.Cat : ofUniconv;
        foreach (Flag flag in line.Given)
        {
            if ((flag.Modes & mode) == 0 && !IsOfNames(flag))
            {
                throw mode == Mode.Iconv ? MixedWithIconv(line, flag) : NotInMode(flag, selector);
            }
        }

        if (FindMisuse(mode, line, selector?.Name) is { } misuse)
        {
            throw new UsageException(misuse);
        }

        return mode;
    }

    private static UsageException NotInMode(Flag flag, Flag? selector)
    {
        if (selector is not null)
        {
            return new($"{flag.Name} does not apply to {selector.Name}");
        }

        Flag[] fitting = Array.FindAll(Selectors, other => (other.Modes & flag.Modes) != 0);
        return new($"{flag.Name} needs {Messages.Alternatives(Array.ConvertAll(fitting, other => other.Name))}");
    }

    private static string? FindMisuse(Mode mode, CommandLine line, string? selector)
    {
        const string ManyForms = "use --in-place or --out-dir=DIR";
        List<string> files = line.Files;
        bool namesOutput = files is [_, not ("-" or "/dev/stdout" or "/dev/fd/1")];
        bool printsText = mode == Mode.Cat || (mode == Mode.Convert && !namesOutput);
        return mode switch
        {
            Mode.Convert when files.Count > 2 =>
                $"{files.Count} file names, but this form is INPUT OUTPUT; for many files {ManyForms}",
            Mode.Convert when line.HasExpandedWildcard =>
                $"a wildcard matches several files, but this form is INPUT OUTPUT; {ManyForms}",
            Mode.InPlace or Mode.OutDir or Mode.Check or Mode.Names when files.Count == 0 =>
                $"{selector} needs the files to work on; '-r .' is all below here",
            Mode.Migrate when files.Count == 0 => $"{selector} needs the tree to work on; '.' is all below here",
            Mode.Apply when files.Count > 0 || line.Values(Flags.Apply) is not [not ""] =>
                $"{selector} takes one plan and no other file; the plan has the paths",
            _ when line.Has(Flags.Plan) && line.Has(Flags.Check) => "--plan and --check cannot be used together",
            _ when line.Has(Flags.Plan) && line.Has(Flags.Json) =>
                "--json cannot share standard output with the plan; --dry-run takes --json",
            Mode.InPlace or Mode.OutDir or Mode.Migrate or Mode.Names when files.Contains("-") =>
                $"{selector} cannot work on standard input",
            _ when line.Has(Flags.Json) && printsText =>
                "--json cannot share standard output with the text; give uniconv an OUTPUT file",
            _ when line.Has(Flags.Json) && line.Has(Flags.Brief) => "--brief and --json cannot be used together",
            _ => null,
        };
    }

    private static UsageException MixedWithIconv(CommandLine line, Flag flag)
    {
        string? from = line.Value(Flags.FromCode) ?? line.Value(Flags.InEnc);
        string? to = line.Value(Flags.ToCode) ?? line.Value(Flags.OutEnc);
        if (Array.Find(Selectors, line.Has) is { } selector)
        {
            bool hasOutput = (selector.Modes & Mode.Identifying) == 0;
            string options = line.Has(Flags.Recursive) ? " -r" : "";
            options += from is null ? "" : $" --in-enc={from}";
            options += to is null || !hasOutput ? "" : $" --out-enc={to}";
            string command = Messages.Printable($"uniconv {selector.Synopsis}{options} PATH...");
            return new($"{selector.Name} cannot be mixed with iconv's options; write\n  {command}") { IsOurOwn = true };
        }

        from = Messages.Printable(from ?? "ENC");
        to = Messages.Printable(to ?? "ENC");
        string message = $"{flag.Name} cannot be mixed with iconv's options; write one of\n"
            + $"  uniconv --in-enc={from} --out-enc={to} INPUT OUTPUT\n"
            + $"  uniconv -f {from} -t {to} -o OUTPUT INPUT";
        return new(message) { IsOurOwn = true };
    }
}
