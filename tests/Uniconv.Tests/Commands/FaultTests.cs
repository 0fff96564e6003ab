using System.Diagnostics;
using Uniconv.Files;

namespace Uniconv.Tests.Commands;

/// <summary>Whatever stops the process, each file is wholly old or wholly new.</summary>
public sealed class FaultTests : IDisposable
{
    private const string Migrate = "uniconv --in-place -r d --in-enc=cp1252 --out-enc=utf-8 --backup=.bak --jobs=3";

    private readonly Sandbox _box = new();
    private readonly (string Name, byte[] Old, byte[] New)[] _files = [.. Enumerable.Range(1, 12).Select(Numbered)];

    [LinuxFact]
    public void AFailedWriteLosesNothing()
    {
        _box["f"] = _files[^1].Old;

        // The limit would also hit the runtime's own double mapping of code.
        _box.Variables["DOTNET_EnableWriteXorExecute"] = "0";
        _box.Shell("ulimit -f 200; uniconv --in-place f --in-enc=cp1252 --out-enc=utf-16").Status.Should().Be(4);
        _box.Names.Should().Equal("f");
        _box["f"].Should().Equal(_files[^1].Old);
    }

    [LinuxTheory]
    [InlineData("INT", 130)]
    [InlineData("TERM", 143)]
    [InlineData("HUP", 129)]
    public void ASignalLeavesNoTemporaryFile(string signal, int status)
    {
        // Job control keeps bash from making the background job ignore SIGINT; env undoes what we inherited.
        Finished result = _box.Shell($"""
            set -m; echo old >out; mkfifo in; env --default-signal uniconv in out & exec 3>in; echo new >&3
            until ls -A | grep -q tmp; do sleep 0.01; done
            kill -{signal} $!; wait $!; echo $?; ls -A; cat out
            """);
        result.Text.Should().Be($"{status}\nin\nout\nold\n");
    }

    [ProgramTheory("unshare", Probe = "unshare -rpf true && command -v pgrep")]
    [InlineData("TERM", "", 143)]
    [InlineData("TERM", "echo new >&3; until ls -A | grep -q tmp; do sleep 0.01; done", 143)]
    [InlineData("HUP", "", 129)]
    public void ASignalEndsProcessOne(string signal, string meanwhile, int status)
    {
        // Opening the FIFO returns once the command has opened it too.
        Finished result = _box.Shell($"""
            echo old >out; mkfifo in; env --default-signal unshare -rpf uniconv in out & exec 3>in
            {meanwhile}
            kill -{signal} $(pgrep -P $!); wait $!; echo $?; ls -A; cat out
            """);
        result.Text.Should().Be($"{status}\nin\nout\nold\n");
    }

    [Fact]
    public void AKilledRunIsFinishedByTheNext()
    {
        var random = new Random(11);
        int interrupted = 0;

        // The JIT takes ten times as long to start, so the full count is for the native binary.
        for (int round = 0; round < (Sandbox.IsNative ? 200 : 12); round++)
        {
            Array.ForEach(_box.Names, name => File.Delete(Path.Join(_box.Folder, name)));
            Array.ForEach(_files, file => _box[file.Name] = file.Old);
            using (Process process = _box.Start(Migrate))
            {
                // The moment is one of the run's own progress, so it does not depend on the machine's speed.
                int entries = _files.Length + random.Next(1, _files.Length);
                string folder = Path.Join(_box.Folder, "d");
                while (!process.HasExited && Directory.GetFileSystemEntries(folder).Length < entries)
                {
                    Thread.Yield();
                }

                Thread.SpinWait(random.Next(5000));
                process.Kill();
                process.WaitForExit();
            }

            _files.Should().OnlyContain(file => Holds(file.Name, file.Old) || Holds(file.Name, file.New));
            interrupted += _files.Any(file => _box[file.Name].Length == file.Old.Length) ? 1 : 0;
            _box.Run(Migrate).Should().Match<Finished>(result => result.Status == 0 && result.Errors == "");
            _files.Should().OnlyContain(file => Holds(file.Name, file.New) && Holds(file.Name + ".bak", file.Old));
            _box.Names.Count(name => !TemporaryFiles.IsTemporary(Path.GetFileName(name)))
                .Should().Be(2 * _files.Length);
        }

        interrupted.Should().BePositive();
    }

    [LinuxFact]
    public void AFileThatShrinksWhileItIsReadJustEnds()
    {
        Finished result = _box.Shell(
            "yes | head -c 30000000 >f; unicat f | { head -c 3000000 >/dev/null; truncate -s 100 f; wc -c; }");
        result.Status.Should().Be(0);
        long.Parse(result.Text, provider: null).Should().BeLessThan(27_000_000);
    }

    public void Dispose() => _box.Dispose();

    private static (string Name, byte[] Old, byte[] New) Numbered(int number)
    {
        string text = string.Concat(Enumerable.Repeat("déjà vu\n", number * number * 300));
        return ($"d/{number}", Encode(text, "cp1252"), Bytes(text));
    }

    private bool Holds(string name, byte[] content) => _box[name].SequenceEqual(content);
}
