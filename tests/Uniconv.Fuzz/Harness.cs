using System.Text;
using System.Text.Unicode;
using Uniconv.Conversion;
using Uniconv.Decisions;
using Uniconv.Files;
using Uniconv.Tests.Support;

namespace Uniconv.Fuzz;

/// <summary>The first two bytes of an input choose what to do with the rest.</summary>
internal static class Harness
{
    private const int EditorConfig = 7;
    private const int Plan = 255;

    private static readonly string[] Named =
    [
        "utf-8", "utf-16", "utf-32", "utf-7", "utf-7-imap", "cesu-8", "cp932", "euc-jp", "gb18030", "big5-hkscs",
        "tscii", "iso_6937", "iso-2022-jp-2", "iso-2022-jp-3", "cp50222", "iso-2022-kr", "iso-2022-cn", "hz",
        "x-iscii-de", "ibm939", "java", "utf-8-mac", "cp1252", "ibm037", "ansel",
    ];

    public static void Run(byte[] input)
    {
        if (input is not [byte kind, byte choice, .. byte[] bytes])
        {
            return;
        }

        if (kind == Plan)
        {
            ReadPlan(bytes, choice);
            return;
        }

        if (kind % 8 == EditorConfig)
        {
            _ = new EditorConfigFile(bytes).For("src/a1.txt");
            return;
        }

        ConversionOptions options = OptionsFor(kind, choice);
        string whole = Describe(new MemoryStream(bytes), options);
        string chopped = Describe(new ChoppedStream(bytes, new Random(choice), longest: 9), options);
        if (whole != chopped)
        {
            throw new InvalidOperationException($"The result depends on how the input is split:\n{whole}\n{chopped}");
        }

        WholeInput.Judge(new MemoryStream(bytes), options, withLineEnds: true);
    }

    // A plan is rejected with its line, or else it is stored and read again as the same entries.
    private static void ReadPlan(byte[] bytes, byte choice)
    {
        MigrationPlan plan;
        try
        {
            plan = MigrationPlan.Read(new ChoppedStream(bytes, new Random(choice), longest: 9));
        }
        catch (PlanFormatException)
        {
            return;
        }

        using var stored = new MemoryStream();
        plan.Write(stored);
        stored.Position = 0;
        static IEnumerable<(PlanAction, string, string, string)> Columns(MigrationPlan plan) =>
            plan.Entries.Select(entry => (entry.Action, entry.From, entry.To, entry.Path));
        if (!Utf8.IsValid(stored.ToArray()) || !Columns(plan).SequenceEqual(Columns(MigrationPlan.Read(stored))))
        {
            throw new InvalidOperationException("The plan does not survive being stored.");
        }
    }

    private static ConversionOptions OptionsFor(byte kind, byte choice)
    {
        TextEncoding named = TextEncoding.Get(Named[choice % Named.Length]);
        ConversionOptions plain = new() { Guess = GuessPolicy.Always, OnInvalid = (InvalidPolicy)(kind / 8 % 4) };
        return (kind % 8) switch
        {
            0 => plain with { From = named },
            1 => plain,
            2 => plain with { Repair = true, Fallbacks = choice % 2 == 0 ? [] : [TextEncoding.Get("1252")] },
            3 => plain with
            {
                UpdateDeclaration = true,
                Newline = Newline.CrLf,
                Normalization = NormalizationForm.FormKC,
            },
            4 => plain with { Edits = new() { Unescape = (EscapeKinds)7, Strip = (StripKinds)(choice % 16) } },
            5 => plain with { Repair = true, Edits = new() { MisreadAs = named } },
            _ => plain with { Fallbacks = [named] },
        };
    }

    private static string Describe(Stream input, ConversionOptions options)
    {
        using var output = new MemoryStream();
        ConversionReport report = new Applier(Request.Of(options)).Convert(input, output);
        if (!Utf8.IsValid(output.ToArray()))
        {
            throw new InvalidOperationException("The output is not UTF-8.");
        }

        IEnumerable<string> places =
            report.Problems.Select(problem => $" {problem.Kind} {problem.Line}:{problem.Column}+{problem.Offset}");
        return Convert.ToHexString(output.ToArray()) + string.Concat(places);
    }
}
