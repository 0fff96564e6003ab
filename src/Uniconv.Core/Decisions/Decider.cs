using Uniconv.Conversion;

namespace Uniconv.Decisions;

/// <summary>
/// Decides what to do with an input, for every mode. A decision is a pure function of the request and the judgement.
/// </summary>
internal sealed class Decider(Request request) : IDecider
{
    public ConversionOptions Options => request.Options;

    public bool RefusesDoubt => request.OnDoubt != DoubtPolicy.Continue;

    private Target Target => request.Target;

    private bool IsForced => request.IsForced && request.IsForFile;

    /// <summary>Whether an encoding is the wanted one. Either byte order meets plain UTF-16 and UTF-32.</summary>
    public static bool Meets(TextEncoding? found, TextEncoding? wanted)
    {
        if (wanted is not { IsWide: true } || found?.Family != wanted.Family)
        {
            return found == wanted;
        }

        return wanted.HasOpenByteOrder || found.Name[^2..] == wanted.Name[^2..];
    }

    public Decision Decide(Judgement judgement)
    {
        DetectionResult detected = judgement.Detected;
        if (request.IsFromWalk && (detected.Contradiction ?? detected).Encoding is null)
        {
            return new(DecisionKind.Skip, detected.Contradiction ?? detected, Options) { Reason = Reason.Binary };
        }

        if (request.IsView && detected.Encoding is null)
        {
            return new(DecisionKind.Convert, detected, new()) { EditsBytes = true };
        }

        Decision conversion = ConversionFor(judgement);
        if (ReasonToRefuse(conversion, judgement) is { } reason)
        {
            return conversion.Refused(reason);
        }

        return IsAsRequested(conversion, judgement) ? conversion with { Kind = DecisionKind.Keep } : conversion;
    }

    public Reason? ReasonToRefuse(DetectionResult reading)
    {
        if (reading.Encoding is null)
        {
            return Reason.Binary;
        }

        bool acceptsGuess = Options.Guess == GuessPolicy.Always
            || (Options.Guess == GuessPolicy.SureOnly && reading.IsSure);
        bool refusesGuess = reading.Evidence == Evidence.Statistics && !acceptsGuess;
        bool refusesDoubt = request.OnDoubt == DoubtPolicy.Refuse
            || (request.OnDoubt == DoubtPolicy.RefuseUnlessNamed && reading.Evidence != Evidence.User);
        bool refusesPart = reading.HasUnreadPart && (refusesDoubt || refusesGuess);
        bool lacksOwnEncoding = reading.IsReadInParts && Target.Encoding is null;
        if ((refusesPart || lacksOwnEncoding) && !Options.Repair)
        {
            return Reason.Mixed;
        }

        if (reading.Contradiction is not null && refusesDoubt)
        {
            return Reason.Contradicted;
        }

        return refusesGuess ? Reason.Guess : null;
    }

    // The part of a stream that a guess has not seen may need the superset, which reads the rest alike.
    private static TextEncoding? DecoderFor(DetectionResult input, bool isPartial) =>
        (input.Encoding?.Name, input.Evidence) switch
        {
            ("gbk", Evidence.Statistics) when isPartial => TextEncoding.Get("gb18030"),
            ("iso-2022-jp", Evidence.Structure) => TextEncoding.Get("cp50221"),
            _ => input.Encoding,
        };

    private static bool HasOnly(LineEnds found, Newline wanted) => wanted switch
    {
        Newline.Lf => found is LineEnds.None or LineEnds.Lf,
        Newline.CrLf => found is LineEnds.None or LineEnds.CrLf,
        _ => false,
    };

    private Decision ConversionFor(Judgement judgement)
    {
        DetectionResult input = ChooseReading(judgement);
        TextEncoding own = OwnEncoding(input, judgement);
        bool staysInEncoding = Target.Encoding is null || (request.IsForFile && Meets(own, Target.Encoding));
        TextEncoding to = staysInEncoding ? own : Target.Encoding!;
        bool writesBom = to.IsUnicode && (Target.Bom ?? (staysInEncoding ? input.HasBom : to.UsuallyHasBom));

        // Damaged UTF-8 has no place of its own, so it is refused where the conversion meets the first invalid byte.
        bool refusesDamage = request.IsForFile && input.Mixture is { At: null }
            && !Options.Repair && request.ChosenOnInvalid is null;
        bool sparesLineEnds = request.IsFromWalk && judgement.Detected.HasCrAmongControls;

        // Reading line by line is slow, and gains nothing where one encoding is known to read all.
        bool isUniform = !judgement.IsPartial && !input.IsMixed;
        ConversionOptions options = Options with
        {
            Repair = Options.Repair && !(Options.Edits.KeepsMojibake && isUniform),
            To = to,
            WriteBom = writesBom,
            OnInvalid = refusesDamage ? InvalidPolicy.Fail : Options.OnInvalid,
            Newline = sparesLineEnds ? null : Options.Newline,
        };

        bool keepsBom = (Target.Bom ?? input.HasBom) == input.HasBom;
        bool changesOnlyLineEnds = staysInEncoding && keepsBom && !options.ChangesCharacters;
        bool hasWideBom = input is { HasBom: true, Encoding.IsWide: true };
        return new(DecisionKind.Convert, input, options)
        {
            Reason = input == judgement.InTarget ? Reason.AlreadyInTarget : null,
            From = DecoderFor(input, judgement.IsPartial),
            EditsBytes = changesOnlyLineEnds && NeedsNoDecoding(input, options, judgement.IsPartial),
            SparesLineEnds = sparesLineEnds,
            DropsNeededBom = request.IsFromWalk && hasWideBom && to.IsWide && !writesBom,
        };
    }

