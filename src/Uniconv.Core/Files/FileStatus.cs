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

/// <summary>
/// The system's number for a file. Different IDs prove different files, but equal ones prove nothing: some file
/// systems give all files the same, and ReFS repeats them. See <see cref="FileIdentity"/>.
/// </summary>
internal readonly record struct FileId(ulong Device, ulong Number)
{
    /// <summary>Whether it is one of the values that stand for "none".</summary>
    public bool IsPlaceholder => Number is 0 or uint.MaxValue or ulong.MaxValue;
}

/// <summary>What the system says of a file. Times are in its own unit.</summary>
internal readonly record struct FileStatus(
    FileKind Kind, FileId Id, long Length, long Modified, int Links, int Mode, uint Owner = 0, uint Group = 0)
{
    /// <summary>When its content, mode or links last changed; on Windows, when it was created.</summary>
    public long Changed { get; init; }

    /// <summary>The major and minor number, if the file is a device.</summary>
    public ulong DeviceNumber { get; init; }

    /// <summary>Whether nothing shows that it was written to, or that another file took its place.</summary>
    public bool IsUnchangedSince(FileStatus earlier)
    {
        // Gaining or losing another name moves that time too.
        bool isUntouched = Changed == earlier.Changed || Links != earlier.Links;
        return isUntouched && Id == earlier.Id && Length == earlier.Length && Modified == earlier.Modified;
    }
}
