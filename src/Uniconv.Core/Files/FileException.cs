namespace Uniconv.Files;

/// <summary>A file could not be read or written. The message is the cause alone, best in the system's words.</summary>
internal sealed class FileException(string path, string cause) : IOException(cause)
{
    public string Path => path;

    /// <summary>Whether it happened in writing, after which other inputs need not be tried.</summary>
    public bool IsWrite { get; init; }

    /// <summary>A replacement removed the old file and then failed, so the new one must not be removed.</summary>
    public bool LeavesOnlyCopy { get; init; }

    /// <summary>The reader at the other end of a pipe has gone.</summary>
    public bool IsClosedPipe { get; init; }
}
