using Uniconv.Detection.Statistics;

namespace Uniconv.Migration;

/// <summary>A sure file, and a bit for each candidate that reads it as it is read.</summary>
internal readonly record struct Voter(string Path, ulong Alike);

/// <summary>Says how likely each encoding is for a file, from the sure files around it.</summary>
internal sealed class Neighbours
{
    private const int EstimationRounds = 30;

    private readonly Dictionary<Circle, Votes> _circles = [];
    private readonly List<Voter> _voters;

    public Neighbours(List<Voter> voters)
    {
        _voters = [.. voters.OrderBy(voter => voter.Path, StringComparer.Ordinal)];
        Dictionary<ulong, Votes> ballots = Ballots([.. _voters.CountBy(voter => voter.Alike)]);
        IEnumerable<(Circle Nearest, ulong Alike)> votes = _voters.Select(voter => (Nearest(voter.Path), voter.Alike));
        foreach (((Circle nearest, ulong alike), int files) in votes.CountBy(vote => vote))
        {
            foreach (Circle circle in CirclesAround(nearest))
            {
                VotesIn(circle).Add(ballots[alike], files);
            }
        }
    }

    /// <summary>Empty at the top.</summary>
    public static string FolderOf(string path) => Path.GetDirectoryName(path) ?? "";

    /// <summary>Counts a project's setting, if most of the sure files under its folder bear it out.</summary>
    public void AddSetting(string folder, TextEncoding encoding)
    {
        ulong meant = Candidates.MaskOf(encoding);
        string prefix = folder.Length == 0 ? "" : folder + Path.DirectorySeparatorChar;
        List<Voter> under = _voters.FindAll(voter => voter.Path.StartsWith(prefix, StringComparison.Ordinal));
        if (2 * under.Count(voter => (voter.Alike & meant) != 0) > under.Count)
        {
            foreach (Circle circle in CirclesAround(Nearest(prefix + "setting")).Skip(1))
            {
                VotesIn(circle).Add(encoding.Name, TreeLimits.SettingVotes);
            }
        }
    }

    /// <summary>The probability of each encoding for a file that is no voter, before its bytes are read.</summary>
    /// <param name="path">The file.</param>
    /// <param name="distant">The probabilities if there were no other files.</param>
    public Votes Around(string path, Votes distant)
    {
        // Each circle counts only the files that no nearer one has.
        List<Votes> rings = [];
        Votes? nearer = null;
        foreach (Circle circle in CirclesAround(Nearest(path)))
        {
            Votes? all = _circles.GetValueOrDefault(circle);
            rings.Add(new Votes().Add(all).Add(nearer, -1));
            nearer = all;
        }

        return Enumerable.Reverse(rings).Aggregate(distant, (further, ring) => ring.Before(further));
    }

    private static Circle Nearest(string path) =>
        new(FolderOf(path), Path.GetExtension(path).ToUpperInvariant(), PathHints.LanguageIn(path));

    // From the nearest outward. Translations have little to say about one another, so other languages come last.
    private static IEnumerable<Circle> CirclesAround(Circle nearest)
    {
        (string folder, _, string? language) = nearest;
        yield return nearest;
        yield return new(folder, Extension: null, language);
        while (folder.Length > 0)
        {
            folder = FolderOf(folder);
            yield return new(folder, Extension: null, language);
        }

        yield return new(folder, Extension: null, Language: null);
    }

    // A file that several encodings read alike splits its vote among them, as often as each is used in the tree. That
    // in turn is estimated from the votes, starting from how common each is in general.
    private static Dictionary<ulong, Votes> Ballots(List<KeyValuePair<ulong, int>> groups)
    {
        Dictionary<ulong, Votes> ballots = [];
        var used = new Votes();
        for (int round = 0; round < EstimationRounds; round++)
        {
            var next = new Votes();
            foreach ((ulong alike, int files) in groups)
            {
                var shares = new Votes();
                foreach (Candidate candidate in Candidates.In(alike))
                {
                    shares.Add(candidate.Name, used[candidate.Name] + (double.Exp2(-candidate.Rarity) / 8));
                }

                ballots[alike] = new Votes().Add(shares, 1 / shares.Total);
                next.Add(ballots[alike], files);
            }

            used = next;
        }

        return ballots;
    }

    private Votes VotesIn(Circle circle) =>
        _circles.TryGetValue(circle, out Votes? votes) ? votes : _circles[circle] = new();

    /// <summary>The files of one language or all under a folder, or those in it that have one extension.</summary>
    private readonly record struct Circle(string Folder, string? Extension, string? Language);
}
