using Uniconv.Files;

namespace Uniconv.Tests.FileSystems;

[Collection(nameof(FaultyFileSystem))]
public sealed class DeepWalkTests : IDisposable
{
    private readonly Sandbox _box = new();

    // Resolving a path takes a system call for each of its names, so doing it at every level is quadratic.
    [ProgramTheory("git")]
    [InlineData("")]
    [InlineData("git init -q d/d")]
    public void GitRulesResolveOnlyTheRootsOfAWalk(string nestedRepository)
    {
        _box["d/d/d/d/d/d/f"] = Bytes("x");
        _box.Shell($"git init -q; {nestedRepository}");
        using var system = new FaultyFileSystem();
        new TreeWalk(isRecursive: true) { Git = new GitRules() }.FilesUnder([_box.Folder]).Should().ContainSingle();
        string deep = Path.Join(Path.GetFileName(_box.Folder), "d", "d", "d");
        system.Resolved.Should().NotContain(path => path.Contains(deep, StringComparison.Ordinal));
    }

    public void Dispose() => _box.Dispose();
}
