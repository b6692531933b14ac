using static StreamEcg.Signal.Rhythm.Tuning.RateTuning;

namespace StreamEcg.Signal.Rhythm.Watching;

/// <summary>
/// The mean rate of the latest intervals: up to twelve, and fewer when slow, so that it answers within seconds.
/// </summary>
internal sealed class HeartRateMeter(BeatLog beats, SampleRate rate)
{
    private long _span;

    /// <summary>How many of the latest beats' intervals the rate rests on; 0 if it cannot be told.</summary>
    public int Intervals { get; private set; }

    public void Update()
    {
        (Intervals, _span) = (0, 0);
        while (Intervals < Math.Min(beats.Count, MostIntervals) && beats[Intervals] is { Interval: > 0 } beat
            && (Intervals < UsualFewestIntervals || _span + beat.Interval <= rate.SamplesIn(SpanSeconds)))
        {
            (Intervals, _span) = (Intervals + 1, _span + beat.Interval);
        }

        Intervals = Intervals < FewestIntervals ? 0 : Intervals;
    }

    /// <summary>The rate, lowered by the interval still open once that outlasts the oldest one counted.</summary>
    public float? Bpm(long openSamples) => Intervals == 0
        ? null
        : (float)(60 * Intervals / rate.ToSeconds(_span + Math.Max(0, openSamples - beats[Intervals - 1].Interval)));
}
