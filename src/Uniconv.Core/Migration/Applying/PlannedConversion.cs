using Uniconv.Conversion;
using Uniconv.Decisions;
using Uniconv.Files;

namespace Uniconv.Migration;

/// <summary>Decides on a file as a convert or repair line says, so that converting twice equals once.</summary>
internal static class PlannedConversion
{
    public static (Request Request, Decision Decision) Decide(
        PlanEntry entry, OpenFile input, CancellationToken cancellation)
    {
        Request request = RequestFor(entry, input);
        ConversionOptions options = request.Options;
        using WholeInput whole = WholeInput.Read(input, options, withLineEnds: false, cancellation);
        Judgement judgement = whole.Judge(options);
        DetectionResult named = judgement.Detected;

        // Only statistics can find a second legacy encoding. A conversion ignores them, and a repair needs their guess.
        if (named.Mixture is { Declared: null, Parts: var (first, second) })
        {
            bool namesOnePart = options.From == first.Encoding || options.From == second.Encoding;
            named = options.Repair ? named : named.With(null);
            request = namesOnePart ? request with { Options = options with { Guess = GuessPolicy.SureOnly } } : request;
        }

        // What an earlier run made of a short file may pass for FROM too: ASCII for UTF-16, or UTF-8 for GBK.
        bool mayPassForFrom = !options.From!.SharesAscii || (!options.From.IsUnicode && whole.MayBeUtf8ByChance);
        DetectionResult? shown = mayPassForFrom
            ? whole.Judge(options with { From = null }).Detected
            : named.Contradiction;
        return (request, new Decider(request).Decide(judgement with { Detected = ReadingOf(named, shown) }));
    }

    private static Request RequestFor(PlanEntry entry, OpenFile input)
    {
        bool repairs = entry.Action == PlanAction.Repair;
        ConversionOptions options = new()
        {
            From = KnownNames.Find(entry.From),
            Repair = repairs,
            UpdateDeclaration = true,
            Edits = new() { FirstLine = ResourceScript.FirstLineFor(entry, input) },
        };
        Target target = PlanRules.TargetOf(entry.To)!.Value;
        Request request = new Request(options) { Target = target }.For(Destination.InPlace);

        // Repair has the legacy lines judged again, and the statistics must not overrule FROM there either.
        return repairs ? request with { OnDoubt = DoubtPolicy.Continue } : request;
    }

    private static DetectionResult ReadingOf(DetectionResult named, DetectionResult? shown)
    {
        // For a file whose parts declare different encodings, FROM is that of the first.
        if (named.Mixture is { Declared: not null, Parts: var (first, _) } parts && first.Encoding == named.Encoding)
        {
            return first.With(parts);
        }

        bool isProven = shown is { Evidence: Evidence.Bom or Evidence.Structure };
        if (!isProven || shown is { Encoding: null, IsPlainlyData: false })
        {
            return named.Against(null);
        }

        bool isUtfOrData = shown!.Encoding is null or { IsUnicode: true } || shown.Encoding == TextEncoding.Ascii;
        return isUtfOrData ? shown : named;
    }
}
