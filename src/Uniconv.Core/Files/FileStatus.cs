namespace Uniconv.Files;

internal enum FileKind
{
    Regular,
    Directory,
    Link,

    /// <summary>A terminal, or a device like the null device.</summary>
    CharacterDevice,

    /// <summary>A pipe, socket or block device.</summary>
    Other,
}

/// <summary>What makes a file the same one under any name.</summary>
internal readonly record struct FileId(ulong Device, ulong Number);

internal readonly record struct FileStatus(
    FileKind Kind, FileId Id, long Length, long Modified, int Links, int Mode, uint Owner = 0, uint Group = 0);
