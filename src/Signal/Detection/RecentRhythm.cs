using System.Runtime.Intrinsics;
using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Detection;

/// <summary>The timing of the latest beats, and how well a further one would fit it. Times are in seconds.</summary>
internal sealed class RecentRhythm
{
    public const int FeatureCount = 8;

    /// <summary>Under the 200 ms between the waves of flutter at 300/min, with room for jitter.</summary>
    public const double RefractorySeconds = 0.16;

    // Until there are intervals: a resting heart, and a misfit halfway up its range.
    private const float AssumedIntervalSeconds = 0.8f;
    private const float AssumedMisfit = 0.5f;

    // Past this, a pause says no more however long it lasts, so nothing drifts during asystole.
    private const float LongestIntervalSeconds = 3;

    // Irregularity follows about the last seven intervals.
    private const float IrregularityGain = 0.15f;
    private const float WidestOctaves = 3;

    private Vector256<float> _intervals;
    private double _latest, _previous;
    private float _irregularity;
    private bool _hasIntervals;

    public RecentRhythm() => Forget();

    /// <summary>The median of the last eight intervals.</summary>
    public float UsualInterval { get; private set; }

    public float LatestConfidence { get; private set; }

    public double SinceLatest(double time) => time - _latest;

    public void Forget()
    {
        (_intervals, UsualInterval) = (Vector256.Create(AssumedIntervalSeconds), AssumedIntervalSeconds);
        (_irregularity, _hasIntervals) = (AssumedMisfit, false);
        Interrupt();
    }

    /// <summary>Beats may have gone unseen, so the next one ends no interval.</summary>
    public void Interrupt() => (_latest, _previous, LatestConfidence) = (double.NegativeInfinity, double.NegativeInfinity, 0);

    public void Add(double time, float confidence)
    {
        if (LatestConfidence > 0)
        {
            var interval = (float)Math.Min(time - _latest, LongestIntervalSeconds);
            _intervals = _hasIntervals
                ? Vector256.Shuffle(_intervals, Vector256.Create(0, 0, 1, 2, 3, 4, 5, 6)).WithElement(0, interval)
                : Vector256.Create(interval);
            _hasIntervals = true;
            _irregularity += IrregularityGain * (Misfit(interval) - _irregularity);
            UsualInterval = Median(_intervals);
        }

        (_previous, _latest, LatestConfidence) = (_latest, time, confidence);
    }

    /// <summary>A better candidate for the same beat has turned up.</summary>
    public void MoveLatest(double time, float confidence) => (_latest, LatestConfidence) = (time, confidence);

    /// <summary>How far an interval is from the usual one, in octaves up to 1.</summary>
    public float Misfit(float interval) => Math.Abs(Lanes.Octaves(interval / UsualInterval, 1));

    public void Describe(double time, Span<float> features)
    {
        var isKnown = LatestConfidence > 0;
        var since = isKnown ? (float)Math.Clamp(time - _latest, 0, LongestIntervalSeconds) : UsualInterval;
        var sincePrevious = (float)Math.Min(time - _previous, since + LongestIntervalSeconds);
        features[0] = Lanes.Octaves(since, WidestOctaves);
        features[1] = Lanes.Octaves(since / UsualInterval, WidestOctaves);
        features[2] = isKnown ? Misfit(since) : AssumedMisfit;
        features[3] = Math.Abs(Lanes.Octaves(since / _intervals[0], 1));
        features[4] = Misfit(sincePrevious);
        features[5] = Misfit(sincePrevious / 2);
        features[6] = _irregularity;
        features[7] = LatestConfidence;
    }

    // The upper of the middle two: the least value with at most three above it.
    private static float Median(Vector256<float> values)
    {
        var (above, turned) = (Vector256<int>.Zero, values);
        for (var i = 1; i < Lanes.Count; i++)
        {
            turned = Vector256.Shuffle(turned, Vector256.Create(7, 0, 1, 2, 3, 4, 5, 6));
            above -= Vector256.GreaterThan(turned, values).AsInt32();
        }

        var isHigh = Vector256.LessThan(above, Vector256.Create(Lanes.Count / 2)).AsSingle();
        return Lanes.Smallest(Vector256.ConditionalSelect(isHigh, values, Vector256.Create(float.MaxValue)));
    }
}
