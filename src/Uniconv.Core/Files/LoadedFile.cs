using Uniconv.Codecs;
using Uniconv.Conversion;

namespace Uniconv.Files;

/// <summary>
/// A small regular file that is read with one system call, however many passes are made over it. For thousands of
/// such files, the system calls are most of the work.
/// </summary>
internal sealed class LoadedFile : OpenFile, IPositionedInput
{
    private const int Largest = 64 * 1024;

    private readonly ByteBuffer _content;
    private readonly bool _ownsContent;
    private int _at;

    private LoadedFile(OpenFile file, ByteBuffer content, bool ownsContent)
        : base(file.Path, file.Status)
    {
        _content = content;
        _ownsContent = ownsContent;
    }

    /// <summary>Loads and closes a newly opened file if it is small. Files in /proc claim to be empty.</summary>
    public static OpenFile IfSmall(OpenFile file)
    {
        if (file.Status is not { Kind: FileKind.Regular, Length: > 0 and < Largest and long length })
        {
            return file;
        }

        using (file)
        {
            // A read that has room for more and stops at the known length has reached the end.
            var content = new ByteBuffer();
            int count;
            do
            {
                count = file.Read(content.Room((int)length + 1));
                content.Length += count;
            }
            while (count > 0 && content.Length != length);

            return new LoadedFile(file, content, ownsContent: true);
        }
    }

    public override void Rewind() => _at = 0;

    public override OpenFile OpenAgain() => new LoadedFile(this, _content, ownsContent: false);

    public override FileStatus ReadStatus() => Status;

    public long Skip(long count) => _at += (int)count;

    public int ReadAt(long position, Span<byte> buffer)
    {
        int count = Math.Min(buffer.Length, _content.Length - (int)position);
        _content.Span.Slice((int)position, count).CopyTo(buffer);
        return count;
    }

    public void ReadAgain(long position, Span<byte> buffer) => ReadAt(position, buffer);

    protected override int ReadSome(Span<byte> buffer)
    {
        int count = ReadAt(_at, buffer);
        _at += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        if (_ownsContent)
        {
            _content.Dispose();
        }

        base.Dispose(disposing);
    }
}
