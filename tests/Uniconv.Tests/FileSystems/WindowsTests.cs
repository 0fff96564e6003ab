using Uniconv.Cli.Arguments;
using Uniconv.Files;
using Uniconv.Files.Native;
using static Uniconv.Files.Native.WindowsError;

namespace Uniconv.Tests.FileSystems;

/// <summary>What is done about each failure that Windows documents, with calls that fail on cue.</summary>
[Collection(nameof(FaultyFileSystem))]
public sealed class WindowsTests : IDisposable
{
    private const int DiskFailure = 1117;

    private readonly Sandbox _box = new();
    private readonly FaultyFileSystem _system = new();

    [Theory]
    [InlineData(new[] { None }, 0, "new\n", "")]
    [InlineData(new[] { AccessDenied, None }, 0, "new\n", "could not keep")]
    [InlineData(new[] { AccessDenied, AccessDenied }, 4, "new\r\n", "error")]
    [InlineData(new[] { SharingViolation }, 4, "new\r\n", "error")]
    [InlineData(new[] { UnableToRemoveReplaced }, 4, "new\r\n", "error")]
    [InlineData(new[] { UnableToMoveReplacement, None }, 0, "new\n", "could not keep")]
    [InlineData(new[] { UnableToMoveReplacement, SharingViolation, AccessDenied, None }, 0, "new\n", "could not keep")]
    [InlineData(new[] { UnableToMoveReplacementAfterRename, None }, 0, "new\n", "")]
    public void AReplacementLeavesOneWholeFile(int[] results, int status, string text, string message)
    {
        Finished result = ConvertWith(results);
        result.Status.Should().Be(status);
        result.Errors.Should().Match(errors => message == "" ? errors == "" : errors.Contains(message));
        _box.Names.Should().Equal("f");
        _box["f"].Should().Equal(Bytes(text));
    }

    [Theory]
    [InlineData(UnableToMoveReplacement, DiskFailure)]
    [InlineData(UnableToMoveReplacement, SharingViolation)]
    [InlineData(UnableToMoveReplacementAfterRename, AccessDenied)]
    public void TheOnlyCopyIsKeptAndNamed(int replacing, int moving)
    {
        Finished result = ConvertWith([replacing, .. Enumerable.Repeat(moving, 100)]);
        string kept = _box.Names.Should().ContainSingle().Subject;
        _box[kept].Should().Equal(Bytes("new\n"));
        result.Status.Should().Be(4);
        result.Errors.Should().Contain(kept);
    }

    [Fact]
    public void AnEmptyPipeIsNotAtItsEnd()
    {
        var input = new WindowsInput(new Reads((NoData, ""), (NoData, ""), (None, "ab"), (BrokenPipe, "")), "-");
        input.FromFile(new byte[16]).Should().Be(2);
        input.FromFile(new byte[16]).Should().Be(0);
    }

    [Theory]
    [InlineData(true, 2)]
    [InlineData(false, 0)]
    public void AReadOfNoBytesEndsAnythingButAPipe(bool isPipe, int count)
    {
        var reads = new Reads((None, ""), (None, ""), (None, "ab")) { IsTruePipe = isPipe };
        new WindowsInput(reads, "-").FromFile(new byte[16]).Should().Be(count);
    }

    [Fact]
    public void OnlyAWriteMeetsAClosedPipe()
    {
        Failure("-", NoData, isWrite: true).IsClosedPipe.Should().BeTrue();
        Failure("-", NoData).IsClosedPipe.Should().BeFalse();
        new WindowsInput(new Reads((DiskFailure, "")), "-").Invoking(input => input.FromFile(new byte[16]))
            .Should().Throw<FileException>();
    }

    [Fact]
    public void ControlCIsNotTheEndOfWhatIsTyped()
    {
        var typed = new Reads((OperationAborted, ""), (None, "\uD83C"), (None, "\uDF35é"), (None, "\x1A\r\n"));
        var input = new WindowsInput(typed, "-");
        byte[] buffer = new byte[64];
        buffer[..input.FromConsole(buffer)].Should().Equal(Bytes("🌵é"));
        input.FromConsole(buffer).Should().Be(0);
    }

    [Theory]
    [InlineData("-f cp1252 -t utf-16", "utf-8")]
    [InlineData("--in-enc=cp1252 - out", "utf-8")]
    [InlineData("--in-enc=cp1252 in", "windows-1252")]
    public void WhatIsTypedAtAConsoleHasNoOtherEncoding(string arguments, string read)
    {
        var line = new CommandLine(Tool.Uniconv, arguments.Split(' '), "uniconv");
        line.Parse();
        new Settings(line, isTypedAsUnicode: true).Request.Options.From.Should().Be(Enc(read));
    }

    [Theory]
    [InlineData("*.*", "Makefile a.c")]
    [InlineData("*.c", "a.c")]
    [InlineData("*.h", "*.h")]
    public void WildcardsMeanWhatTheyDoOnWindows(string pattern, string names)
    {
        _box["Makefile"] = [];
        _box["a.c"] = [];
        Wildcards.Expand(Path.Join(_box.Folder, pattern)).Select(Path.GetFileName).Should().Equal(names.Split(' '));
    }

    public void Dispose()
    {
        _system.Dispose();
        _box.Dispose();
    }

    private Finished ConvertWith(int[] results)
    {
        _box["f"] = Bytes("new\r\n");
        _system.OnReplace = (from, to) => WindowsReplacement.Run(new Moves(new(results)), from, to);
        return _system.Run(_box, "--in-place --newline=lf ./f");
    }

    // Each call takes the next result, and leaves the files as Windows does with it.
    private sealed class Moves(Queue<int> results) : IWindowsMoves
    {
        public int ReplaceFile(string from, string to, bool mayLoseMetadata)
        {
            if (results.Peek() is None or UnableToMoveReplacement or UnableToMoveReplacementAfterRename)
            {
                File.Delete(to);
            }

            return MoveFile(from, to);
        }

        public int MoveFile(string from, string to)
        {
            if (results.Peek() == None)
            {
                File.Move(from, to);
            }

            return results.Dequeue();
        }

        public bool Exists(string path) => File.Exists(path);

        public void Pause() => Thread.Yield();
    }

    private sealed class Reads(params (int Error, string Text)[] results) : IWindowsReads
    {
        private int _next;

        public bool IsTruePipe { get; init; }

        public int ReadFile(Span<byte> buffer, out int count)
        {
            count = System.Text.Encoding.UTF8.GetBytes(results[_next].Text, buffer);
            return results[_next++].Error;
        }

        public int ReadConsole(Span<char> text, out int count)
        {
            results[_next].Text.CopyTo(text);
            count = results[_next].Text.Length;
            return results[_next++].Error;
        }

        public void Pause() => Thread.Yield();
    }
}
