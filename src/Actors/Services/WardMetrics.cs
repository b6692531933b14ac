using System.Diagnostics.Metrics;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Actors.Services;

/// <summary>What this process measures of itself. Tags name beds and kinds, never patients or stays.</summary>
internal sealed class WardMetrics : IDisposable
{
    public const string MeterName = "StreamEcg";

    public static readonly IReadOnlyList<string> RestartedParts = ["source", "analysis", "storage", "bed"];

    private static readonly InstrumentAdvice<double> Delays = new()
    {
        HistogramBucketBoundaries = [0.005, 0.01, 0.025, 0.05, 0.1, 0.2, 0.3, 0.5, 0.75, 1, 2, 5, 15, 60],
    };

    private readonly Meter _meter;
    private readonly Histogram<double> _lag;
    private readonly Histogram<double> _journalDelay;
    private readonly Counter<long> _samples;
    private readonly Counter<long> _dropped;
    private readonly Counter<long> _beats;
    private readonly Counter<long> _restarts;
    private readonly Counter<long> _alarms;

    public WardMetrics()
    {
        _meter = new Meter(new MeterOptions(MeterName) { Scope = this });
        _lag = _meter.CreateHistogram(
            "streamecg.analysis.lag", "s", "From the arrival of samples to their analysis.", null, Delays);
        _journalDelay = _meter.CreateHistogram(
            "streamecg.journal.delay", "s", "From the oldest event of a batch to the database's confirmation.", null, Delays);
        _samples = _meter.CreateCounter<long>(
            "streamecg.samples.analyzed", "{sample}", "Samples analysed, counted once for all leads.");
        _dropped = _meter.CreateCounter<long>(
            "streamecg.samples.dropped", "{sample}", "Samples that the analysis was too slow for.");
        _beats = _meter.CreateCounter<long>("streamecg.beats.stored", "{beat}", "Beats that the journal has confirmed.");
        _restarts = _meter.CreateCounter<long>(
            "streamecg.restarts", "{restart}", "Restarts of a bed's source, analysis or storage.");
        _alarms = _meter.CreateCounter<long>("streamecg.alarms.raised", "{alarm}", "Alarms raised.");
    }

    /// <summary>Prometheus finds a rise by comparing two scrapes, so it would miss the first event of a new series.</summary>
    public void StartAtZero(IEnumerable<string> bedIds)
    {
        _samples.Add(0);
        _beats.Add(0);
        foreach (var kind in Enum.GetValues<AlarmKind>())
        {
            AlarmRaised(kind, count: 0);
        }

        foreach (var bedId in bedIds)
        {
            Dropped(bedId, samples: 0);
            foreach (var part in RestartedParts)
            {
                Restarted(bedId, part, count: 0);
            }
        }
    }

    public void Analysed(TimeSpan lag, long samples)
    {
        _lag.Record(lag.TotalSeconds);
        _samples.Add(samples);
    }

    public void Stored(TimeSpan delay, long beats)
    {
        _journalDelay.Record(delay.TotalSeconds);
        _beats.Add(beats);
    }

    public void Dropped(string bedId, long samples) => _dropped.Add(samples, new KeyValuePair<string, object?>("bed", bedId));

    public void Restarted(string bedId, string part, int count = 1) => _restarts.Add(count, new("bed", bedId), new("part", part));

    public void AlarmRaised(AlarmKind kind, int count = 1) =>
        _alarms.Add(count, new("kind", kind.Name()), new("priority", kind.Priority().Name()));

    public void Dispose() => _meter.Dispose();
}
