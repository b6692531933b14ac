using StreamEcg.Domain.Measurements;
using StreamEcg.Signal;

namespace StreamEcg.Domain.Beds;

/// <summary>Steadies the figures beside a trace, which would flicker if they followed every beat.</summary>
internal sealed class LatestFigures(SampleRate rate)
{
    /// <summary>The length of a resting ECG. Older measurements are not shown as current.</summary>
    private const double MedianSeconds = 10;

    private const double PvcSeconds = 60;

    private readonly Queue<Beat> _usual = [];
    private readonly Queue<long> _pvcs = [];
    private LiveReading[]? _readings;

    public void Add(Beat beat)
    {
        if (beat.Class == BeatClass.Ventricular)
        {
            _pvcs.Enqueue(beat.Sample);
        }
        else if (beat.IsUsual())
        {
            _usual.Enqueue(beat);
            _readings = null;
        }
    }

    /// <summary>Also forgets the beats that have grown too old.</summary>
    public BedFigures At(long sample, float? heartRateBpm)
    {
        while (_usual.TryPeek(out var beat) && beat.Sample < sample - rate.SamplesIn(MedianSeconds))
        {
            _usual.Dequeue();
            _readings = null;
        }

        while (_pvcs.TryPeek(out var pvc) && pvc < sample - rate.SamplesIn(PvcSeconds))
        {
            _pvcs.Dequeue();
        }

        _readings ??=
            [.. MeasurementCatalog.Live.Select(Read).Where(reading => reading is not (_, null, MissingReason.None))];
        return new BedFigures(heartRateBpm, heartRateBpm is null ? null : _pvcs.Count, _readings);
    }

    private LiveReading Read(Measurement measurement)
    {
        var median = _usual.MedianOf(measurement.ValueOf);
        var isExplained = median is null && measurement.HasLiveReason && _usual.Count > 0;
        return new(measurement.Name, median, isExplained ? measurement.WhyMissing(_usual.Last()) : MissingReason.None);
    }
}
