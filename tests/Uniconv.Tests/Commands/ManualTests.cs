using System.Text.RegularExpressions;
using Uniconv.Cli.Arguments;

namespace Uniconv.Tests.Commands;

/// <summary>
/// Runs the <c>console</c> blocks of the manual beside a copy of the samples, and compares what they print.
/// </summary>
public sealed partial class ManualTests : IDisposable
{
    private readonly Sandbox _box = new();

    [LinuxTheory]
    [InlineData("README.md")]
    [InlineData("docs/recipes.md")]
    [InlineData("docs/migration.md")]
    [InlineData("docs/names.md")]
    public void ExamplesPrintWhatIsShown(string page)
    {
        _box.Shell($"cp -r '{Repository}/samples' .");
        MatchCollection blocks = ConsoleBlocks().Matches(File.ReadAllText(Path.Join(Repository, page)));
        blocks.Should().NotBeEmpty();
        foreach (string[] lines in blocks.Select(block => block.Groups[1].Value.Split('\n')[..^1]))
        {
            string script = string.Join('\n', lines.Where(IsTyped).Select(line => line[2..]));
            string shown = string.Concat(lines.Where(line => !IsTyped(line)).Select(line => line + "\n"));
            _box.Shell($"exec 2>&1\n{script}").Text.Replace("\r", "").Should().Be(shown, script);
        }
    }

    [Fact]
    public void TheReferenceNamesEveryOption()
    {
        string reference = File.ReadAllText(Path.Join(Repository, "docs", "commands.md"));
        IEnumerable<string> spellings = Flags.Groups.SelectMany(group => group.Flags).SelectMany(flag => flag.Names);

        spellings.Should().BeSubsetOf(Options().Matches(reference).Select(match => match.Value));
    }

    public void Dispose() => _box.Dispose();

    private static bool IsTyped(string line) =>
        line.StartsWith("$ ", StringComparison.Ordinal) || line.StartsWith("> ", StringComparison.Ordinal);

    [GeneratedRegex("```console\n(.*?)```", RegexOptions.Singleline)]
    private static partial Regex ConsoleBlocks();

    [GeneratedRegex(@"(?<![\w-])-[a-z-]+")]
    private static partial Regex Options();
}
