using System.Runtime.InteropServices;
using Uniconv.Conversion;

namespace Uniconv.Files.Native;

internal sealed class PosixFile(int descriptor, string path, bool isOwned) : OpenFile(path), IPositionedInput
{
    // A larger pipe means fewer context switches, but the call pays off only for much data.
    private const int LargePipe = 1024 * 1024;

    private long _transferred;
    private bool _isClosed;

    public int Descriptor => descriptor;

    public override bool IsTerminal => Libc.IsTerminal(descriptor) == 1;

    public override unsafe int? TerminalWidth
    {
        get
        {
            ushort* size = stackalloc ushort[4];
            return Libc.GetWindowSize(descriptor, size) == 0 && size[1] > 0 ? size[1] : null;
        }
    }

    public static FileException Failure(string path, bool isWrite = false)
    {
        int error = Libc.Error;
        return new(path, Marshal.GetPInvokeErrorMessage(error))
        {
            IsWrite = isWrite,
            IsClosedPipe = error == Libc.BrokenPipe,
        };
    }

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            int count = (int)Libc.Write(descriptor, buffer, buffer.Length);
            if (count < 0)
            {
                PrepareRetry(Libc.Writable);
                continue;
            }

            buffer = buffer[Counted(count)..];
        }
    }

    public override bool WaitForData(int milliseconds) => CanSeek || Wait(Libc.Readable, milliseconds);

    public override void Rewind()
    {
        if (Libc.Seek(descriptor, 0, 0) < 0)
        {
            throw Failure(Path);
        }
    }

    public long Skip(long count)
    {
        const int FromHere = 1;
        long position = Libc.Seek(descriptor, count, FromHere);
        OnRead?.Invoke(position < 0 ? 0 : (int)count);
        return position;
    }

    public int ReadAt(long position, Span<byte> buffer) =>
        (int)Math.Max(0, Libc.ReadAt(descriptor, buffer, buffer.Length, position));

    public void ReadAgain(long position, Span<byte> buffer)
    {
        while (!buffer.IsEmpty)
        {
            int count = (int)Libc.ReadAt(descriptor, buffer, buffer.Length, position);
            if (count < 0)
            {
                PrepareRetry(Libc.Readable);
                continue;
            }

            if (count == 0)
            {
                throw new FileException(Path, "it was cut short while it was read");
            }

            buffer = buffer[count..];
            position += count;
        }
    }

    public override FileStatus ReadStatus() => Libc.Status(descriptor) ?? throw Failure(Path);

    public override bool TrySetDate(long modified) => Libc.SetModified(descriptor, modified) == 0;

    public override void Sync()
    {
        // On macOS, fsync leaves the data in the drive's cache.
        if (Libc.IsMac && Libc.Control(descriptor, Libc.MacFullSync, 0) == 0)
        {
            return;
        }

        while (Libc.Sync(descriptor) < 0 && Libc.Error != Libc.InvalidArgument && Libc.Error != Libc.NotSupported)
        {
            PrepareRetry(Libc.Writable);
        }
    }

    // A network file system may report a failed write only now.
    public override void Complete()
    {
        if (CloseOnce() < 0 && Libc.Error != Libc.Interrupted)
        {
            throw Failure(Path);
        }
    }

    protected override int ReadSome(Span<byte> buffer)
    {
        while (true)
        {
            int count = (int)Libc.Read(descriptor, buffer, buffer.Length);
            if (count >= 0)
            {
                return Counted(count);
            }

            PrepareRetry(Libc.Readable);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _ = CloseOnce();
        base.Dispose(disposing);
    }

    private int CloseOnce()
    {
        bool wasOpen = isOwned && !_isClosed;
        _isClosed = true;
        return wasOpen ? Libc.Close(descriptor) : 0;
    }

    private int Counted(int count)
    {
        bool wasLittle = _transferred < LargePipe;
        _transferred += count;
        if (wasLittle && _transferred >= LargePipe && OperatingSystem.IsLinux() && Status.Kind == FileKind.Other)
        {
            _ = Libc.Control(descriptor, Libc.LinuxSetPipeSize, LargePipe);
        }

        return count;
    }

    // Another program may have left a shared descriptor non-blocking.
    private void PrepareRetry(short until)
    {
        if (Libc.Error == Libc.WouldBlock)
        {
            Wait(until, Timeout.Infinite);
        }
        else if (Libc.Error != Libc.Interrupted)
        {
            throw Failure(Path, isWrite: until == Libc.Writable);
        }
    }

    // An error counts as ready: the read or write that follows reports it.
    private bool Wait(short until, int milliseconds)
    {
        var request = new Libc.PollRequest { File = descriptor, Events = until };
        int ready;
        do
        {
            ready = Libc.Poll(ref request, 1, milliseconds);
        }
        while (ready < 0 && Libc.Error == Libc.Interrupted);

        return ready != 0;
    }
}
