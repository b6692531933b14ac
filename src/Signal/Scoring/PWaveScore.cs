namespace StreamEcg.Signal.Scoring;

/// <summary>P waves found, missed and false, and the errors of their bounds.</summary>
internal sealed record PWaveScore(Tally Waves, TimingErrors Onset, TimingErrors Offset)
{
    /// <summary>Judges from the first mark to the last, in which every P wave must be marked. P waves in AF are false.</summary>
    public static PWaveScore Of(IReadOnlyList<ReferenceMark> marks, IEnumerable<PWave> waves, SampleRate rate)
    {
        var wanted = marks.Zip(marks.Skip(1), marks.Skip(2))
            .Where(three => (three.First.Code, three.Second.Code, three.Third.Code)
                is (ReferenceMark.WaveOnsetCode, ReferenceMark.PWaveCode, ReferenceMark.WaveEndCode))
            .Select(three => (Onset: three.First.Sample, Peak: three.Second.Sample, Offset: three.Third.Sample))
            .ToList();
        var said = waves.Where(wave => marks.Count > 0 && wave.Sample >= marks[0].Sample && wave.Sample <= marks[^1].Sample)
            .ToList();
        var pairs = NearestPairs.Match(wanted.ConvertAll(wave => wave.Peak), said.ConvertAll(wave => wave.Sample), rate).Index()
            .Where(pair => pair.Item != NearestPairs.Unpaired)
            .Select(pair => (Wanted: wanted[pair.Index], Said: said[pair.Item]))
            .ToList();
        return new(
            new Tally(pairs.Count, wanted.Count - pairs.Count, said.Count - pairs.Count),
            new TimingErrors(pairs.ConvertAll(pair => rate.ToMilliseconds(pair.Said.Onset - pair.Wanted.Onset)), wanted.Count),
            new TimingErrors(pairs.ConvertAll(pair => rate.ToMilliseconds(pair.Said.Offset - pair.Wanted.Offset)), wanted.Count));
    }

    public static PWaveScore Pool(IReadOnlyCollection<PWaveScore> scores) => new(
        scores.Aggregate(default(Tally), (sum, score) => sum + score.Waves),
        TimingErrors.Pool(scores.Select(score => score.Onset)),
        TimingErrors.Pool(scores.Select(score => score.Offset)));

    public override string ToString() => $"P waves {Waves}; onset {Onset}; offset {Offset}";
}
