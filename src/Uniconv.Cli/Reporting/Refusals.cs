using Uniconv.Cli.Arguments;

namespace Uniconv.Cli.Reporting;

/// <summary>Words a refusal of the judgement, with the way out that is safe for the whole run.</summary>
internal sealed class Refusals(Settings settings, Outcome outcome)
{
    private static readonly RefusalCause Binary = new("binary data");
    private static readonly RefusalCause Mixed = new("more than one encoding in the file", "--repair");
    private static readonly RefusalCause SureGuess = new("the encoding is a guess, though a sure one", "--in-enc=auto");
    private static readonly RefusalCause UnsureGuess = new("the encoding cannot be told", "--fallback-enc=NAME");
    private static readonly RefusalCause OtherEncoding = new("the bytes speak against the encoding that was named");

    private bool IsForMany => (settings.Mode & Mode.Many) != 0;

    public static RefusalCause MixedCause => Mixed;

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
        RefusalCause cause = autoWouldDo ? OtherEncoding with { Options = "--in-enc=auto" } : OtherEncoding;
        Refuse($"not read as {input.Encoding}, since {Hints.Instead(likelier)}{wayOut}", likelier.From, cause);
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
            cause: UnsureGuess);
    }

    private void Refuse(string message, Place? at, RefusalCause cause)
    {
        if (at is { } place)
        {
            outcome.AddProblem(place.Line, place.Column, place.Offset, message);
        }

        outcome.Refuse(message, Messages.At(at), cause);
    }
}
