using Uniconv.Conversion;

namespace Uniconv.Files;

/// <summary>
/// An unbuffered stream on a descriptor or handle. Unlike .NET's own, it shares the file offset and reports a closed
/// pipe.
/// </summary>
internal abstract class OpenFile(string path, FileStatus? status = null) : SequentialStream, ILiveInput
{
    public const int CopyChunk = 256 * 1024;

    private FileStatus? _status = status;

    /// <summary>Its name in messages.</summary>
    public string Path => path;

    /// <summary>The status at the time of the first call.</summary>
    public FileStatus Status => _status ??= ReadStatus();

    public override bool CanSeek => Status.Kind == FileKind.Regular;

    public override long Length => Status.Length;

    /// <summary>Whether it is a pipe, a socket or a block device.</summary>
    public bool IsPipe => Status.Kind == FileKind.Other;

    public virtual bool IsTerminal => false;

    /// <summary>Whether it is a terminal that acts on ANSI escape sequences.</summary>
    public virtual bool TakesEscapes => IsTerminal;

    /// <summary>The number of columns, if it is a terminal that knows.</summary>
    public virtual int? TerminalWidth => null;

    /// <summary>Is called with the size of each read.</summary>
    public Action<int>? OnRead { get; set; }

    public sealed override int Read(Span<byte> buffer)
    {
        int count = ReadSome(buffer);
        OnRead?.Invoke(count);
        return count;
    }

    /// <summary>Reads until the room is full or the file ends, and returns what was read.</summary>
    public Span<byte> Fill(Span<byte> room) => room[..ReadAtLeast(room, room.Length, throwOnEndOfStream: false)];

    public void CopyRestTo(Stream output) => CopyTo(output, CopyChunk);

    /// <summary>For small files.</summary>
    public byte[] ReadToEnd()
    {
        using var content = new MemoryStream();
        CopyRestTo(content);
        return content.ToArray();
    }

    public virtual bool WaitForData(int milliseconds) => true;

    public abstract void Rewind();

    /// <summary>A second reader of the same content, from its start. Close it before this one.</summary>
    public virtual OpenFile OpenAgain() => FileSystem.Current.OpenToRead(Path);

    /// <summary>The status as it is now.</summary>
    public abstract FileStatus ReadStatus();

    /// <summary>Sets <see cref="FileStatus.Modified"/>; false if that is not possible.</summary>
    public virtual bool TrySetDate(long modified) => false;

    /// <summary>Returns when the content is on the disk.</summary>
    public virtual void Sync() => throw new NotSupportedException();

    /// <summary>Closes a file that was written, and reports any write error that closing reveals.</summary>
    public virtual void Complete() => Dispose();

    protected abstract int ReadSome(Span<byte> buffer);
}
