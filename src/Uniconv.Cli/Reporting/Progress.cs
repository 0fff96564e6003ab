using System.Globalization;
using Uniconv.Files;

namespace Uniconv.Cli.Reporting;

/// <summary>
/// The line that shows bytes, rate and time left. It has no thread of its own; the reading threads draw it. The total
/// of bytes, which may be unknown, is not counted before the line is first drawn.
/// </summary>
internal sealed class Progress(Terminal terminal, Func<long?> countBytes, int totalFiles) : IDisposable
{
    private const int DelayMilliseconds = 600;
    private const int IntervalMilliseconds = 150;

    private readonly long _start = Environment.TickCount64;
    private readonly Lazy<long?> _totalBytes = new(countBytes);
    private long _nextDraw = Environment.TickCount64 + DelayMilliseconds;
    private long _bytes;
    private int _files;

    public void Advance(long bytes, int files = 0)
    {
        long done = Interlocked.Add(ref _bytes, bytes);
        int filesDone = Interlocked.Add(ref _files, files);
        long now = Environment.TickCount64;
        long due = Volatile.Read(ref _nextDraw);
        if (now >= due && Interlocked.CompareExchange(ref _nextDraw, now + IntervalMilliseconds, due) == due)
        {
            string line = Describe(done, filesDone, (now - _start) / 1000.0);
            terminal.ShowStatus(line[..Math.Min(line.Length, (terminal.Errors.TerminalWidth ?? 80) - 1)]);
        }
    }

    /// <summary>The share of one of many files, which will be read this many times.</summary>
    public Share ForFile(int passes) => new(this, passes);

    public void Dispose()
    {
        Volatile.Write(ref _nextDraw, long.MaxValue);
        terminal.ShowStatus("");
    }

    private static string Size(double bytes) => bytes switch
    {
        < 1e6 => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e3:0} kB"),
        < 1e9 => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e6:0.0} MB"),
        _ => string.Create(CultureInfo.InvariantCulture, $"{bytes / 1e9:0.00} GB"),
    };

    private string Describe(long done, int filesDone, double seconds)
    {
        string files = totalFiles > 1 ? $"{filesDone}/{totalFiles} files, " : "";
        string rate = $"{Size(done / seconds)}/s";
        if (_totalBytes.Value is not { } total || done == 0 || done > total)
        {
            return $"{files}{Size(done)}, {rate}";
        }

        long left = (long)Math.Ceiling(seconds * (total - done) / done);
        long percent = 100 * done / total;
        return $"{files}{Size(done)} of {Size(total)} ({percent}%), {rate}, {left / 60}:{left % 60:00} left";
    }

    /// <summary>One file's part of the total. At the end its full length counts, however much was read.</summary>
    public sealed class Share(Progress progress, int passes)
    {
        private long _left;

        public void Watch(OpenFile input)
        {
            _left = input.Status.Length;
            input.OnRead = count =>
            {
                long part = input.CanSeek ? Math.Min(_left, count / passes) : count;
                _left -= part;
                progress.Advance(part);
            };
        }

        public void Finish() => progress.Advance(Math.Max(0, _left), files: 1);
    }
}
