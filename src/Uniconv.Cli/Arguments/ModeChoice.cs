using Uniconv.Cli.Reporting;

namespace Uniconv.Cli.Arguments;

/// <summary>Tells which form a command line has, and rejects what does not belong in it.</summary>
internal static class ModeChoice
{
    private static readonly Flag[] Selectors = [Flags.InPlace, Flags.OutDir, Flags.Check, Flags.Detect];

    public static Mode Of(CommandLine line)
    {
        Flag[] selected = Array.FindAll(Selectors, line.Has);
        if (selected.Length > 1)
        {
            throw new UsageException($"{selected[0].Name} and {selected[1].Name} cannot be used together");
        }

        Mode mode = line.Tool == Tool.Unicat ? Mode.Cat : line.IsIconv ? Mode.Iconv : selected.Length > 0 ? selected[0].Modes : Mode.Convert;
        foreach (Flag flag in line.Given)
        {
            if ((flag.Modes & mode) == 0)
            {
                throw mode == Mode.Iconv ? MixedWithIconv(line, flag)
                    : new UsageException(selected.Length > 0 ? $"{flag.Name} does not apply to {selected[0].Name}"
                        : $"{flag.Name} needs {Messages.Alternatives([.. Selectors.Where(selector => (selector.Modes & flag.Modes) != 0).Select(selector => selector.Name)])}");
            }
        }

        CheckFiles(mode, line, selected.Length > 0 ? selected[0].Name : "");
        return mode;
    }

    private static void CheckFiles(Mode mode, CommandLine line, string selector)
    {
        List<string> files = line.Files;
        if (mode == Mode.Convert && files.Count > 2)
        {
            throw new UsageException($"{files.Count} file names, but this form is INPUT OUTPUT; for many files use --in-place or --out-dir=DIR");
        }

        if (mode == Mode.Convert && line.HasExpandedWildcard)
        {
            throw new UsageException("a wildcard matches several files, but this form is INPUT OUTPUT; use --in-place or --out-dir=DIR");
        }

        if (mode is Mode.InPlace or Mode.OutDir or Mode.Check && files.Count == 0)
        {
            throw new UsageException($"{selector} needs the files to work on; '-r .' is all below here");
        }

        if (mode is Mode.InPlace or Mode.OutDir && files.Contains("-"))
        {
            throw new UsageException($"{selector} cannot work on standard input");
        }

        if (line.Has(Flags.Json) && (mode == Mode.Cat || (mode == Mode.Convert && files is not [_, not ("-" or "/dev/stdout" or "/dev/fd/1")])))
        {
            throw new UsageException("--json cannot share standard output with the text; give uniconv an OUTPUT file");
        }

        if (line.Has(Flags.Json) && line.Has(Flags.Brief))
        {
            throw new UsageException("--brief and --json cannot be used together");
        }
    }

    private static UsageException MixedWithIconv(CommandLine line, Flag flag)
    {
        string from = Messages.Printable(line.Value(Flags.FromCode) ?? line.Value(Flags.InEnc) ?? "ENC");
        string to = Messages.Printable(line.Value(Flags.ToCode) ?? line.Value(Flags.OutEnc) ?? "ENC");
        return new($"{flag.Name} cannot be mixed with iconv's options; write one of\n  uniconv --in-enc={from} --out-enc={to} INPUT OUTPUT\n  uniconv -f {from} -t {to} -o OUTPUT INPUT")
        {
            IsOurOwn = true,
        };
    }
}
