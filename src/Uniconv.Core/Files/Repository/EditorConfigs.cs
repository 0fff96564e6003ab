namespace Uniconv.Files;

/// <summary>Finds a file's settings in the <c>.editorconfig</c> files above it, reading each only once.</summary>
internal sealed class EditorConfigs
{
    public const string FileName = ".editorconfig";

    private readonly Lock _reading = new();
    private readonly Dictionary<string, Chain?> _byDirectory = new(StringComparer.Ordinal);

    public EditorSettings For(string path)
    {
        string full = Paths.Full(path);
        EditorSettings found = default;
        for (Chain? link = ChainFor(Path.GetDirectoryName(full)); link is not null; link = link.Above)
        {
            if (link.File is null)
            {
                // Going on without the file could apply the wrong charset.
                throw new FileException(path, $"cannot read its {FileName}: {link.Failure}");
            }

            found = link.SettingsFor(full, found);
        }

        return found;
    }

    /// <summary>The <c>.editorconfig</c> from which a file has a property.</summary>
    public string SourceOf(string path, Func<EditorSettings, string?> property)
    {
        string full = Paths.Full(path);
        Chain link = ChainFor(Path.GetDirectoryName(full))!;
        while (property(link.SettingsFor(full, nearer: default)) is null)
        {
            link = link.Above!;
        }

        return Path.Join(full.AsSpan(0, link.DirectoryLength), FileName);
    }

    // Returns null if the directory has no such file.
    private static Chain? Read(string directory)
    {
        string path = Path.Join(directory, FileName);
        try
        {
            if (FileSystem.Current.StatusOf(path, followLinks: true) is not { Kind: FileKind.Regular })
            {
                return null;
            }

            using OpenFile file = FileSystem.Current.OpenToRead(path);
            return new(directory.Length, new EditorConfigFile(file.ReadToEnd()), Failure: null);
        }
        catch (FileException failure)
        {
            return new(directory.Length, File: null, failure.Message);
        }
    }

    // Climbs only as far as the first directory whose chain is known, and then links the new ones on the way down.
    private Chain? ChainFor(string? directory)
    {
        lock (_reading)
        {
            Stack<(string Directory, Chain? Own)> climbed = [];
            Chain? chain = null;
            while (directory is not null && !_byDirectory.TryGetValue(directory, out chain))
            {
                Chain? own = Read(directory);
                climbed.Push((directory, own));
                directory = own is { File.IsRoot: true } ? null : Path.GetDirectoryName(directory);
            }

            foreach ((string below, Chain? own) in climbed)
            {
                chain = own is null ? chain : own with { Above = chain };
                _byDirectory[below] = chain;
            }

            return chain;
        }
    }

    // The files that apply in a directory, nearest first. A file that could not be read has a failure instead.
    private sealed record Chain(int DirectoryLength, EditorConfigFile? File, string? Failure, Chain? Above = null)
    {
        public EditorSettings SettingsFor(string fullPath, EditorSettings nearer) =>
            File!.For(Paths.Slashed(fullPath).AsSpan(DirectoryLength).TrimStart('/'), nearer);
    }
}
