using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>Where the conversion of a file is written.</summary>
/// <param name="Create">Begins the new file; null if nothing is written.</param>
/// <param name="Replacement">How the new file is put in place.</param>
internal sealed record Sink(Func<OutputFile>? Create, FileReplacement Replacement)
{
    /// <summary>For a check or a dry run, which only find out whether the file would change.</summary>
    public static Sink None { get; } = new(null, new());

    /// <summary>Whether the file is written even if it equals the input.</summary>
    public bool IsCopy { get; init; }

    public static Sink InPlace(string path, OpenFile input, FileReplacement replacement) =>
        new(() => OutputFile.ToReplace(path), replacement with { Original = input.Status });
}

/// <summary>Carries out decisions. A file is unchanged exactly when its conversion has the same bytes.</summary>
internal sealed class Applier(
    Request request, IConversionListener? listener = null, CancellationToken cancellation = default)
{
    private readonly Decider _decider = new(request);

    public Decision Decide(OpenFile file) => _decider.Decide(FileJudge.Judge(file, request, cancellation));

    /// <summary>Applies the decision on a whole file. The file is closed if it is replaced.</summary>
    public FileResult Apply(Decision decision, OpenFile file, Sink sink)
    {
        if (decision.Kind is DecisionKind.Skip or DecisionKind.Refuse)
        {
            var undone = new ConversionReport { Decision = decision, Refusal = decision.Refusal };
            return new(request, undone) { Skip = decision.Kind == DecisionKind.Skip ? decision.Reason : null };
        }

        if (decision.Kind == DecisionKind.Keep)
        {
            listener?.Decided(decision);
            WrittenFile? copy = sink is { IsCopy: true, Create: not null } ? Copy(decision, file, sink) : null;
            return new(request, new() { Decision = decision }) { Written = copy };
        }

        file.Rewind();
        using var rewrite = new Rewrite(file, sink.Create, writesIfEqual: sink.IsCopy);
        ConversionReport report = Convert(file, rewrite, decision);
        if (report.Refusal is not null)
        {
            return new(request, report);
        }

        WrittenFile? written = rewrite.Finish() is { } output ? Commit(output, decision, file, sink) : null;
        return new(request, report) { Differs = rewrite.Differs, Written = written };
    }

    /// <summary>Converts a stream. Without a decision, one is made as soon as enough of it has been read.</summary>
    public ConversionReport Convert(Stream input, Stream output, Decision? decision = null) =>
        new Pipeline(input, output, _decider) { Decision = decision, Listener = listener, Cancellation = cancellation }
            .Run();

    private static WrittenFile Copy(Decision decision, OpenFile file, Sink sink)
    {
        using OutputFile output = sink.Create!();
        file.Rewind();
        file.CopyRestTo(output);
        return Commit(output, decision, file, sink);
    }

    private static WrittenFile Commit(OutputFile output, Decision decision, OpenFile file, Sink sink)
    {
        // Windows cannot replace a file that is open.
        file.Dispose();
        output.KeepsEncoding = decision.KeepsEncoding;
        return sink.Replacement.Commit(output);
    }
}
