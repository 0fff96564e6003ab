using System.Text;
using System.Text.Unicode;
using Uniconv.Conversion;
using Uniconv.Tests.Support;

namespace Uniconv.Fuzz;

/// <summary>
/// The first two bytes choose what to do with the rest: decode it, detect it, repair it, or rewrite its declarations.
/// </summary>
internal static class Harness
{
    private static readonly string[] Decoders =
    [
        "utf-8", "utf-16", "utf-32", "utf-7", "utf-7-imap", "cesu-8", "cp932", "euc-jp", "gb18030", "big5-hkscs", "tscii", "iso_6937",
        "iso-2022-jp-2", "iso-2022-jp-3", "cp50222", "iso-2022-kr", "iso-2022-cn", "hz", "x-iscii-de", "ibm939",
    ];

    public static void Run(byte[] input)
    {
        if (input is not [byte kind, byte choice, .. byte[] bytes])
        {
            return;
        }

        ConversionOptions options = new() { Guess = GuessPolicy.Always, OnInvalid = (InvalidPolicy)((kind >> 2) & 3) };
        options = (kind & 3) switch
        {
            0 => options with { From = TextEncoding.Get(Decoders[choice % Decoders.Length]) },
            1 => options,
            2 => options with { Repair = true, Fallbacks = choice % 2 == 0 ? [] : [TextEncoding.Get("1252")] },
            _ => options with { UpdateDeclaration = true, Newline = Newline.CrLf, Normalization = NormalizationForm.FormKC },
        };
        string whole = Convert(new MemoryStream(bytes), options);
        if (whole != Convert(new ChoppedStream(bytes, new Random(choice), longest: 9), options))
        {
            throw new InvalidOperationException("The result depends on how the input is split.");
        }

        Transcoder.Detect(new MemoryStream(bytes), options);
    }

    private static string Convert(Stream input, ConversionOptions options)
    {
        using var output = new MemoryStream();
        ConversionReport report = new Pipeline(input, output, options).Run();
        return Utf8.IsValid(output.ToArray())
            ? Encoding.UTF8.GetString(output.ToArray()) + string.Concat(report.Problems.Select(problem => $" {problem.Kind} {problem.Line}:{problem.Column}+{problem.Offset}"))
            : throw new InvalidOperationException("The output is not UTF-8.");
    }
}
