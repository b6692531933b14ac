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
    private BedFigures? _figures;

    public void Add(Beat beat)
    {
        if (beat.Class == BeatClass.Ventricular)
        {
            _pvcs.Enqueue(beat.Sample);
        }
        else if (beat.IsUsual())
        {
            _usual.Enqueue(beat);
            _figures = null;
        }
    }

    /// <summary>Also forgets the beats that have grown too old.</summary>
    public BedFigures At(long sample, float? heartRateBpm)
    {
        while (_usual.TryPeek(out var beat) && beat.Sample < sample - rate.SamplesIn(MedianSeconds))
        {
            _usual.Dequeue();
            _figures = null;
        }

        while (_pvcs.TryPeek(out var pvc) && pvc < sample - rate.SamplesIn(PvcSeconds))
        {
            _pvcs.Dequeue();
        }

        _figures ??= Measure();
        return _figures with { HeartRateBpm = heartRateBpm, PvcPerMinute = heartRateBpm is null ? null : _pvcs.Count };
    }

    private BedFigures Measure()
    {
        var (qrsMs, qtMs) = (_usual.MedianOf(beat => beat.QrsMs), _usual.MedianOf(beat => beat.QtMs));
        var (qtcMs, stMicrovolts) = (_usual.MedianOf(beat => beat.QtcBazettMs), _usual.MedianOf(beat => beat.StMicrovolts));
        var latest = _usual.LastOrDefault();
        return new BedFigures(HeartRateBpm: null, qrsMs, qtMs, qtcMs, stMicrovolts, PvcPerMinute: null)
        {
            QtMissing = qtMs is null && latest is not null ? latest.QtMissing : MissingReason.None,
            StMissing = stMicrovolts is null && latest is not null ? latest.StMissing : MissingReason.None,
        };
    }
}
