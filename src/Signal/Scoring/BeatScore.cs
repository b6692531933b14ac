namespace StreamEcg.Signal.Scoring;

/// <summary>The EC57 figures for detection and for the classes. The sum over records gives the gross figures.</summary>
internal readonly record struct BeatScore(Tally Qrs, Tally Ventricular, Tally Supraventricular, Tally Fusion, Tally Paced)
{
    public static BeatScore Of(
        IReadOnlyList<ReferenceMark> marks,
        IReadOnlyList<Beat> beats,
        SampleRate rate,
        double fromSeconds = BeatComparison.LearningSeconds) =>
        Sum(BeatComparison.Pair(marks, beats, rate, fromSeconds).Select(Of));

    public static BeatScore Sum(IEnumerable<BeatScore> scores) => scores.Aggregate(default(BeatScore), (sum, score) => new(
        sum.Qrs + score.Qrs,
        sum.Ventricular + score.Ventricular,
        sum.Supraventricular + score.Supraventricular,
        sum.Fusion + score.Fusion,
        sum.Paced + score.Paced));

    private static BeatScore Of(BeatPair pair)
    {
        var (wanted, said) = (pair.Reference?.Class, pair.Test?.Class);
        var mayBeVentricular = pair.Reference?.MayBeCalledVentricular == true;
        return new BeatScore(
            Outcome(wanted is not null, said is not null, isExcused: false),
            Outcome(wanted == BeatClass.Ventricular, said == BeatClass.Ventricular, mayBeVentricular),
            Outcome(wanted == BeatClass.Supraventricular, said == BeatClass.Supraventricular, wanted == BeatClass.Unknown),
            Outcome(wanted == BeatClass.Fusion, said == BeatClass.Fusion, isExcused: false),
            Outcome(wanted == BeatClass.Paced, said == BeatClass.Paced, isExcused: false));
    }

    private static Tally Outcome(bool isWanted, bool isSaid, bool isExcused) => (isWanted, isSaid) switch
    {
        (true, true) => new Tally(Found: 1, Missed: 0, False: 0),
        (true, false) => new Tally(Found: 0, Missed: 1, False: 0),
        (false, true) when !isExcused => new Tally(Found: 0, Missed: 0, False: 1),
        _ => default,
    };
}
