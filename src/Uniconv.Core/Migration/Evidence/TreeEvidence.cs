using Uniconv.Conversion;
using Uniconv.Detection.Model;
using Uniconv.Detection.Statistics;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Weighs the files whose own evidence is not clear against the rest of their tree.</summary>
/// <remarks>
/// A second run must change nothing, though it no longer finds the legacy neighbours. So a file stays a doubt only if
/// it is also one without them.
/// </remarks>
/// <param name="judged">The files, each judged alone. The revised judgements replace those.</param>
/// <param name="options">The user's fallbacks and language.</param>
/// <param name="work">Makes the passes over the files.</param>
internal sealed class TreeEvidence(List<JudgedFile> judged, ConversionOptions options, FileWork work)
{
    public void Weigh()
    {
        List<int> unclear = [.. Enumerable.Range(0, judged.Count).Where(index => IsUnclear(judged[index]))];
        if (unclear.Count == 0)
        {
            return;
        }

        Neighbours neighbours = NeighboursAmong(judged.FindAll(file => !IsUnclear(file) && !IsKept(file)));
        List<JudgedFile> sources = judged.FindAll(file => !IsUnclear(file) && HasWords(file));
        List<Case> open = [];
        work.Run(unclear, index => judged[index].File, index => CaseOf(index, neighbours), open.AddRange);

        // Searching for words takes another pass, so it is done only for the files that nothing else settles.
        var known = new KnownWords([]);
        sources.AddRange(Settle(open, known));
        known = new(open.SelectMany(each => each.InTree.Words.Concat(each.Afterwards.Words)));
        while (sources.Count > 0 && open.Count > 0 && !known.IsEmpty)
        {
            work.Run(sources, file => file.File, file => TryRead(file, input => Search(file, input, known)), _ => { });
            sources = Settle(open, known);
        }
    }

    private static bool IsUnclear(JudgedFile file) =>
        file.Judgement?.Detected is { Evidence: Evidence.Statistics, IsMixed: false, Encoding.SharesAscii: true } guess
        && guess.Candidates[0].Confidence < TreeLimits.Clear;

    // Such a file says little about the others, and would still be there in a second run.
    private static bool IsKept(JudgedFile file) =>
        file.File.Attributes?.ExcludedBy is not null || ReaderRule.Keeps(file.File.Path);

    private static bool HasWords(JudgedFile file) =>
        file.Judgement?.Detected is { IsMixed: false, IsSure: true, Encoding: { } encoding }
        && encoding != TextEncoding.Ascii;

    // The folders above one that is named by its full path are no part of the project, and may have any names.
    private static string PathOf(JudgedFile file)
    {
        string path = file.File.Path;
        string named = Path.TrimEndingDirectorySeparator(path[..file.File.RootLength]);
        return Path.IsPathRooted(named) ? path[Neighbours.FolderOf(named).Length..] : path;
    }

    private static bool Search(JudgedFile file, OpenFile input, KnownWords known)
    {
        known.Search(input, file.Judgement!.Detected.Encoding!);
        return true;
    }

    private Neighbours NeighboursAmong(List<JudgedFile> files)
    {
        List<Voter> voters = [];
        foreach (JudgedFile file in files.Where(file => file.NeedsDecision && HasWords(file)))
        {
            DetectionResult reading = file.Judgement!.Detected;
            bool isGuess = reading.Evidence == Evidence.Statistics;
            ulong alike = isGuess ? reading.Alike : Candidates.MaskOf(reading.Encoding!);
            if (alike != 0)
            {
                voters.Add(new(PathOf(file), alike));
            }
        }

        var neighbours = new Neighbours(voters);
        foreach (JudgedFile file in judged.OrderBy(file => file.File.Path, StringComparer.Ordinal))
        {
            if (ProjectSettings.FolderOf(PathOf(file)) is { } folder
                && TryRead(file, ProjectSettings.EncodingIn) is { } encoding)
            {
                neighbours.AddSetting(folder, encoding);
            }
        }

        return neighbours;
    }

    // Empty if the file can no longer be read.
    private Case[] CaseOf(int index, Neighbours neighbours)
    {
        string path = PathOf(judged[index]);
        Votes hinted = Votes.For(options.Fallbacks, TreeLimits.FallbackVotes).Before(new());
        Votes named = Votes.For(PathHints.EncodingIn(path) is { } encoding ? [encoding] : [], TreeLimits.PathVotes);
        Votes expected = named.Before(neighbours.Around(path, hinted));
        ConversionOptions asking = options with { Fallbacks = [.. expected.All.Select(each => each.Encoding)] };
        var language = new LanguageHint(PathHints.LanguageIn(path), TreeLimits.PathLanguage);

        Case[] Read(OpenFile input)
        {
            using WholeInput whole = WholeInput.Read(input, asking, withLineEnds: false, work.Cancellation);
            var ranking = new Ranking(whole.Sample, options.Language, TextModel.Fitted, language);
            DetectionResult alone = judged[index].Judgement!.Detected;
            return [new(index, alone, new(ranking, expected), new(ranking, named.Before(hinted)))];
        }

        return TryRead(judged[index], Read) ?? [];
    }

    // Revises each open case, closes those that are now sure, and returns their files.
    private List<JudgedFile> Settle(List<Case> open, KnownWords known)
    {
        List<JudgedFile> settled = [];
        foreach (Case each in open)
        {
            DetectionResult revised = each.InTree.Revise(each.Alone, known);
            if (!revised.IsSure && each.Afterwards.Revise(each.Alone, known).IsSure)
            {
                revised = new(revised.Encoding, Evidence.Tree) { Candidates = revised.Candidates };
            }

            JudgedFile file = judged[each.Index];
            judged[each.Index] = file with { Judgement = file.Judgement! with { Detected = revised } };
            if (revised.IsSure)
            {
                settled.Add(judged[each.Index]);
            }
        }

        open.RemoveAll(each => judged[each.Index].Judgement!.Detected.IsSure);
        return settled;
    }

    // A file that can no longer be read gives no evidence. Converting it reports the failure.
    private T? TryRead<T>(JudgedFile file, Func<OpenFile, T> use) => work.Read<T?>(file.File, use, _ => default);

    /// <param name="Index">The file's place in the list.</param>
    /// <param name="Alone">Its own guess.</param>
    /// <param name="InTree">Its readings with all of the evidence.</param>
    /// <param name="Afterwards">Its readings with the evidence that a second run would have.</param>
    private sealed record Case(int Index, DetectionResult Alone, Weighing InTree, Weighing Afterwards);
}
