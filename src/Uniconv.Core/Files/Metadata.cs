namespace Uniconv.Files;

/// <summary>The owner, mode and extended attributes that a new file is to get.</summary>
/// <param name="Path">The file that has them.</param>
/// <param name="Status">Its status.</param>
internal readonly record struct Metadata(string Path, FileStatus Status)
{
    /// <summary>Whether to keep the attributes that name the encoding, which readers obey over the bytes.</summary>
    public bool KeepsEncoding { get; init; }

    /// <summary>The file that the new one is a copy of, and must not be open to more people than.</summary>
    public FileStatus? Source { get; init; }
}
