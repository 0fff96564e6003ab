using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>
/// Applies a request to many files. Choose the work with one of the <c>Prepare</c> methods, then <see cref="Run"/> it.
/// </summary>
/// <param name="request">What to do with each file.</param>
/// <param name="paths">The files and directories.</param>
internal sealed class FileBatch(Request request, IReadOnlyList<string> paths) : IDisposable
{
    private readonly BatchOptions _batch = request.Batch;
    private readonly FileTargets _targets =
        new(request.Batch.UsesEditorConfigCharset, request.Batch.UsesEditorConfigLineEnds);

    private Request _request = request;
    private Step? _step;
    private FileQueue? _files;
    private bool _writesFiles;

    private delegate FileResult Step(WalkedFile file, OpenFile input, Request request, IFileListener listener);

    /// <summary>Whether the walk must end before the work starts, so that the totals are known.</summary>
    public bool ListsAllFirst { get; init; }

    /// <summary>Called before an input is opened that may block, such as a pipe.</summary>
    public Action? BeforeWaiting { get; init; }

    /// <summary>Why git could not be asked, after which the batch cannot run.</summary>
    public string? GitError { get; private set; }

    /// <summary>How many files were found before the work starts. That is all of a short walk.</summary>
    public int ListedFiles => _files!.First.Count;

    /// <summary>Whether the walk found nothing but what git's attributes keep out.</summary>
    public bool IsEmpty => _files!.First.TrueForAll(file => file.Attributes?.ExcludedBy is not null);

    public long ListedBytes => _files!.First.Sum(file => file.Length);

    /// <param name="countsLineEnds">Whether the results are to say which line ends each file has.</param>
    public void PrepareDetection(bool countsLineEnds) => Prepare(
        Destination.Nowhere,
        walk => walk.FilesUnder(paths),
        (_, input, own, _) => Detect(input, own, countsLineEnds));

    public void PrepareExplanation() => Prepare(Destination.Nowhere, walk => walk.FilesUnder(paths), Explain);

    public void PrepareCheck() => Prepare(Destination.InPlace, walk => walk.FilesUnder(paths), Check);

    public void PrepareInPlace()
    {
        _writesFiles = true;

        // The walk ends first, or it would find the files that this run writes.
        Prepare(Destination.InPlace, walk => TreeWalk.Distinct(walk.FilesUnder(paths)), ConvertInPlace);
    }

    public void PrepareCopies(string directory)
    {
        CopyPaths? copies = null;
        _writesFiles = true;
        Prepare(
            Destination.Copy,
            walk => (copies = new(directory, walk, paths)).Files,
            (file, input, own, listener) => Copy(file, input, new Applier(own, listener), copies!));
    }

    /// <summary>Works on several files at once.</summary>
    /// <param name="listen">Gives the listener for a path. It is called on any thread.</param>
    /// <param name="report">Gets each listener once its file is finished: one at a time, in the walk's order.</param>
    public void Run<T>(Func<string, T> listen, Action<T> report)
        where T : class, IFileListener
    {
        bool replacesFiles = _writesFiles && _request.Destination == Destination.InPlace;
        int workers = Workers.For(_files!.First, _batch.WantedWorkers(replacesFiles));
        int threadsEach = Math.Max(1, Workers.ThreadsThatFit(_request.Options.MaxThreads) / workers);
        _request = _request with { Options = _request.Options with { MaxThreads = threadsEach } };
        Workers.Run(workers, _files, report, (file, _) =>
        {
            T listener = listen(file.Path);
            listener.Finished(Process(file, listener));
            return listener;
        });
    }

    public void Dispose() => _files?.Dispose();

    private static FileResult Detect(OpenFile input, Request own, bool countsLineEnds)
    {
        DetectionResult found = WholeInput.Judge(input, own.Options, countsLineEnds);
        var report = new ConversionReport { Decision = new(DecisionKind.Keep, found, own.Options) };
        return new(own, report) { Skip = found.Encoding is null && own.IsFromWalk ? Reason.Binary : null };
    }

    private static FileResult Check(WalkedFile file, OpenFile input, Request own, IFileListener listener)
    {
        using OpenFile? copy = CopyIfStream(file, input);
        return Checker.Check(copy ?? input, own, listener);
    }

    private static FileResult Explain(WalkedFile file, OpenFile input, Request own, IFileListener listener)
    {
        using OpenFile? copy = CopyIfStream(file, input);
        return Explainer.Explain(copy ?? input, own) with { IsFromPipe = copy is not null };
    }

    private static OpenFile? CopyIfStream(WalkedFile file, OpenFile input) =>
        input.CanSeek && file.Path != Inputs.Standard ? null : Inputs.TemporaryCopyOf(input);

    private void Prepare(Destination destination, Func<TreeWalk, IEnumerable<WalkedFile>> list, Step step)
    {
        bool changesLineEnds = _batch.UsesEditorConfigLineEnds || _request.Options.Newline is not null;
        GitRules? git = _batch.UsesGit ? new() { NeedsLineEnds = changesLineEnds } : null;
        var walk = new TreeWalk(_batch.IsRecursive) { Filter = new PathFilter(_batch).Admits, Git = git };
        _request = _request.For(destination);
        _step = step;
        try
        {
            // With git the whole walk is listed anyway.
            _files = new(list(walk), findsAll: ListsAllFirst || _batch.UsesGit);
        }
        catch (GitException failure)
        {
            GitError = failure.Message;
        }
    }

    private FileResult Process(WalkedFile file, IFileListener listener)
    {
        if (file.Attributes?.ExcludedBy is { } attribute)
        {
            return new(_request) { Skip = Reason.ExcludedByGit, GitCause = attribute };
        }

        try
        {
            using OpenFile input = Open(file);
            listener.Opened(input, directOutput: null);
            return _targets.Apply(file, _request, own => _step!(file, input, own, listener));
        }
        catch (FileException failure) when (!failure.IsClosedPipe || _writesFiles)
        {
            return new(_request) { Failure = failure };
        }
    }

    private OpenFile Open(WalkedFile file)
    {
        if (file.Failure is not null || file.Kind == FileKind.Regular || _writesFiles)
        {
            return file.OpenRegular();
        }

        BeforeWaiting?.Invoke();
        return Inputs.Open(file.Path);
    }

    private FileResult ConvertInPlace(WalkedFile file, OpenFile input, Request own, IFileListener listener)
    {
        var applier = new Applier(own, listener);
        return applier.Apply(applier.Decide(input), input, _batch.SinkFor(file, input));
    }

    private FileResult Copy(WalkedFile file, OpenFile input, Applier applier, CopyPaths copies)
    {
        Decision decision = applier.Decide(input);
        if (decision.Kind != DecisionKind.Skip && copies.ClashOf(file) is { } clash)
        {
            FileResult refused = applier.Apply(decision.Refused(clash), input, Sink.None);
            return refused with { Clash = (copies.OutputOf(file), copies.OwnerOf(file).Path) };
        }

        FileStatus status = input.Status;
        var replacement = new FileReplacement { Date = _batch.KeepsDate ? status.Modified : null };
        var copy = new Sink(() => copies.Create(file, status), replacement) { IsCopy = true };
        return applier.Apply(decision, input, _batch.IsDryRun ? Sink.None : copy);
    }
}
