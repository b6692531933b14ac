using StreamEcg.Signal.Rhythm.Watching;
using static StreamEcg.Signal.Rhythm.Tuning.RateTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>What the slow and the fast alarms share: a limit for the heart rate, or for so many beats in a row.</summary>
internal abstract class RateRule(AlarmLimit limit, AlarmLimit? beatsInRow, RhythmView view) : AlarmRule(limit.Kind, view)
{
    /// <summary>The high alarm in the same direction. While it stands this one would tell nothing new, and waits.</summary>
    public AlarmRule? Extreme { get; init; }

    protected override double HoldSeconds => Extreme switch
    {
        null => CountsBeats ? 0 : ExtremeHoldSeconds,
        { IsStanding: true } => double.PositiveInfinity,
        _ => UsualHoldSeconds,
    };

    protected override double ReleaseSeconds => RateReleaseSeconds;

    protected double LimitBpm => View[limit];

    /// <summary>The rate behind the latest finding.</summary>
    protected double MeasuredBpm { get; set; }

    protected bool CountsBeats => beatsInRow is not null && View[beatsInRow] > 0;

    /// <summary>How many of the latest intervals are judged.</summary>
    protected int Intervals => CountsBeats ? (int)View[beatsInRow!] - 1 : View.HeartRate.Intervals;

    protected override Dictionary<string, double> Evidence() => new()
    {
        ["rate_bpm"] = Math.Round(MeasuredBpm, 1),
        ["limit_bpm"] = LimitBpm,
    };
}