    private DetectionResult ChooseReading(Judgement judgement)
    {
        DetectionResult detected = judgement.Detected;
        if (IsForced && detected.Evidence is Evidence.User or Evidence.Fallback)
        {
            return detected.Against(null).With(null);
        }

        // The target is a better answer than a refusal.
        bool isUnknown = ReasonToRefuse(detected) is Reason.Guess or Reason.Binary;
        if (judgement.Fit == TargetFit.Likelier || (judgement.Fit == TargetFit.Possible && isUnknown))
        {
            return judgement.InTarget!;
        }

        if (detected.Contradiction is not { Evidence: Evidence.Bom or Evidence.Structure } shown)
        {
            return detected;
        }

        // Naming an encoding is the only way to read text that looks like binary data.
        if (shown.Encoding is null)
        {
            return shown.IsPlainlyData ? detected : detected.Against(null);
        }

        // A file in the target's Unicode form is read as that, which makes a second run harmless.
        bool isConverted = shown.Encoding.IsUnicode && Meets(shown.Encoding, Target.Encoding);
        bool isRepairable = Options.Repair && shown.IsMixed;
        return request.IsForFile && (isConverted || isRepairable) ? shown : detected;
    }

    // The encoding that the input has when it is not converted to another.
    private TextEncoding OwnEncoding(DetectionResult input, Judgement judgement)
    {
        if (input.Encoding == TextEncoding.Ascii && input.Evidence != Evidence.User)
        {
            // ASCII has no byte order mark and no room for new characters, so it counts as a superset.
            bool followsDeclaration = Target is { Encoding: null, Bom: not true };
            TextEncoding? declared = followsDeclaration ? judgement.Declared : null;
            bool needsSuperset = Target.Bom == true || Options.ChangesCharacters;
            return declared ?? (needsSuperset ? TextEncoding.Utf8 : TextEncoding.Ascii);
        }

        bool outgrowsCodePage = input.Mixture?.Kind is MixtureKind.Utf8AmongLegacy or MixtureKind.TwoLegacyEncodings;
        if (input.Encoding is null || (Options.Repair && outgrowsCodePage))
        {
            return TextEncoding.Utf8;
        }

        return input.Evidence == Evidence.Statistics ? DecoderFor(input, judgement.IsPartial)! : input.Encoding;
    }

    // Line ends can be rewritten in the bytes. That is done wherever decoding could be wrong or could fail.
    private bool NeedsNoDecoding(DetectionResult input, ConversionOptions options, bool isPartial)
    {
        if (!input.HasPlainLineEnds || request.ChosenOnInvalid is not null)
        {
            return false;
        }

        bool allowsAnyEncoding = Target.Encoding is null;
        bool mayTurnOutWrong = isPartial && input.Evidence != Evidence.User;
        if (input.IsMixed || input.IsDamaged || input.Evidence == Evidence.Statistics || mayTurnOutWrong)
        {
            return allowsAnyEncoding;
        }

        return input.Contradiction is not null && (allowsAnyEncoding || options.Newline is not null);
    }

    private Reason? ReasonToRefuse(Decision conversion, Judgement judgement)
    {
        DetectionResult input = conversion.Input;
        bool editsAsBytes = input.Encoding is { IsWide: false } && conversion.Options.Newline is not null;
        bool mayTakeRisk = request.IsForFile
            ? request.IsForced
            : input.Evidence == Evidence.User || Options.Guess == GuessPolicy.Always;
        bool isUtf16Known = input.Contradiction?.Encoding is { IsWide: true };
        if (judgement.PossibleUtf16 is not null && editsAsBytes && !mayTakeRisk && !isUtf16Known)
        {
            return Reason.MayBeUtf16;
        }

        if (!conversion.EditsBytes && ReasonToRefuse(input) is { } reason)
        {
            return reason;
        }

        return Target.Bom == true && !conversion.Options.To.IsUnicode ? Reason.NoBomInEncoding : null;
    }

    // Whether the judgement alone proves that converting would change no byte. Most files of a tree end here.
    private bool IsAsRequested(Decision conversion, Judgement judgement)
    {
        DetectionResult detected = judgement.Detected;
        (_, DetectionResult input, ConversionOptions options) = conversion;
        bool hasWantedLineEnds = options.Newline is not { } wanted || HasOnly(detected.LineEnds, wanted);
        if (!request.IsForFile || options.ChangesCharacters || !hasWantedLineEnds || options.WriteBom != input.HasBom)
        {
            return false;
        }

        if (conversion.Reason == Reason.AlreadyInTarget)
        {
            // The line ends were counted in the other reading.
            return options.Newline is null;
        }

        bool isProvenValid = input == detected && !judgement.RepeatsBom
            && input is { Evidence: Evidence.Structure or Evidence.Bom, IsDamaged: false, IsMixed: false };
        bool isUtf8 = input.Encoding == TextEncoding.Utf8 || input.Encoding == TextEncoding.Ascii;
        return isProvenValid && isUtf8 && (conversion.KeepsEncoding || options.To == TextEncoding.Utf8);
    }
}
