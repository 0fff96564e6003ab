using System.Runtime.InteropServices;
using System.Text;
using Microsoft.Win32.SafeHandles;

namespace Uniconv.Files.Native;

/// <summary>A file, pipe or console. A console takes and gives UTF-8 here, whatever its code page.</summary>
internal sealed unsafe class WindowsFile(SafeFileHandle handle, string path) : OpenFile(path)
{
    private const int ConsoleChunk = 4096;
    private const int PollMilliseconds = 5;

    private readonly bool _isConsole = Kernel32.GetConsoleMode(handle, out _) != 0;
    private readonly Decoder _toConsole = Encoding.UTF8.GetDecoder();
    private readonly Encoder _fromConsole = Encoding.UTF8.GetEncoder();

    public override bool IsTerminal => _isConsole;

    public override int? TerminalWidth
    {
        get
        {
            short* information = stackalloc short[11];
            return Kernel32.GetConsoleScreenBufferInfo(handle, information) != 0 ? information[7] - information[5] + 1 : null;
        }
    }

    public static FileException Failure(string path, bool isWrite = false)
    {
        int error = Kernel32.Error;
        return new(path, Marshal.GetPInvokeErrorMessage(error).TrimEnd('.', ' ', '\r', '\n'))
        {
            IsWrite = isWrite,
            IsClosedPipe = error is Kernel32.BrokenPipe or Kernel32.NoData or Kernel32.PipeNotConnected,
        };
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            int written = Math.Min(buffer.Length, ConsoleChunk);
            Check(_isConsole ? WriteToConsole(buffer[..written]) : Kernel32.WriteFile(handle, buffer, buffer.Length, out written, 0), isWrite: true);
            buffer = buffer[written..];
        }
    }

    // An anonymous pipe cannot be waited on, only asked.
    public override bool WaitForData(int milliseconds)
    {
        long deadline = Environment.TickCount64 + milliseconds;
        while (Kernel32.GetFileType(handle) == Kernel32.PipeFile && Kernel32.PeekNamedPipe(handle, 0, 0, 0, out int available, 0) != 0 && available == 0)
        {
            if (Environment.TickCount64 >= deadline)
            {
                return false;
            }

            Thread.Sleep(PollMilliseconds);
        }

        return !_isConsole;
    }

    public override void Rewind() => Check(Kernel32.SetFilePointerEx(handle, 0, 0, 0));

    public override void Sync() => Check(Kernel32.FlushFileBuffers(handle));

    protected override int ReadSome(Span<byte> buffer)
    {
        if (_isConsole)
        {
            return ReadFromConsole(buffer);
        }

        // A pipe reports its end as an error.
        return Kernel32.ReadFile(handle, buffer, buffer.Length, out int read, 0) != 0 ? read
            : Kernel32.Error is Kernel32.BrokenPipe or Kernel32.PipeNotConnected ? 0
            : throw Failure(Path);
    }

    protected override FileStatus ReadStatus()
    {
        // A redirection may be a file that will not say which; it is then only read or written, like a pipe.
        int type = Kernel32.GetFileType(handle);
        if (type != Kernel32.DiskFile || Kernel32.GetFileInformationByHandle(handle, out Kernel32.FileInformation file) == 0)
        {
            return new(type == Kernel32.CharacterFile ? FileKind.CharacterDevice : FileKind.Other, default, 0, 0, 1, 0);
        }

        FileKind kind = ((FileAttributes)file.Attributes).HasFlag(FileAttributes.Directory) ? FileKind.Directory : FileKind.Regular;
        FileId id = new(file.Volume, ((ulong)file.IndexHigh << 32) | file.IndexLow);
        return new(kind, id, ((long)file.SizeHigh << 32) | file.SizeLow, file.Written, file.Links, file.Attributes);
    }

    protected override void Dispose(bool disposing)
    {
        handle.Dispose();
        base.Dispose(disposing);
    }

    private void Check(int succeeded, bool isWrite = false)
    {
        if (succeeded == 0)
        {
            throw Failure(Path, isWrite);
        }
    }

    private int WriteToConsole(ReadOnlySpan<byte> utf8)
    {
        char* text = stackalloc char[ConsoleChunk + 2];
        int length = _toConsole.GetChars(utf8, new Span<char>(text, ConsoleChunk + 2), flush: false);
        for (int at = 0, written; at < length; at += written)
        {
            if (Kernel32.WriteConsole(handle, text + at, length - at, out written, 0) == 0)
            {
                return 0;
            }
        }

        return 1;
    }

    private int ReadFromConsole(Span<byte> buffer)
    {
        const char EndOfInput = '\x1A';
        char* text = stackalloc char[ConsoleChunk];
        for (int count = 0; ;)
        {
            Check(Kernel32.ReadConsole(handle, text, Math.Min(ConsoleChunk, (buffer.Length / 3) - 1), out int read, 0));
            if (read == 0 || text[0] == EndOfInput || (count = _fromConsole.GetBytes(new ReadOnlySpan<char>(text, read), buffer, flush: false)) > 0)
            {
                return count;
            }
        }
    }
}
