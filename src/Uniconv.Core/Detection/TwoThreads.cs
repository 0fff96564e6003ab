namespace Uniconv.Detection;

internal static class TwoThreads
{
    /// <summary>Does one job here and the other on a new thread. Both have ended even if one throws.</summary>
    public static void Run(Action here, Action there)
    {
        Task other = Task.Factory.StartNew(
            there, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        try
        {
            here();
        }
        finally
        {
            other.GetAwaiter().GetResult();
        }
    }
}
