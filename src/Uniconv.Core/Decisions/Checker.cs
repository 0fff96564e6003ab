using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>
/// Checks a file: it passes exactly when converting it in place would leave it unchanged or skip it. A file that fails
/// is then inspected, by reading it in the target encoding, for the places to report.
/// </summary>
internal static class Checker
{
    /// <param name="file">The file, which is read several times.</param>
    /// <param name="request">A request to convert it in place.</param>
    /// <param name="listener">Is told only of the inspection; null if none is wanted.</param>
    public static FileResult Check(OpenFile file, Request request, IConversionListener? listener)
    {
        Request quiet = request with { Options = request.Options with { Detail = default } };
        Judgement judgement = FileJudge.Judge(file, request);
        Decision decision = new Decider(quiet).Decide(judgement);
        FileResult result = new Applier(quiet).Apply(decision, file, Sink.None);
        if (result.Refusal == Reason.Binary || (result.Refusal is null && !result.Differs))
        {
            return result;
        }

        ConversionReport? inspection =
            listener is null ? null : Inspect(file, request, judgement.Detected, decision, listener);
        return result with { Differs = true, Inspection = inspection };
    }

    private static ConversionReport? Inspect(
        OpenFile file, Request request, DetectionResult detected, Decision decision, IConversionListener listener)
    {
        DetectionResult judged = JudgeAgainstTarget(file, request, detected);
        DetectionResult found = judged.Contradiction ?? judged;
        TextEncoding wanted = request.Target.Encoding ?? found.Encoding ?? TextEncoding.Utf8;
        TextEncoding from = Decider.Meets(found.Encoding, wanted) ? found.Encoding! : wanted;
        Reason? mismatch = request.Target.Encoding is null ? null : Mismatch(judged, wanted, request.Options.From);
        bool wantsBom = request.Target.Bom ?? found.HasBom;
        ConversionOptions options = decision.Options with { To = wanted, WriteBom = wantsBom };
        listener.Decided(new(mismatch is null ? DecisionKind.Convert : DecisionKind.Refuse, found, options)
        {
            Reason = mismatch,
            From = mismatch == Reason.OtherEncoding ? found.Encoding : from,
            EditsBytes = decision.EditsBytes,
        });
        if (mismatch is not null)
        {
            return null;
        }

        file.Rewind();
        Request inspecting = Request.Of(ForInspection(options, from, request.MaxPlaces));
        return new Applier(inspecting, new ProblemsOnly(listener)).Convert(file, Stream.Null);
    }

    // A legacy target is judged as if the user had named it, so that the bytes can contradict it.
    private static DetectionResult JudgeAgainstTarget(OpenFile file, Request request, DetectionResult detected)
    {
        ConversionOptions options = request.Options;
        TextEncoding? target = request.Target.Encoding;
        TextEncoding? named = target is { IsUnicode: false } && target != TextEncoding.Ascii ? target : null;
        if (options.From == named && detected.Contradiction is null)
        {
            return detected;
        }

        file.Rewind();
        DetectionRules rules = options.Rules with { PassesOverContradicted = true };
        return WholeInput.Judge(file, options with { From = named, Rules = rules });
    }

    // Why the file's places in the target would say nothing useful; null if they would.
    private static Reason? Mismatch(DetectionResult judged, TextEncoding wanted, TextEncoding? named)
    {
        DetectionResult found = judged.Contradiction ?? judged;
        bool hasUtf8Lines = found.HasPlainLineEnds && found.Mixture?.Parts is null;
        if (found.Mixture is { At: not null } && (!hasUtf8Lines || wanted != TextEncoding.Utf8))
        {
            return Reason.Mixed;
        }

        if (Decider.Meets(found.Encoding, wanted))
        {
            return null;
        }

        // Where only ASCII is allowed, the places of a UTF-8 file say more than its name.
        bool isSubset = found.Encoding == TextEncoding.Ascii && wanted.SharesAscii;
        bool isSuperset = found.Encoding == TextEncoding.Utf8 && wanted == TextEncoding.Ascii;
        bool isOther = found.Evidence is Evidence.Bom or Evidence.Structure
            ? !isSubset && !isSuperset
            : judged.Contradiction is not null;
        if (isOther && found.Encoding is not null)
        {
            return Reason.OtherEncoding;
        }

        // Almost any even number of bytes is valid UTF-16, so validity proves nothing.
        return wanted.IsWide && named != wanted ? Reason.NoSignOfTarget : null;
    }

    private static ConversionOptions ForInspection(ConversionOptions asked, TextEncoding from, long? maxPlaces) =>
        asked with
        {
            From = from,
            To = asked.UpdateDeclaration ? from : TextEncoding.Utf8,
            WriteBom = false,
            Rules = asked.Rules with { DetectsBom = false },
            Guess = GuessPolicy.Always,

            // Skipping is faster, but would let an edit see the text on both sides as adjacent.
            OnInvalid = asked.ChangesText ? InvalidPolicy.Replace : InvalidPolicy.Skip,
            OnUnmappable = UnmappablePolicy.Replace,
            Replacement = null,
            Detail = new(ReportStyle.Check, maxPlaces),
        };

    private sealed class ProblemsOnly(IConversionListener listener) : IConversionListener
    {
        public void Decided(Decision decision)
        {
        }

        public void Found(Problem problem) => listener.Found(problem);
    }
}
