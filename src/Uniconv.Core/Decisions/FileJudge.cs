using System.Buffers;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Decisions;

/// <summary>Judges a whole file for a request, which includes whether it is in the target encoding already.</summary>
internal static class FileJudge
{
    // Less likely runners-up of a guess are not worth testing.
    private const double LeastConfidence = 0.05;

    public static Judgement Judge(OpenFile file, Request request, CancellationToken cancellation = default)
    {
        ConversionOptions options = request.Options;
        bool countsLineEnds = options.Newline is not null;
        if (!request.IsForFile || request.Target.Encoding is not { } target || IsAlwaysDetected(target))
        {
            using WholeInput plain = WholeInput.Read(file, options, countsLineEnds, cancellation);
            return plain.Judge(options);
        }

        ConversionOptions withTarget = options with { Fallbacks = [.. options.Fallbacks, target] };
        using WholeInput whole = WholeInput.Read(file, withTarget, countsLineEnds, cancellation);
        Judgement judgement = whole.Judge(options);
        TargetFit fit = FitOf(file, whole, judgement.Detected, request);
        if (fit == TargetFit.None)
        {
            return judgement;
        }

        var inTarget = new DetectionResult(target, Evidence.Fallback) { HasBom = whole.StartsWithBomOf(target) };
        return judgement with { Fit = fit, InTarget = inTarget };
    }

    private static bool IsAlwaysDetected(TextEncoding target) =>
        target == TextEncoding.Utf8 || target == TextEncoding.Ascii || target.UsuallyHasBom;

    private static TargetFit FitOf(OpenFile file, WholeInput whole, DetectionResult detected, Request request)
    {
        TextEncoding target = request.Target.Encoding!;
        DetectionResult WithTargetAsFallback() =>
            whole.Judge(new() { Fallbacks = [target], Language = request.Options.Language }).Detected;

        // The text of these targets passes for ASCII or for damaged UTF-8, so only decoding it can tell.
        bool isDisguised = target.Family switch
        {
            "utf7" or "hz" => detected.Encoding != target
                && WithTargetAsFallback().Encoding == TextEncoding.Ascii
                && HasShiftSequence(file, target),
            "cesu8" => (detected.Contradiction ?? detected).IsDamaged,
            _ => false,
        };
        if (isDisguised && TryConvert(file, new(target, Evidence.User), target).Refusal is null)
        {
            return TargetFit.Likelier;
        }

        if (detected.Contradiction is { } likelier && ReadsAlike(file, likelier, detected.Encoding, target))
        {
            return TargetFit.Likelier;
        }

        // A few bytes that are not UTF-8 do not contradict it, but they would end the conversion.
        bool mayFailAsNamed = detected.Evidence == Evidence.User && detected.Encoding == TextEncoding.Utf8
            && request.ChosenOnInvalid is null && !request.Options.Repair;
        bool isGuessOrBinary = detected.Evidence == Evidence.Statistics || detected.Encoding is null;
        if (!mayFailAsNamed && !isGuessOrBinary)
        {
            return TargetFit.None;
        }

        if (WithTargetAsFallback() is not { Evidence: Evidence.Fallback, Contradiction: null, IsMixed: false })
        {
            return TargetFit.None;
        }

        return mayFailAsNamed ? TargetFit.Likelier : TargetFit.Possible;
    }

    // Two encodings read a file alike if converting it from one to the other changes nothing.
    private static bool ReadsAlike(OpenFile file, DetectionResult likelier, TextEncoding? named, TextEncoding target)
    {
        if (likelier.IsMixed || (likelier.Encoding == TextEncoding.Ascii && target.IsUnicode))
        {
            return false;
        }

        foreach (EncodingCandidate candidate in likelier.Candidates)
        {
            bool isCloseRunnerUp = !likelier.IsSure && candidate.Confidence >= LeastConfidence;
            bool counts = candidate.Encoding == likelier.Encoding || (isCloseRunnerUp && candidate.Encoding != named);
            var reading = new DetectionResult(candidate.Encoding, Evidence.User) { HasBom = likelier.HasBom };
            if (counts && TryConvert(file, reading, target) is { Refusal: null, Differs: false })
            {
                return true;
            }
        }

        return false;
    }

    private static FileResult TryConvert(OpenFile file, DetectionResult reading, TextEncoding target)
    {
        var request = Request.Of(new()
        {
            To = target,
            WriteBom = reading.HasBom && target.IsUnicode,
            OnInvalid = InvalidPolicy.Fail,
            OnUnmappable = UnmappablePolicy.Fail,
        });
        return new Applier(request).Apply(new(DecisionKind.Convert, reading, request.Options), file, Sink.None);
    }

    private static bool HasShiftSequence(OpenFile file, TextEncoding target)
    {
        const int ChunkLength = 64 * 1024;
        const int Overlap = 16;
        using IMemoryOwner<byte> memory = MemoryPool<byte>.Shared.Rent(ChunkLength);
        Span<byte> chunk = memory.Memory.Span[..ChunkLength];
        file.Rewind();
        for (int kept = 0; ; kept = Overlap)
        {
            int length = kept + file.Fill(chunk[kept..]).Length;
            bool isFound = target.Family == "hz" ? chunk[..length].IndexOf("~{"u8) >= 0 : HasBase64Run(chunk[..length]);
            if (isFound || length < ChunkLength)
            {
                return isFound;
            }

            chunk[^Overlap..].CopyTo(chunk);
        }
    }

    // A word or number after a plus sign, as in Ctrl+Esc, can be valid UTF-7 by chance, and does not count.
    private static bool HasBase64Run(ReadOnlySpan<byte> text)
    {
        const int ShortestRun = 3;
        ReadOnlySpan<byte> base64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"u8;
        while (text.IndexOf((byte)'+') is >= 0 and int plus)
        {
            text = text[(plus + 1)..];
            ReadOnlySpan<byte> run = text.IndexOfAnyExcept(base64) is >= 0 and int end ? text[..end] : text;
            bool isWord = run.Length < ShortestRun || !run[1..].ContainsAnyExceptInRange((byte)'a', (byte)'z');
            if (!isWord && run.ContainsAnyExceptInRange((byte)'0', (byte)'9') && run.ContainsAnyExcept((byte)'+'))
            {
                return true;
            }

            text = text[run.Length..];
        }

        return false;
    }
}
