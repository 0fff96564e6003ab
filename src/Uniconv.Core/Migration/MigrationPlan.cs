using Uniconv.Conversion;
using Uniconv.Decisions;
using Uniconv.Migration;

namespace Uniconv;

/// <summary>
/// What it takes to make a tree of files UTF-8, as a list that can be reviewed, changed, stored and applied.
/// </summary>
public sealed class MigrationPlan
{
    /// <summary>One entry for each file that is not ASCII, UTF-8 or binary. The doubts come first.</summary>
    public IList<PlanEntry> Entries { get; private init; } = [];

    /// <summary>What the migration may break, each with its place. They are stored as comments.</summary>
    public IList<string> Warnings { get; } = [];

    /// <summary>Judges the files under a path, as <c>uniconv --migrate --plan</c> does. Nothing is written.</summary>
    /// <param name="path">A directory or a file. The paths of the entries start with it.</param>
    /// <param name="options">Only the fallbacks, the language and <c>Repair</c> are used.</param>
    /// <param name="cancellationToken">Checked between blocks.</param>
    /// <exception cref="IOException">A file cannot be read, or git cannot be asked about its work tree.</exception>
    public static MigrationPlan ForTree(
        string path, ConversionOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        options ??= new();
        if (options.Language is { } tag && !KnownNames.IsLanguage(tag))
        {
            throw new ArgumentException($"Unknown language '{tag}'.", nameof(options));
        }

        ConversionOptions hints =
            new() { Fallbacks = options.Fallbacks, Language = options.Language, Repair = options.Repair };
        IOException? unread = null;
        var migrator = new Migrator(new(hints))
        {
            Work = { Cancellation = cancellationToken },
            OnPassedOver = (file, _, failure) =>
                unread ??= failure is null ? null : new IOException($"{file}: {failure.Message}", failure),
        };
        MigrationPlan plan = migrator.PlanContent([path]);
        if (migrator.GitError is { } error)
        {
            throw new IOException(error);
        }

        return unread is null ? plan : throw unread;
    }

    /// <summary>Reads a stored plan to its end.</summary>
    /// <exception cref="PlanFormatException">A line is wrong.</exception>
    public static MigrationPlan Read(Stream input)
    {
        ArgumentNullException.ThrowIfNull(input);
        return new() { Entries = PlanReader.Read(input) };
    }

    /// <summary>Stores the plan as UTF-8 text, which <c>uniconv --apply</c> reads too.</summary>
    public void Write(Stream output)
    {
        ArgumentNullException.ThrowIfNull(output);
        PlanWriter.Write(Warnings, Entries, output);
        output.Flush();
    }

    /// <summary>
    /// Carries out the entries. One that is refused or fails does not stop the others. Each file is wholly old or
    /// wholly new whatever happens, so applying the plan again finishes an interrupted run.
    /// </summary>
    /// <param name="cancellationToken">Checked between blocks.</param>
    /// <returns>A result for each entry that does not repeat an earlier one.</returns>
    /// <exception cref="PlanFormatException">An entry is wrong, or two disagree. Nothing has been touched.</exception>
    public IReadOnlyList<PlanResult> Apply(CancellationToken cancellationToken = default)
    {
        List<PlanResult> results = [];
        var migrator = new Migrator(new Request(new())) { Work = { Cancellation = cancellationToken } };
        migrator.Apply(this, (result, _) => results.Add(result));
        return results;
    }

    internal void AddWithDoubtsFirst(IEnumerable<PlanEntry> entries)
    {
        foreach (PlanEntry entry in entries.OrderBy(entry => entry.Action != PlanAction.Doubt))
        {
            Entries.Add(entry);
        }
    }
}
