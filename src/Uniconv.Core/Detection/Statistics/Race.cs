namespace Uniconv.Detection.Statistics;

/// <summary>
/// Scores readings side by side, word by word, and drops each language and reading that falls far behind. A few
/// words rule out most of them.
/// </summary>
internal sealed class Race
{
    private readonly List<Reading> _running;
    private readonly List<(Reading Reading, float Lag)> _dropped = [];
    private Reading _leader;

    // A CJK reading may turn out to be invalid, so the best of the others always runs to the end.
    private Reading? _reserve;

    /// <summary>Runs it, and leaves those in the list that were never more than the margin behind, in bits.</summary>
    public Race(List<Reading> readings, Words words, float[] languageOdds, float margin)
    {
        _running = readings;
        _leader = readings[0];
        _reserve = _leader.Candidate.Pairs is null ? _leader : null;
        foreach (Reading reading in readings)
        {
            reading.Start(languageOdds);
        }

        for (int word = 0; word < words.All.Length; word++)
        {
            ScoreNextWord(margin);
            DropStragglers(margin);
        }

        readings.ForEach(reading => reading.Finish());
    }

    /// <summary>The readings that dropped out, last first, with scores that put them behind this one.</summary>
    public IEnumerable<Reading> DroppedBehind(Reading last)
    {
        float bits = last.Bits;
        for (int i = _dropped.Count - 1; i >= 0; i--)
        {
            _dropped[i].Reading.Bits = bits + _dropped[i].Lag;
            yield return _dropped[i].Reading;
        }
    }

    private void ScoreNextWord(float margin)
    {
        // The best go first, so that the others can give up early.
        Reading first = _leader;
        Reading? second = _reserve;
        first.ScoreNextWord(Bits.Impossible);
        if (second != first)
        {
            second?.ScoreNextWord(Bits.Impossible);
            _leader = second?.Bits < first.Bits ? second : first;
        }

        foreach (Reading reading in _running)
        {
            if (reading == first || reading == second)
            {
                continue;
            }

            bool mayBeReserve = reading.Candidate.Pairs is null;
            float toBeat = mayBeReserve ? _reserve?.Bits ?? Bits.Impossible : _leader.Bits;
            reading.ScoreNextWord(Math.Max(toBeat, _leader.Bits + margin));
            _leader = reading.Bits < _leader.Bits ? reading : _leader;
            _reserve = mayBeReserve && reading.Bits < toBeat ? reading : _reserve;
        }
    }

    private void DropStragglers(float margin)
    {
        int firstDropped = _dropped.Count;
        int kept = 0;
        for (int i = 0; i < _running.Count; i++)
        {
            Reading reading = _running[i];
            float lag = reading.Bits - _leader.Bits;
            if (lag <= margin || reading == _reserve)
            {
                reading.DropLanguagesAbove(reading.Bits + margin);
                _running[kept++] = reading;
                continue;
            }

            int place = _dropped.Count;
            while (place > firstDropped && _dropped[place - 1].Lag <= lag)
            {
                place--;
            }

            _dropped.Insert(place, (reading, lag));
        }

        _running.RemoveRange(kept, _running.Count - kept);
    }
}
