using StreamEcg.Domain.Measurements;
using StreamEcg.Signal;

namespace StreamEcg.Host.Results;

/// <summary>Counts and medians of a series of beats, and why measurements are missing from it.</summary>
internal sealed class BeatTally
{
    private readonly long[] _countsByClass = new long[Enum.GetValues<BeatClass>().Length];
    private long _lateCount;

    public long BeatCount => _countsByClass.Sum();

    /// <summary>Null if no beat could be judged.</summary>
    public long? LatePotentialCount => this[MeasurementCatalog.Named("hf_end")].Values.Count > 0 ? _lateCount : null;

    public MeasurementTally[] Measurements { get; } = [.. MeasurementCatalog.All.Select(each => new MeasurementTally(each))];

    /// <summary>From the median RR interval.</summary>
    public double? HeartRateBpm => TimeSpan.MillisecondsPerMinute / this[MeasurementCatalog.Named("rr")].Values.Median;

    public MeasurementTally this[Measurement measurement] => Measurements.Single(tally => tally.Column == measurement.Column);

    public long CountOf(BeatClass beatClass) => _countsByClass[(int)beatClass];

    public void Add(Beat beat)
    {
        _countsByClass[(int)beat.Class]++;
        _lateCount += beat.LatePotential == true ? 1 : 0;
        foreach (var measurement in Measurements)
        {
            measurement.Add(beat);
        }
    }
}

/// <summary>One measurement over a series of beats.</summary>
internal sealed class MeasurementTally(Measurement measurement)
{
    private readonly long[] _countsByReason = new long[Enum.GetValues<MissingReason>().Length];

    public string Column => measurement.Column;

    public RunningMedian Values { get; } = new(measurement.MedianDecimals);

    /// <summary>The commonest reason first.</summary>
    public IEnumerable<(MissingReason Reason, long Beats)> Missing => _countsByReason
        .Select((beats, reason) => (Reason: (MissingReason)reason, Beats: beats))
        .Where(entry => entry.Beats > 0)
        .OrderByDescending(entry => entry.Beats);

    public void Add(Beat beat)
    {
        if (measurement.ValueOf(beat) is { } value && float.IsFinite(value))
        {
            Values.Add(value);
        }
        else
        {
            _countsByReason[(int)measurement.WhyMissing(beat)]++;
        }
    }
}
