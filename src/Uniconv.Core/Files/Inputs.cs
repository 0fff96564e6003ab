namespace Uniconv.Files;

/// <summary>Opens the inputs of a conversion.</summary>
internal static class Inputs
{
    /// <summary>The path that stands for standard input.</summary>
    public const string Standard = "-";

    public static OpenFile Open(string path)
    {
        OpenFile input = path == Standard ? Host.Input : FileSystem.Current.OpenToRead(path);
        if (input.Status.Kind == FileKind.Directory)
        {
            input.Dispose();
            throw new FileException(input.Path, "is a directory");
        }

        return input;
    }

    /// <summary>Fails if the input is also the output, since appending a file to itself would never end.</summary>
    public static void EnsureApart(OpenFile input, OpenFile? output)
    {
        // Where the file system has no IDs, all empty files look alike, but an empty file cannot grow by itself.
        bool isHarmless = input.Status is { Length: 0, Id.IsPlaceholder: true };
        if (output is { CanSeek: true } && !isHarmless && FileIdentity.MayBeSame(input, () => output.ReadStatus()))
        {
            throw new FileException(input.Path, "the input is also the output; to rewrite it, use uniconv --in-place");
        }
    }

    /// <summary>Reads a pipe to its end, so that its content can be read more than once.</summary>
    public static OpenFile TemporaryCopyOf(OpenFile input)
    {
        var copy = new ScratchFile(input.Path);
        try
        {
            input.CopyRestTo(copy);
            return copy;
        }
        catch
        {
            copy.Dispose();
            throw;
        }
    }
}
