namespace Uniconv.Files;

/// <summary>
/// Files that can be found again under any of their names. It asks the system for more than their IDs only where two
/// are equal, and stays fast if all are. Several threads may search it.
/// </summary>
internal sealed class FileSet
{
    private readonly Lock _searching = new();

    // A file waits here until another with its ID turns up; then it moves to the other two.
    private readonly Dictionary<FileId, FileIdentity?> _byId = [];
    private readonly Dictionary<string, FileIdentity> _byRealPath = new(StringComparer.Ordinal);
    private readonly Dictionary<FileStatus, List<FileIdentity>> _byStatus = [];

    /// <summary>Returns the member that is this file, which is the argument itself if there was none.</summary>
    public FileIdentity Add(FileIdentity file)
    {
        if (_byId.TryAdd(file.Status.Id, file))
        {
            return file;
        }

        if (Find(file) is { } member)
        {
            return member;
        }

        Index(file);
        return file;
    }

    public FileIdentity? Find(FileIdentity file)
    {
        lock (_searching)
        {
            if (!_byId.TryGetValue(file.Status.Id, out FileIdentity? waiting))
            {
                return null;
            }

            if (waiting is not null)
            {
                _byId[file.Status.Id] = null;
                Index(waiting);
            }

            return _byRealPath.GetValueOrDefault(file.RealPath)
                ?? _byStatus.GetValueOrDefault(file.Status)?.Find(file.IsSameAs);
        }
    }

    private void Index(FileIdentity file)
    {
        _byRealPath.TryAdd(file.RealPath, file);
        if (file.MayHaveOtherPaths && !_byStatus.TryAdd(file.Status, [file]))
        {
            _byStatus[file.Status].Add(file);
        }
    }
}
