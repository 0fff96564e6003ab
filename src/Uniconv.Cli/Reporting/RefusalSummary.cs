using System.Text;
using Uniconv.Cli.Arguments;

namespace Uniconv.Cli.Reporting;

/// <summary>Why a file was refused, in words that fit every such file. Equal values are counted together.</summary>
/// <param name="Reason">Such as <c>the encoding is only a guess</c>.</param>
/// <param name="Options">What to add to the command to go on with those files; null if no option would.</param>
internal sealed record RefusalCause(string Reason, string? Options = null);

/// <summary>Counts the refusals of a run by cause, for when there are too many messages to read.</summary>
internal sealed class RefusalSummary
{
    private const int FewestWorthIt = 10;

    private readonly Dictionary<RefusalCause, int> _counts = [];

    public void Add(RefusalCause? cause)
    {
        cause ??= new("for the reasons given above");
        _counts[cause] = _counts.GetValueOrDefault(cause) + 1;
    }

    /// <summary>The commonest cause first; null if there were only a few refusals.</summary>
    public string? Describe(Settings settings)
    {
        int total = _counts.Values.Sum();
        if (total < FewestWorthIt)
        {
            return null;
        }

        var text = new StringBuilder($"{total} files were refused:");
        int width = $"{total}".Length;
        foreach ((RefusalCause cause, int count) in _counts.OrderByDescending(entry => entry.Value))
        {
            text.Append("\n  ").Append($"{count}".PadLeft(width)).Append("  ").Append(cause.Reason);
            if (cause.Options is { } options)
            {
                text.Append("; to go on:\n").Append(' ', width + 6).Append(settings.CommandWith(options));
            }
        }

        return text.ToString();
    }
}
