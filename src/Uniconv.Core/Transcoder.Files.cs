using Uniconv.Conversion;
using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv;

// Replacing a file.
public static partial class Transcoder
{
    /// <summary>
    /// Replaces a file by its conversion, so that it is wholly old or wholly new. It is judged on all of its bytes
    /// first, keeps its mode, owner and attributes, and is not written if it needs no change. On Windows the
    /// replacement is not atomic: a crash can leave the new content under a temporary name beside the path.
    /// </summary>
    /// <param name="path">The file. A symbolic link is followed.</param>
    /// <param name="options">How to read, change and write; null for the defaults.</param>
    /// <param name="strict">
    /// Whether to refuse loss where the policy is <c>Replace</c>, and a named encoding or a fallback that the bytes
    /// contradict.
    /// </param>
    /// <param name="cancellationToken">Checked between blocks.</param>
    /// <returns>What was read, lost and changed.</returns>
    /// <exception cref="ConversionRefusedException">
    /// The file is binary or mixed, its encoding is too uncertain, or text would be lost or misread. It is as it was.
    /// </exception>
    /// <exception cref="IOException">The file could not be read or replaced, or it changed meanwhile.</exception>
    /// <exception cref="PlatformNotSupportedException">This is not Windows, or 64-bit Linux or macOS.</exception>
    public static ConversionReport ConvertInPlace(
        string path,
        ConversionOptions? options = null,
        bool strict = true,
        CancellationToken cancellationToken = default)
    {
        string fullPath = Path.GetFullPath(path);
        options = strict ? Strict(Checked(options)) : Checked(options);
        Request request = Request.Of(options, DoubtPolicy.Refuse) with
        {
            Destination = Destination.InPlace,
            IsForced = !strict,
            ChosenOnInvalid = options.OnInvalid == InvalidPolicy.Fail ? null : options.OnInvalid,
        };
        try
        {
            using OpenFile input = TreeWalk.Named(fullPath).OpenRegular();
            var applier = new Applier(request, listener: null, cancellationToken);
            FileResult result = applier.Apply(applier.Decide(input), input, Sink.InPlace(fullPath, input, new()));
            RefusalWording.ThrowIfRefused(result.Report!, strict, path);
            return result.Report!;
        }
        catch (FileException failure) when (!failure.LeavesOnlyCopy && !Path.Exists(fullPath))
        {
            throw new FileNotFoundException($"{fullPath}: {failure.Message}", fullPath, failure);
        }
        catch (FileException failure)
        {
            throw new IOException($"{failure.Path}: {failure.Message}", failure);
        }
    }
}
