using Uniconv.Cli.Reporting;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary>What the modes that read a file once, from start to end, have in common.</summary>
internal static class StreamedInput
{
    public static OpenFile Open(string path, Terminal terminal)
    {
        OpenFile input = path == "-" ? terminal.Input : FileSystem.Current.OpenToRead(path);
        if (input.Status.Kind == FileKind.Directory)
        {
            input.Dispose();
            throw new FileException(input.Path, "is a directory");
        }

        return input;
    }

    /// <summary>Appending a file to itself would never end.</summary>
    public static void EnsureApart(OpenFile input, OpenFile? directOutput)
    {
        // Where IDs say nothing, one empty file is like any other; and it cannot grow by itself.
        bool isHarmless = input.Status is { Length: 0, Id.IsPlaceholder: true };
        if (directOutput is { CanSeek: true } && !isHarmless && FileIdentity.MayBeSame(input, OutputNow))
        {
            throw new FileException(input.Path, "the input is also the output; to rewrite it, use uniconv --in-place");
        }

        FileStatus? OutputNow() => directOutput?.ReadStatus();
    }

    /// <summary>Shows progress unless the text could reach the same terminal, directly or through a pipe.</summary>
    public static Progress? Watch(OpenFile input, OpenFile? directOutput, Terminal terminal)
    {
        if (!terminal.IsWatched || input.IsTerminal)
        {
            return null;
        }

        if (directOutput is { IsTerminal: true } or { Status.Kind: FileKind.Other })
        {
            return null;
        }

        var progress = new Progress(terminal, () => input.CanSeek ? input.Status.Length : null, totalFiles: 1);
        input.OnRead = count => progress.Advance(count);
        return progress;
    }
}
