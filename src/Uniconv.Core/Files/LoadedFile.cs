using Uniconv.Codecs;

namespace Uniconv.Files;

/// <summary>
/// A small regular file that is read from the system in one call, however often it is gone through. For thousands
/// of such files, the calls are most of the work.
/// </summary>
internal sealed class LoadedFile : OpenFile
{
    private const int Largest = 64 * 1024;

    private readonly OpenFile _file;
    private readonly ByteBuffer _content = new();
    private bool _isLoaded;
    private int _at;

    private LoadedFile(OpenFile file)
        : base(file.Path, file.Status) => _file = file;

    public override bool IsTerminal => false;

    public override int? TerminalWidth => null;

    /// <summary>Takes over a file that was just opened, if it is small. Files in /proc claim to be empty.</summary>
    public static OpenFile IfSmall(OpenFile file) =>
        file.Status is { Kind: FileKind.Regular, Length: > 0 and < Largest } ? new LoadedFile(file) : file;

    public override bool WaitForData(int milliseconds) => true;

    public override void Rewind() => _at = 0;

    public override FileStatus ReadStatus() => _file.ReadStatus();

    public override bool TrySetDate(long modified) => _file.TrySetDate(modified);

    public override void Sync() => _file.Sync();

    protected override int ReadSome(Span<byte> buffer)
    {
        if (!_isLoaded)
        {
            Load();
        }

        int count = Math.Min(buffer.Length, _content.Length - _at);
        _content.Span.Slice(_at, count).CopyTo(buffer);
        _at += count;
        return count;
    }

    protected override void Dispose(bool disposing)
    {
        _file.Dispose();
        _content.Dispose();
        base.Dispose(disposing);
    }

    // A read that has room for more and stops at the known length has met the end.
    private void Load()
    {
        int count;
        do
        {
            count = _file.Read(_content.Room((int)Status.Length + 1));
            _content.Length += count;
        }
        while (count > 0 && _content.Length != Status.Length);

        _isLoaded = true;
    }
}
