namespace Uniconv.Detection.Statistics;

/// <summary>Turns a ranking into an answer, and says how sure it is.</summary>
internal static class Guess
{
    // The model takes its words for independent, which they are not, so its odds are tempered.
    private const float Temper = 1.15f;
    private const double SureConfidence = 0.975;

    // There every bracket of a text is scored, and not each distinct word once.
    private const float EbcdicTemper = 2.5f;
    private const double WorthNaming = 0.005;
    private const int FewestBytesForSure = 8;
    private const int FewestCandidatesWhenUnsure = 3;
    private const int MostCandidates = 5;

    public static DetectionResult From(Ranking ranking, Survey survey)
    {
        IReadOnlyList<Reading> readings = ranking.Readings;
        Reading best = readings[0];
        double total = 0;
        for (int i = 0; i < readings.Count; i++)
        {
            total += Odds(readings[i], best);
        }

        bool readsWell = ranking.ReadsWell && HasEnough(ranking, survey);
        bool isSure = readsWell && 1 / total >= SureConfidence;

        List<EncodingCandidate> likely = [];
        for (int i = 0; i < readings.Count && likely.Count < MostCandidates; i++)
        {
            double confidence = (readsWell ? 1 : 0.5) * Odds(readings[i], best) / total;
            bool isNeeded = likely.Count < (isSure ? 1 : FewestCandidatesWhenUnsure);
            if ((isNeeded || confidence >= WorthNaming) && survey.IsValidIn(readings[i].Encoding))
            {
                likely.Add(new(NameOf(readings[i], ranking), confidence));
            }
        }

        return new(NameOf(best, ranking), Evidence.Statistics)
        {
            IsSure = isSure,
            Candidates = likely,
            Sample = isSure ? [] : TellingLine(survey.Sample, likely),
        };
    }

    // Of the DOS pages that draw alike, it is the first one that people draw in.
    private static TextEncoding NameOf(Reading reading, Ranking ranking)
    {
        if (reading.Encoding.Name != "cp850" || reading.Text.ContainsAnyInRange('\u00C0', '\u00FF'))
        {
            return reading.Encoding;
        }

        TextEncoding first = TextEncoding.Get("cp437");
        return ranking.ReadAlike(first, reading.Encoding) ? first : reading.Encoding;
    }

    // A few bytes spell something in many an alphabet, where no ASCII letter binds them.
    private static bool HasEnough(Ranking ranking, Survey survey)
    {
        Reading best = ranking.Readings[0];
        int otherLetters = 0;
        foreach (char character in best.Candidate.Pairs is null ? best.Text : [])
        {
            otherLetters += character is >= '\u0370' and < '\u1000' ? 1 : 0;
        }

        bool areFew = otherLetters is > 0 and <= Words.FewBytes && best.Encoding.Name != "cp437";
        return survey.Sample.Length >= FewestBytesForSure && !ranking.Words.IsList && !areFew;
    }

    private static double Odds(Reading reading, Reading best) =>
        double.Exp2((best.Bits - reading.Bits) / (best.Encoding.SharesAscii ? Temper : EbcdicTemper));

    // The first line that the two likeliest read differently.
    private static byte[] TellingLine(ReadOnlySpan<byte> sample, List<EncodingCandidate> candidates)
    {
        byte[]? first = null;
        foreach (Range range in sample.SplitAny("\r\n"u8))
        {
            ReadOnlySpan<byte> line = sample[range];
            if (!line.ContainsAnyInRange((byte)0x80, (byte)0xFF))
            {
                continue;
            }

            first ??= line.ToArray();
            if (candidates.Count < 2 || Differ(line, candidates[0].Encoding, candidates[1].Encoding))
            {
                return line.ToArray();
            }
        }

        return first ?? [];
    }

    private static bool Differ(ReadOnlySpan<byte> line, TextEncoding first, TextEncoding second)
    {
        if (first.SingleBytes.IsEmpty || second.SingleBytes.IsEmpty)
        {
            return true;
        }

        foreach (byte value in line)
        {
            if (first.SingleBytes[value] != second.SingleBytes[value])
            {
                return true;
            }
        }

        return false;
    }
}
