using Uniconv.Cli.Arguments;

namespace Uniconv.Cli.Reporting;

/// <summary>Words a refusal of the judgement, with the way out that is safe for the whole run.</summary>
internal sealed class Refusals(Settings settings, Outcome outcome)
{
    private static readonly RefusalCause Binary = new("binary data");
    private static readonly RefusalCause SureGuess = new("the encoding is a guess, though a sure one", "--in-enc=auto");
    private static readonly RefusalCause OtherEncoding = new("the bytes speak against the encoding that was named");

    /// <summary>Repair has to be told the encoding of what is not UTF-8, which is often too short to guess.</summary>
    public RefusalCause Mixed =>
        new("more than one encoding in the file", NamesLegacyEncoding ? "--repair" : $"--repair {OneMoreFallback}");

    private bool IsForMany => (settings.Mode & Mode.Many) != 0;

    private bool NamesLegacyEncoding =>
        settings.Options.From is { IsUnicode: false } || settings.Options.Fallbacks.Count > 0;

    private string OneMoreFallback =>
        $"--fallback-enc={string.Concat(settings.Options.Fallbacks.Select(known => $"{known},"))}NAME";

    // This replaces an --in-enc, which the files that it was right for still need.
    private string FollowingTheEvidence => settings.Options is { From: { IsUnicode: false } named, Fallbacks: [] }
        ? $"--in-enc=auto --fallback-enc={named}"
        : "--in-enc=auto";

    /// <param name="reason">Any but a problem.</param>
    /// <param name="input">The judgement that was refused.</param>
    /// <param name="isOfPart">Whether it is of the lines that repair found not to be Unicode.</param>
    public void Say(RefusalReason reason, DetectionResult input, bool isOfPart)
    {
        switch (reason)
        {
            case RefusalReason.Binary:
                outcome.Refuse("binary data, not text; --in-enc would read it anyway", cause: Binary);
                break;
            case RefusalReason.Mixed:
                Mixture mixture = input.Mixture!;
                Refuse($"{Hints.Describe(mixture)}; --repair would read all of it", mixture.At, Mixed);
                break;
            case RefusalReason.Contradicted:
                SayContradicted(input, input.Contradiction!);
                break;
            default:
                SayGuess(input, IsForMany || isOfPart ? "--fallback-enc" : "--in-enc");
                break;
        }
    }

    private void SayContradicted(DetectionResult input, DetectionResult likelier)
    {
        bool isFallback = input.Evidence == Evidence.Fallback;
        bool autoWouldDo = likelier is { Encoding: not null, IsSure: true };
        List<string> waysOut = [];
        if (autoWouldDo)
        {
            waysOut.Add(isFallback ? "adding --in-enc=auto would read it so" : "--in-enc=auto would read it so");
        }
        else if (likelier.Encoding is not null)
        {
            waysOut.Add($"add the right one to --fallback-enc{(isFallback ? "" : " in place of --in-enc")}");
        }

        if (IsForMany)
        {
            waysOut.Add($"--force would read it as {input.Encoding}");
        }

        string wayOut = waysOut.Count == 0 ? "" : $"; {string.Join(", and ", waysOut)}";
        RefusalCause cause = autoWouldDo ? OtherEncoding with { Options = FollowingTheEvidence } : OtherEncoding;
        string instead = Hints.Instead(likelier, input.Encoding);
        Refuse($"not read as {input.Encoding}, since {instead}{wayOut}", likelier.From, cause);
    }

    private void SayGuess(DetectionResult guess, string option)
    {
        if (guess.IsSure)
        {
            outcome.Refuse(
                $"it looks like {guess.Encoding}, but that is a guess; "
                + $"confirm it with --fallback-enc={guess.Encoding}, or accept sure guesses with --in-enc=auto",
                cause: SureGuess);
            return;
        }

        outcome.Refuse(
            $"cannot tell the encoding; the likeliest would read{Hints.Readings(guess)}\n"
            + $"choose one with {option}=NAME, or help the guess with --language",
            cause: new("the encoding cannot be told", OneMoreFallback));
    }

    private void Refuse(string message, Place? at, RefusalCause cause)
    {
        if (at is { } place)
        {
            outcome.AddProblem(place, message);
        }

        outcome.Refuse(message, at, cause);
    }
}
