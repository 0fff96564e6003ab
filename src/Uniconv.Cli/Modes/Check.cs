using Uniconv.Cli.Arguments;
using Uniconv.Cli.Reporting;
using Uniconv.Conversion;
using Uniconv.Files;

namespace Uniconv.Cli.Modes;

/// <summary><c>--check</c>: says where each file is not as its target asks.</summary>
internal sealed class Check(Settings settings, Terminal terminal) : Batch(settings, terminal)
{
    private readonly Targets _targets = new(settings);

    private ConversionOptions Judging => field ??= Options with { From = null, PassesOverContradicted = true };

    protected override string WordFor(Verdict verdict) => verdict switch
    {
        Verdict.Unchanged => "fine",
        Verdict.Differs => "with problems",
        _ => base.WordFor(verdict),
    };

    protected override void Process(WalkedFile file, OpenFile input, Outcome outcome)
    {
        if (_targets.For(file.Path, outcome) is not { } target)
        {
            return;
        }

        TextEncoding wanted = outcome.To = target.Encoding ?? TextEncoding.Utf8;
        using FileStream? spooled = input.CanSeek && file.Path != "-" ? null : Spool(input);
        Stream content = (Stream?)spooled ?? input;

        // A legacy target is a reading that the bytes may speak against, like any that is named.
        bool isNamed = !wanted.IsUnicode && wanted != TextEncoding.Ascii;
        ConversionOptions judging = isNamed ? Judging with { From = wanted } : Judging;
        ConversionOptions asked = target.WithLineEnds(Options);
        DetectionResult judged = WholeInput.Judge(content, judging, withLineEnds: asked.Newline is not null);
        DetectionResult found = judged.Contradiction ?? judged;
        if (found.Encoding is null && !(file.IsNamed && Options.From is not null))
        {
            SetAsideBinary(file, outcome);
            return;
        }

        if (target.AllowsAnyEncoding)
        {
            wanted = outcome.To = found.Encoding ?? wanted;
        }

        outcome.Verdict = Verdict.Unchanged;
        outcome.From = Retargeting.Meets(found.Encoding, wanted) ? found.Encoding : wanted;
        bool isEmpty = (spooled?.Length ?? input.Status.Length) == 0;
        if (isEmpty || !(target.AllowsAnyEncoding || CheckEncoding(judged, wanted, outcome)))
        {
            return;
        }

        if (target.Bom is { } bom && bom != found.HasBom)
        {
            outcome.Flag(bom ? "lacks a BOM" : "has a BOM");
        }

        if (!file.IsNamed && judged.HasCrAmongControls)
        {
            asked = asked with { Newline = null };
        }

        if (MayHavePlaces(found, wanted, asked))
        {
            spooled?.Position = 0;
            if (spooled is null)
            {
                input.Rewind();
            }

            new CheckedPlaces(Settings, outcome, target.AllowsAnyEncoding).Report(content, found, asked);
        }
    }

    private static void SetAsideBinary(WalkedFile file, Outcome outcome)
    {
        if (file.IsNamed)
        {
            outcome.Refuse("binary data, not text");
        }
        else
        {
            outcome.Skip("binary");
        }
    }

    // The judgement has already shown ASCII and sound UTF-8 to be valid, so most files are read only once.
    private static bool MayHavePlaces(DetectionResult found, TextEncoding wanted, ConversionOptions asked)
    {
        bool allowsAscii = wanted == TextEncoding.Utf8 || wanted == TextEncoding.Ascii;
        bool isAscii = found.Encoding == TextEncoding.Ascii && allowsAscii;
        bool isUtf8 = found.Encoding == TextEncoding.Utf8 && wanted == TextEncoding.Utf8 && !found.IsDamaged;
        LineEnds allowed = asked.Newline switch
        {
            Newline.Lf => LineEnds.Lf,
            Newline.CrLf => LineEnds.CrLf,
            _ => LineEnds.None,
        };
        bool hasRightLineEnds = asked.Newline is null || (found.LineEnds & ~allowed) == 0;
        return !(isAscii || isUtf8) || found.IsMixed || asked.ChangesCharacters || !hasRightLineEnds;
    }

    // A pipe can be read only once, and a check reads twice.
    private static FileStream Spool(OpenFile input)
    {
        try
        {
            var copy = new FileStream(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete);
            File.Delete(copy.Name);
            input.CopyTo(copy);
            copy.Position = 0;
            return copy;
        }
        catch (Exception failure) when (failure is (IOException and not FileException) or UnauthorizedAccessException)
        {
            throw new FileException(input.Path, $"cannot keep a temporary copy: {failure.Message}");
        }
    }

    // False if the file is in another encoding, so that its places would say nothing more.
    private bool CheckEncoding(DetectionResult judged, TextEncoding wanted, Outcome outcome)
    {
        DetectionResult found = judged.Contradiction ?? judged;
        bool isWideMixture = found.Mixture is { At: not null } && !found.HasPlainLineEnds;
        if (isWideMixture || (found.Mixture is { At: not null } && wanted != TextEncoding.Utf8))
        {
            outcome.Flag($"is mixed: {Hints.Describe(found.Mixture!)}", found.Mixture!.At);
            return false;
        }

        if (IsInOtherEncoding(judged, wanted))
        {
            outcome.From = found.Encoding;
            string instead = Hints.Instead(found, wanted);
            outcome.Flag(found.IsSure ? $"is {found.Encoding}, not {wanted}" : $"is not {wanted}; {instead}");
            return false;
        }

        // Almost any even number of bytes is valid UTF-16, so that proves nothing.
        if (wanted.IsWide && !Retargeting.Meets(found.Encoding, wanted) && Options.From != wanted)
        {
            outcome.Flag($"does not look like {wanted}");
            return false;
        }

        return true;
    }

    private bool IsInOtherEncoding(DetectionResult judged, TextEncoding wanted)
    {
        DetectionResult found = judged.Contradiction ?? judged;
        if (found.Encoding is null || Retargeting.Meets(found.Encoding, wanted))
        {
            return false;
        }

        if (found.Evidence is not (Evidence.Bom or Evidence.Structure))
        {
            return judged.Contradiction is not null && Options.From != wanted;
        }

        // Where only ASCII is allowed, the places say more than the name.
        return !(found.Encoding == TextEncoding.Ascii && wanted.SharesAscii)
            && !(found.Encoding == TextEncoding.Utf8 && wanted == TextEncoding.Ascii);
    }
}
