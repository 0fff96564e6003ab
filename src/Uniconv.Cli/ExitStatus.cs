namespace Uniconv.Cli;

/// <summary>With several files the highest wins.</summary>
internal enum ExitStatus
{
    Done,
    LossOrDoubt,
    Usage,
    Refused,
    FileError,
}

/// <summary>The command line is wrong; nothing has been touched.</summary>
internal sealed class UsageException(string message) : Exception(message)
{
    /// <summary>Whether iconv has no such error, so that its single failure status does not apply.</summary>
    public bool IsOurOwn { get; init; }
}
