using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Runs the passes of a migration over its files: in parallel, with progress, and until cancelled.</summary>
internal sealed class FileWork(BatchOptions batch)
{
    public CancellationToken Cancellation { get; set; }

    /// <summary>Is told when a pass begins: its number of files, and how to count their bytes.</summary>
    public Action<int, Func<long?>>? OnPass { get; set; }

    /// <summary>Is told of each file that is opened, and returns what to call when that is finished.</summary>
    public Func<OpenFile, Action?>? OnOpened { get; set; }

    /// <summary>Makes one pass. Items are processed on any thread, and reported one at a time in their order.</summary>
    public void Run<TItem, TResult>(
        List<TItem> items,
        Func<TItem, WalkedFile> fileOf,
        Func<TItem, TResult> process,
        Action<TResult> report,
        bool replacesFiles = false)
    {
        using var queue = new FileQueue(items.Select(fileOf), findsAll: false);
        OnPass?.Invoke(items.Count, () => items.Sum(item => FileIdentity.TryOf(fileOf(item).Path)?.Status.Length ?? 0));
        int workers = Workers.For(queue.First, batch.WantedWorkers(replacesFiles));
        Workers.Run(workers, queue, results => Array.ForEach(results, report), (_, index) => Process(items[index]));
        Cancellation.ThrowIfCancellationRequested();

        // Empty once cancelled. An exception would end the pass while other threads are still writing.
        TResult[] Process(TItem item)
        {
            try
            {
                return Cancellation.IsCancellationRequested ? [] : [process(item)];
            }
            catch (OperationCanceledException)
            {
                return [];
            }
        }
    }

    /// <summary>Opens a regular file for as long as it is used.</summary>
    public T Read<T>(WalkedFile file, Func<OpenFile, T> use, Func<FileException, T> ifFailed)
    {
        Action? finish = null;
        try
        {
            using OpenFile input = file.OpenRegular();
            finish = OnOpened?.Invoke(input);
            return use(input);
        }
        catch (FileException failure)
        {
            return ifFailed(failure);
        }
        finally
        {
            finish?.Invoke();
        }
    }
}
