namespace Uniconv.Detection.Statistics;

/// <summary>Ranks legacy encodings by how likely their reading of the input is as text.</summary>
internal static class Guesser
{
    // A few words rule out most readings; only the others are scored on many.
    private const int FewBytes = 72;
    private const int ManyBytes = 700;
    private const float Beam = 70;

    // The model takes its words for independent, which they are not, so its odds are tempered.
    private const float Temper = 1.4f;
    private const double SureConfidence = 0.995;
    private const float MostBitsPerByte = 6.5f;
    private const int FewestBytesForSure = 8;
    private const float CloseCall = 12;
    private const float Refuted = 80;

    public static DetectionResult Guess(Survey survey, string? language, bool followsAscii)
    {
        bool mayBeEbcdic = !followsAscii && Candidates.LooksLikeEbcdic(survey.Head);
        Candidate[] candidates = mayBeEbcdic ? [.. Candidates.All, .. Candidates.Ebcdic] : Candidates.All;
        List<Candidate> valid = [];
        foreach (Candidate candidate in candidates)
        {
            // GB18030 reads all of GBK alike, so its table need not be loaded too.
            bool isCovered = candidate.Encoding.Name == "gb18030" && valid.Exists(other => other.Encoding.Name == "gbk");
            valid.AddRange(!isCovered && survey.IsValidIn(candidate.Encoding) ? [candidate] : []);
        }

        List<Reading> readings = Rank([.. valid], survey, language, out int scoredBytes);
        Reading best = readings[0];
        double[] odds = [.. readings.Select(reading => Math.Pow(2, (best.Bits - reading.Bits) / Temper))];
        double total = odds.Sum();
        bool readsAsText = scoredBytes >= FewestBytesForSure && best.TextBits <= MostBitsPerByte * scoredBytes;
        bool isSure = readsAsText && 1 / total >= SureConfidence;

        // Where even the best reading is poor, the truth is likely none of them.
        double scale = readsAsText ? 1 : 0.5;
        EncodingCandidate[] likely = [.. readings.Select((reading, i) => new EncodingCandidate(reading.Encoding, scale * odds[i] / total))
            .Where((candidate, i) => i == 0 || candidate.Confidence >= 0.005 || (!isSure && i < 3)).Take(5)];
        return new(best.Encoding, Evidence.Statistics) { IsSure = isSure, Candidates = likely, Preview = isSure ? [] : Preview(survey.Sample, likely) };
    }

    /// <summary>The best fit; the order of the list settles a tie.</summary>
    public static TextEncoding BestOf(List<TextEncoding> encodings, Survey survey, string? language) =>
        Rank([.. encodings.Select((encoding, i) => Candidates.For(encoding, rarity: i))], survey, language, out _)[0].Encoding;

    /// <summary>Whether a sure guess reads so much better than a declared encoding that the declaration must be false.</summary>
    public static bool Refutes(DetectionResult guess, TextEncoding declared, Survey survey, string? language) =>
        guess is { IsSure: true, Encoding: { } guessed } && guessed != declared
        && Rank([Candidates.For(declared, Refuted / -2), Candidates.For(guessed, Refuted / 2)], survey, language, out _)[0].Encoding != declared;

    private static List<Reading> Rank(Candidate[] candidates, Survey survey, string? language, out int scoredBytes)
    {
        // Words can be picked out only where all candidates agree on ASCII.
        bool sharesAscii = Array.TrueForAll(candidates, candidate => candidate.Encoding.SharesAscii);
        ReadOnlySpan<byte> sample = sharesAscii ? survey.Sample : survey.Head;
        float[] languageOdds = LanguageOdds.From(sharesAscii ? sample : [], language);
        List<Reading> readings = Reading.Group(candidates, survey, [.. Enumerable.Range(0, languageOdds.Length).OrderBy(index => languageOdds[index]).Take(3).Where(index => !Languages.IsCjk(index))]);
        ReadOnlySpan<byte> few = sharesAscii ? Words.WithHighBytes(sample, FewBytes, coversEveryByte: false) : sample[..Math.Min(sample.Length, 2 * FewBytes)];
        ReadOnlySpan<byte> many = sharesAscii ? Words.WithHighBytes(sample, ManyBytes, coversEveryByte: true) : sample[..Math.Min(sample.Length, 4 * ManyBytes)];
        readings = Score(readings, few, languageOdds);
        if (many.Length > few.Length)
        {
            float limit = readings[0].Bits + Beam;
            readings = [.. readings.Where((reading, i) => i < 2 || reading.Bits <= limit)];
            readings.ForEach(reading => reading.Narrow());
            readings = Score(readings, many, languageOdds);
        }

        scoredBytes = many.Length - many.Count((byte)'\n');
        return WithSecondOpinion(readings, sample);
    }

    private static List<Reading> Score(List<Reading> readings, ReadOnlySpan<byte> words, float[] languageOdds)
    {
        float best = float.MaxValue;
        foreach (Reading reading in readings)
        {
            // A little past the beam, since the languages of one reading add up.
            reading.Score(words, languageOdds, hopeless: best + Beam + 8);
            best = Math.Min(best, reading.Bits);
        }

        return Sorted(readings);
    }

    // It is asked only when it can judge both sides of a close call.
    private static List<Reading> WithSecondOpinion(List<Reading> readings, ReadOnlySpan<byte> sample)
    {
        if (readings is not [var best, var second, ..] || second.Bits - best.Bits > CloseCall
            || !SecondOpinion.Knows(best.Encoding) || !SecondOpinion.Knows(second.Encoding))
        {
            return readings;
        }

        (TextEncoding? named, float bits) = SecondOpinion.On(sample);
        readings.Find(reading => named is not null && reading.Encodings.Contains(named))?.Bits -= bits;
        return Sorted(readings);
    }

    private static List<Reading> Sorted(List<Reading> readings) => [.. readings.OrderBy(reading => reading.Bits)];

    private static byte[] Preview(ReadOnlySpan<byte> sample, EncodingCandidate[] candidates)
    {
        byte[]? first = null;
        foreach (Range range in sample.SplitAny("\r\n"u8))
        {
            ReadOnlySpan<byte> line = sample[range];
            if (line.ContainsAnyInRange((byte)0x80, (byte)0xFF))
            {
                first ??= line.ToArray();
                if (candidates.Length < 2 || !Detector.ReadAlike(line, candidates[0].Encoding, candidates[1].Encoding))
                {
                    return line.ToArray();
                }
            }
        }

        return first ?? [];
    }
}
