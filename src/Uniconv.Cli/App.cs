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
        if (Host.WhyUnsupported() is { } reason)
        {
            Console.Error.WriteLine($"{tool.Name}: error: {reason}");
            return (int)ExitStatus.FileError;
        }

        (string[] rawArguments, string startedAs) = Host.CommandLine(arguments);
        var line = new CommandLine(tool, rawArguments, startedAs);
        var terminal = new Terminal(tool);
        ExitStatus status;
        try
        {
            line.Parse();
            status = Dispatch(line, terminal);
        }
        catch (UsageException usage)
        {
            terminal.Say(Severity.Error, usage.Message);
            if (usage.IsOurOwn)
            {
                return (int)ExitStatus.Usage;
            }

            status = ExitStatus.Usage;
        }
        catch (FileException failure)
        {
            status = terminal.StatusIfClosed;
            if (!failure.IsClosedPipe)
            {
                status = ExitStatus.FileError;
                terminal.Say(Severity.Error, Messages.Of(failure));
            }

            Host.CleanUpBeforeExit();
        }
        catch (Exception bug)
        {
            terminal.Say(Severity.Error, $"internal error ({bug.GetType().Name}: {bug.Message}); please report it");
            Host.CleanUpBeforeExit();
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

        Host.CleanUpOnSignals();
        var settings = new Settings(line, isTypedAsUnicode: OperatingSystem.IsWindows() && terminal.Input.IsTerminal);
        terminal.Verbosity = settings.Verbosity;
        return settings.Mode switch
        {
            Mode.Cat or Mode.Iconv => Streams.Concatenate(settings, terminal),
            Mode.Convert => Streams.Convert(settings, terminal),
            Mode.Migrate or Mode.Names or Mode.Apply => Migrations.Run(settings, terminal),
            _ => new Batch(settings, terminal).Run(),
        };
    }
}
