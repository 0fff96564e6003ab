using Uniconv.Decisions;
using Uniconv.Detection.Statistics;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>A file of a tree, and what is known of its bytes.</summary>
/// <param name="File">The file. It has a failure if it could not be read.</param>
/// <param name="Judgement">Null if it could not be read.</param>
internal sealed record JudgedFile(WalkedFile File, Judgement? Judgement)
{
    /// <summary>For a file that <see cref="NeedsDecision"/>: what to show to a reviewer.</summary>
    public TellingWords Words { get; init; } = TellingWords.None;

    /// <summary>For any other text: what a migration may break in it, if it stays as it is.</summary>
    public Finding[] Findings { get; init; } = [];

    /// <summary>Whether it is text, and neither ASCII nor sound UTF-8.</summary>
    public bool NeedsDecision => Judgement?.Detected is { Encoding: { } encoding } reading
        && (reading.IsMixed || reading.IsDamaged || (encoding != TextEncoding.Utf8 && encoding != TextEncoding.Ascii));
}

/// <summary>
/// Judges all files of a tree: each alone, and then those that are not clear with the tree as evidence. The result
/// depends neither on their order nor on threads.
/// </summary>
/// <param name="request">A request to convert in place that accepts guesses, with the fallbacks and language.</param>
/// <param name="work">Makes the passes over the files.</param>
internal sealed class TreeJudge(Request request, FileWork work)
{
    // A fallback is only a hint here, unless it is for a script on which statistics have nothing to say.
    private readonly Request _alone = request with
    {
        Options = request.Options with
        {
            Fallbacks = [.. request.Options.Fallbacks.Where(Candidates.IsOfUnknownScript)],
        },
    };

    /// <summary>Gives one result for each file, in the same order.</summary>
    public List<JudgedFile> Judge(List<WalkedFile> files)
    {
        List<JudgedFile> judged = new(files.Count);
        work.Run(files, file => file, JudgeAlone, judged.Add);
        new TreeEvidence(judged, request.Options, work).Weigh();
        return judged;
    }

    private JudgedFile JudgeAlone(WalkedFile file) =>
        work.Read(file, input => JudgeAlone(file, input), failure => new(file with { Failure = failure }, null));

    private JudgedFile JudgeAlone(WalkedFile file, OpenFile input)
    {
        var judged = new JudgedFile(file, FileJudge.Judge(input, _alone, work.Cancellation));
        DetectionResult reading = judged.Judgement!.Detected;
        if (judged.NeedsDecision)
        {
            return judged with { Words = TellingWords.Of(input, reading) };
        }

        // Most files are such, and this saves opening them again.
        Finding[] findings = reading.Encoding is null ? [] : [.. Inspection.OfUtf8(file.Path, input)];
        return judged with { Findings = findings };
    }
}
