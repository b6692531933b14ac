namespace StreamEcg.Signal.Rhythm.Watching;

/// <summary>
/// The mean rate of the latest intervals: up to twelve, and fewer when slow, so that it answers within seconds.
/// </summary>
internal sealed class HeartRateMeter(BeatLog beats, SampleRate rate)
{
    // Bedside monitors average about as many. At the extreme limits, the span lets an alarm come within 10 s.
    private const int MostIntervals = 12;
    private const int UsualFewestIntervals = 4;
    private const int FewestIntervals = 2;
    private const double SpanSeconds = 6;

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
