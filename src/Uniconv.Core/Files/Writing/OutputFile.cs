using System.Globalization;
using Uniconv.Conversion;

namespace Uniconv.Files;

/// <summary>
/// A named output that appears whole at <see cref="Commit"/>, or not at all. It is written beside its target and
/// renamed over it; a device, pipe or inherited descriptor is written directly.
/// </summary>
internal sealed class OutputFile : SequentialStream
{
    private const int MostLinks = 40;

    private readonly OpenFile _file;
    private readonly FileIdentity? _source;
    private string? _temporary;

    /// <summary>Creates the temporary file, or opens the device.</summary>
    /// <param name="path">Where it is to be.</param>
    /// <param name="source">The file that it is a copy of. It never has wider permissions than that.</param>
    public OutputFile(string path, FileIdentity? source = null)
    {
        _source = source;
        ShownAs = path;
        FileSystem system = FileSystem.Current;
        Target = FollowLinks(path);
        if (DescriptorOf(Target) is { } descriptor)
        {
            _file = system.Inherited(descriptor, path);
            return;
        }

        FileStatus? existing = system.StatusOf(path, followLinks: true);
        if (existing is { Kind: not FileKind.Regular })
        {
            _file = system.OpenToWrite(path);
            return;
        }

        if (existing is { } old && !system.IsWritable(Target, old))
        {
            throw new FileException(path, "the file is read-only");
        }

        Replaced = existing;
        bool isPrivate = existing is not null || source is not null;
        OpenFile? created = null;
        _temporary = TemporaryFiles.Make(Target, name => created = system.Create(name, isPrivate, shownAs: path));
        _file = created!;
    }

    /// <summary>The path as it was given, for messages.</summary>
    public string ShownAs { get; }

    /// <summary>The path with its symbolic links followed.</summary>
    public string Target { get; }

    /// <summary>The regular file that is being replaced, if any.</summary>
    public FileStatus? Replaced { get; }

    /// <summary>The file itself, where it is written directly.</summary>
    public OpenFile? Direct => _temporary is null ? _file : null;

    /// <summary>Whether the owner, mode and attributes could all be carried over.</summary>
    public bool KeptMetadata { get; private set; } = true;

    /// <summary>Whether the text is in the encoding that an attribute of the old file, or the source, names.</summary>
    public bool KeepsEncoding { get; set; }

    /// <summary>For a conversion in place, where writing directly would overwrite what is still to be read.</summary>
    public static OutputFile ToReplace(string path)
    {
        var output = new OutputFile(path);
        if (output.Direct is not null)
        {
            output.Dispose();
            throw new FileException(path, "a descriptor or device cannot be replaced; name the file itself");
        }

        return output;
    }

    public static string FollowLinks(string path)
    {
        for (int links = 0; links < MostLinks && IsFollowedLink(path); links++)
        {
            path = Path.Combine(Path.GetDirectoryName(path) ?? "", FileSystem.Current.ReadLink(path));
        }

        return path;
    }

    /// <summary>Whether the file that is being replaced may be the input.</summary>
    public bool Replaces(OpenFile input) =>
        Replaced is not null
        && FileIdentity.MayBeSame(input, () => FileSystem.Current.StatusOf(Target, followLinks: true));

    public override void Write(ReadOnlySpan<byte> buffer) => _file.Write(buffer);

    /// <summary>Does all that can fail or take time before the rename.</summary>
    /// <param name="sync">Whether to wait for the disk, as is needed when the old file is the only copy.</param>
    /// <param name="modified">The time of last change to give the file; null for the present.</param>
    public void Prepare(bool sync, long? modified)
    {
        if (_temporary is null)
        {
            return;
        }

        if (Replaced is { } old)
        {
            // The encoding attribute of an earlier copy does not describe this one.
            var metadata = new Metadata(Target, old)
            {
                KeepsEncoding = KeepsEncoding && _source is null,
                Source = _source?.Status,
            };
            KeptMetadata = FileSystem.Current.CopyMetadata(metadata, _file);
        }
        else if (_source is not null)
        {
            var metadata = new Metadata(_source.Path, _source.Status)
            {
                KeepsEncoding = KeepsEncoding,
                Source = _source.Status,
            };
            FileSystem.Current.CopyMetadata(metadata, _file);
        }

        if (modified is { } date)
        {
            KeptMetadata &= _file.TrySetDate(date);
        }

        if (sync)
        {
            _file.Sync();
        }

        _file.Complete();
    }

    public void Commit()
    {
        if (Interlocked.Exchange(ref _temporary, null) is { } finished)
        {
            KeptMetadata &= TemporaryFiles.Promote(finished, Target);
        }
    }

    protected override void Dispose(bool disposing)
    {
        _file.Dispose();
        if (Interlocked.Exchange(ref _temporary, null) is { } unfinished)
        {
            TemporaryFiles.Remove(unfinished);
        }

        base.Dispose(disposing);
    }

    private static bool IsFollowedLink(string path) =>
        DescriptorOf(path) is null && FileSystem.Current.StatusOf(path, followLinks: false) is { Kind: FileKind.Link };

    // Opening these again would lose the offset and the append mode of a redirection.
    public static int? DescriptorOf(string path) => path switch
    {
        _ when OperatingSystem.IsWindows() => null,
        "/dev/stdin" => 0,
        "/dev/stdout" => 1,
        "/dev/stderr" => 2,
        _ when Path.GetDirectoryName(path) is "/dev/fd" or "/proc/self/fd" => NumberIn(Path.GetFileName(path)),
        _ => null,
    };

    private static int? NumberIn(string name) =>
        int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) ? number : null;
}
