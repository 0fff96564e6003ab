using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>
/// Recognizes an output that the user may have meant as a second input, as when <c>*.srt</c> matches two files.
/// </summary>
internal static class SecondMatch
{
    /// <param name="inputPath">The input.</param>
    /// <param name="outputPath">An existing regular file other than the input.</param>
    /// <param name="written">The form that the command writes.</param>
    public static bool MayBe(string inputPath, string outputPath, ConversionOptions written)
    {
        string extension = Path.GetExtension(inputPath);
        StringComparison comparison =
            OperatingSystem.IsWindows() ? StringComparison.OrdinalIgnoreCase : StringComparison.Ordinal;
        return extension.Length > 0
            && extension.Equals(Path.GetExtension(outputPath), comparison)
            && DirectoryOf(inputPath).Equals(DirectoryOf(outputPath), comparison)
            && !IsEarlierOutput(outputPath, written);
    }

    private static string DirectoryOf(string path) => FileSystem.Current.RealPath(Paths.DirectoryOf(path));

    private static bool IsEarlierOutput(string path, ConversionOptions written)
    {
        ConversionOptions form = new() { Newline = written.Newline, Edits = new() { KeepsLoneCr = true } };
        var request = new Request(form) { Target = new(written.To.AsWritten, written.WriteBom) };
        try
        {
            using OpenFile file = LoadedFile.IfSmall(Inputs.Open(path));
            return Checker.Check(file, request.For(Destination.InPlace), null) is { Refusal: null, Differs: false };
        }
        catch (FileException)
        {
            return false;
        }
    }
}
