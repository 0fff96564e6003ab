using System.Text;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>
/// Gathers the <see cref="Findings"/> on a file. It takes the usual judgement, and follows two conversions that write
/// nothing: one that reads the text as it is, and one that repairs it.
/// </summary>
internal sealed class Explainer(OpenFile file, Request request, DetectionResult reading)
{
    private const int MostGarbledShown = 3;

    // A stretch in a second encoding has at least a line or two.
    private const int StartOfStretch = 200;

    // A less likely runner-up of a sure guess would only distract.
    private const double CloseConfidence = 0.01;

    public static FileResult Explain(OpenFile file, Request request)
    {
        DetectionResult judged = WholeInput.Judge(file, request.Options, withLineEnds: true);
        if (judged is { IsSure: false, IsMixed: false })
        {
            // A guess is valid throughout, but a conversion would hold it against damaged readings too.
            file.Rewind();
            DetectionResult named = WholeInput.Judge(file, request.Options with { From = judged.Encoding });
            judged = judged.Against(named.Contradiction);
        }

        var report = new ConversionReport { Decision = new(DecisionKind.Keep, judged, request.Options) };
        DetectionResult likeliest = judged.Contradiction is { Encoding: not null } likelier ? likelier : judged;
        if (likeliest.Encoding is null || judged.Contradiction is { IsPlainlyData: true })
        {
            return new(request, report) { Skip = request.IsFromWalk ? Reason.Binary : null };
        }

        // The options of a named encoding would bring the contradicted reading back.
        ConversionOptions options = likeliest == judged ? request.Options : request.Options with { From = null };
        var explainer = new Explainer(file, request with { Options = options }, likeliest);
        return new(request, report) { Findings = explainer.Gather(judged) };
    }

    private Findings Gather(DetectionResult judged)
    {
        var repaired = new RepairedExcerpts();
        ConversionReport repair = Convert(mends: true, repaired, new CharacterTap(repaired.Add));

        List<Excerpt> garbled = repaired.Excerpts.ConvertAll(excerpt => new Excerpt(excerpt.At));
        Place? mixedAt = reading.IsMixed ? reading.Mixture!.At ?? FirstMixedPlace(repair) : null;
        var tally = new CharacterTally(reading.Encoding!.IsEbcdic);
        ConversionReport plain = Convert(mends: false, listener: null, new CharacterTap((character, at) =>
        {
            tally.Add(character, at);
            foreach (Excerpt excerpt in garbled)
            {
                excerpt.Add(character, at);
            }
        }));

        DetectionResult legacy = reading.IsMixed ? plain.LegacyPart ?? reading : reading;
        Problem? invalid = plain.Problems.FirstOrDefault(problem => problem.Kind == ProblemKind.Invalid);
        var findings = new Findings
        {
            Readings = Readings(judged, legacy, mixedAt),
            Mixture = reading.Mixture is { } mixture ? (mixture, mixedAt?.Line) : null,
            Invalid = invalid is null ? null : (plain.Count(ProblemKind.Invalid), invalid),
            LineEnds = tally.FinishLineEnds(),
            OddCharacters = tally.OddCharacters,
            GarbledLines = repair.Count(ProblemKind.Mojibake),
            Garbled = [.. garbled.Zip(repaired.Excerpts, SideBySide)],
        };
        return new MendFinder(file, request, reading).AddTo(findings, legacy, repair);
    }

    private static (Position, string, string) SideBySide(Excerpt garbled, Excerpt original) =>
        (garbled.At, garbled.FirstWords(original.PhraseWords), original.Phrase);

    private static Place? FirstMixedPlace(ConversionReport report) => report.Problems
        .FirstOrDefault(problem => problem.Kind is ProblemKind.LegacyText or ProblemKind.Invalid)?.Place;

    private ConversionReport Convert(bool mends, IConversionListener? listener, Stream output)
    {
        ConversionOptions options = request.Options with
        {
            Guess = GuessPolicy.Always,
            OnInvalid = InvalidPolicy.Replace,
            Repair = true,
            Edits = new() { KeepsMojibake = !mends, AvoidsReplacementCharacter = true },
            Detail = new(ReportStyle.Check, MostGarbledShown),
        };
        Request converting = Request.Of(options);
        Decision decision = new Decider(converting).Decide(new(reading));
        file.Rewind();
        return new Applier(converting, listener).Convert(file, output, decision);
    }

    private List<(EncodingCandidate, string)> Readings(DetectionResult judged, DetectionResult legacy, Place? mixedAt)
    {
        long mixedFrom = mixedAt?.Offset ?? 0;
        if (reading.Mixture?.Parts is var (first, second))
        {
            return
            [
                .. WordsIn([first.Candidates[0]], start: 0, end: mixedFrom),
                .. WordsIn([second.Candidates[0]], start: mixedFrom, end: mixedFrom + StartOfStretch),
            ];
        }

        // Words would add nothing to such evidence.
        bool isPlain = legacy.HasBom || legacy.Encoding == TextEncoding.Utf8 || legacy.Encoding == TextEncoding.Ascii;
        if ((isPlain && judged == reading) || (reading.IsMixed && legacy.Encoding!.IsUnicode))
        {
            return [];
        }

        List<EncodingCandidate> close =
            [.. legacy.Candidates.Where(each => !legacy.IsSure || each.Confidence >= CloseConfidence)];
        if (judged != reading && !close.Exists(each => each.Encoding == judged.Encoding))
        {
            close.Add(new(judged.Encoding!, confidence: 0));
        }

        return WordsIn(close, start: reading.Encoding == TextEncoding.Utf8 ? mixedFrom : 0, end: long.MaxValue);
    }

    private List<(EncodingCandidate, string)> WordsIn(List<EncodingCandidate> candidates, long start, long end)
    {
        TellingWords words = TellingWords.Between(file, candidates.ConvertAll(each => each.Encoding), start, end);
        return candidates.ConvertAll(each => (each, words.In(each.Encoding)));
    }

    /// <summary>A listener is told of a problem before the text there is written, in time to collect it.</summary>
    private sealed class RepairedExcerpts : IConversionListener
    {
        public List<Excerpt> Excerpts { get; } = [];

        public void Decided(Decision decision)
        {
        }

        // After a line's first repair, its columns differ from the input's.
        public void Found(Problem problem)
        {
            if (problem.Kind == ProblemKind.Mojibake && !Excerpts.Exists(excerpt => excerpt.At.Line == problem.Line))
            {
                Excerpts.Add(new(new(problem.Line, problem.Column)));
            }
        }

        public void Add(Rune character, Position at)
        {
            foreach (Excerpt excerpt in Excerpts)
            {
                excerpt.Add(character, at);
            }
        }
    }
}
