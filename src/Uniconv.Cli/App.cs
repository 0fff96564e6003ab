using Uniconv.Cli.Arguments;
using Uniconv.Cli.Manual;
using Uniconv.Cli.Modes;
using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli;

/// <summary>Parses, switches on the mode, and maps errors to a status.</summary>
internal static class App
{
    public static int RunUniconv(string[] arguments) => Run(Tool.Uniconv, arguments);

    public static int RunUnicat(string[] arguments) => Run(Tool.Unicat, arguments);

    private static int Run(Tool tool, string[] arguments)
    {
        var line = new CommandLine(tool, ProcessArguments.Restore(arguments), ProcessArguments.StartedAs());
        var terminal = new Terminal(tool);
        ExitStatus status;
        try
        {
            line.Parse();
            status = Dispatch(line, terminal);
        }
        catch (UsageException usage)
        {
            terminal.Error(usage.Message);
            if (usage.IsOurOwn)
            {
                return (int)ExitStatus.Usage;
            }

            status = ExitStatus.Usage;
        }
        catch (FileException failure)
        {
            status = ExitStatus.Done;
            if (!failure.IsClosedPipe)
            {
                status = ExitStatus.FileError;
                terminal.Error(Messages.Of(failure));
            }

            TemporaryFiles.RemoveAllAndStop();
        }
        catch (Exception bug)
        {
            terminal.Error($"internal error ({bug.GetType().Name}: {bug.Message}); please report it");
            TemporaryFiles.RemoveAllAndStop();
            status = ExitStatus.FileError;
        }

        return line.IsIconv ? Math.Min((int)status, 1) : (int)status;
    }

    private static ExitStatus Dispatch(CommandLine line, Terminal terminal)
    {
        if (Information.Show(line, terminal))
        {
            return ExitStatus.Done;
        }

        TemporaryFiles.CleanUpOnSignals();
        var settings = new Settings(line, isTypedAsUnicode: OperatingSystem.IsWindows() && terminal.Input.IsTerminal);
        terminal.Verbosity = settings.Verbosity;
        return settings.Mode switch
        {
            Mode.Cat or Mode.Iconv => Concatenation.Run(settings, terminal),
            Mode.Convert => SingleConversion.Run(settings, terminal),
            Mode.Detect => new Detect(settings, terminal).Run(),
            Mode.Check => new Check(settings, terminal).Run(),
            Mode.InPlace => new InPlace(settings, terminal).Run(),
            _ => new OutDir(settings, terminal).Run(),
        };
    }
}
