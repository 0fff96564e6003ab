using Uniconv.Cli.Arguments;
using Uniconv.Decisions;

namespace Uniconv.Cli.Reporting;

/// <summary>Words a refusal, with a suggestion that is safe for all files of the run.</summary>
internal sealed class Refusals(Settings settings, FileReporter reporter)
{
    /// <summary>It suggests a fallback too, since the text that is not UTF-8 is often too short to guess.</summary>
    public RefusalCause Mixed =>
        new("more than one encoding in the file", NamesLegacyEncoding ? "--repair" : $"--repair {OneMoreFallback}");

    private bool NamesLegacyEncoding =>
        settings.Request.Options.From is { IsUnicode: false } || settings.Request.Options.Fallbacks.Count > 0;

    private string OneMoreFallback =>
        $"--fallback-enc={string.Concat(settings.Request.Options.Fallbacks.Select(known => $"{known},"))}NAME";

    // --in-enc=auto replaces the named encoding, which becomes a fallback for the files that it was right for.
    private string FollowingTheEvidence =>
        settings.Request.Options is { From: { IsUnicode: false } named, Fallbacks: [] }
            ? $"--in-enc=auto --fallback-enc={named}"
            : "--in-enc=auto";

    /// <param name="result">Of a file that was refused for any reason but a problem at one place.</param>
    public void Say(FileResult result)
    {
        ConversionReport report = result.Report!;
        DetectionResult input = report.RefusedPart ?? report.Input;
        string output = Messages.Printable(result.Clash?.Output ?? "");
        switch (result.Refusal)
        {
            case Reason.Binary:
                Refuse(BinaryData.Refusal(input, "; --in-enc would read it anyway"), new("binary data"));
                break;
            case Reason.Mixed:
                Refuse($"{input.Mixture!.Description}; --repair would read all of it", Mixed, input.Mixture!.At);
                break;
            case Reason.Contradicted:
                SayContradicted(input, input.Contradiction!);
                break;
            case Reason.MayBeUtf16:
                string otherwise = settings.IsForMany ? "--force edits its bytes" : "another --in-enc edits its bytes";
                Refuse(
                    $"it may be UTF-16 without a BOM; --in-enc=utf-16 reads it so, and {otherwise}",
                    new("the text may be UTF-16 without a BOM"));
                break;
            case Reason.NoBomInEncoding:
                reporter.Refuse($"{input.Encoding} has no BOM; add --out-enc=utf-8 to convert the file too");
                break;
            case Reason.OutputTaken:
                string owner = Messages.Printable(result.Clash!.Value.Owner);
                Refuse($"{output} is already the target of {owner}", new("the target is another file's too"));
                break;
            case Reason.OutputIsInput:
                Refuse(
                    $"its target {output} is one of the inputs; to rewrite files, use --in-place",
                    new("the target is one of the inputs"));
                break;
            default:
                bool isOfPart = report.RefusedPart is not null;
                TextEncoding? confirmed = isOfPart ? input.Encoding : report.Decision!.From;
                SayGuess(input, confirmed, settings.IsForMany || isOfPart ? "--fallback-enc" : "--in-enc");
                break;
        }
    }

    private void SayContradicted(DetectionResult input, DetectionResult likelier)
    {
        bool isFallback = input.Evidence == Evidence.Fallback;
        bool autoWouldDo = likelier is { Encoding: not null, IsSure: true };
        List<string> fixes = [];
        if (autoWouldDo)
        {
            fixes.Add(isFallback ? "adding --in-enc=auto would read it so" : "--in-enc=auto would read it so");
        }
        else if (likelier.Encoding is not null)
        {
            fixes.Add($"add the right one to --fallback-enc{(isFallback ? "" : " in place of --in-enc")}");
        }

        if (settings.IsForMany)
        {
            fixes.Add($"--force would read it as {input.Encoding}");
        }

        string advice = fixes.Count == 0 ? "" : $"; {string.Join(", and ", fixes)}";
        string? options = autoWouldDo ? FollowingTheEvidence : null;
        RefusalCause cause = new("the bytes speak against the encoding that was named", options);
        string instead = Explanations.Instead(likelier, input.Encoding);
        Refuse($"not read as {input.Encoding}, since {instead}{advice}", cause, likelier.From);
    }

    private void SayGuess(DetectionResult guess, TextEncoding? confirmed, string option)
    {
        if (guess.IsSure)
        {
            reporter.Refuse(
                $"it looks like {guess.Encoding}, but that is a guess; "
                + $"confirm it with --fallback-enc={confirmed}, or accept sure guesses with --in-enc=auto",
                cause: new("the encoding is a guess, though a sure one", "--in-enc=auto"));
            return;
        }

        reporter.Refuse(
            $"cannot tell the encoding; the likeliest would read{Explanations.Readings(guess)}\n"
            + $"choose one with {option}=NAME, or help the guess with --language",
            cause: new("the encoding cannot be told", OneMoreFallback));
    }

    private void Refuse(string message, RefusalCause cause, Place? at = null)
    {
        if (at is { } place)
        {
            reporter.AddProblem(place, message);
        }

        reporter.Refuse(message, at, cause);
    }
}
