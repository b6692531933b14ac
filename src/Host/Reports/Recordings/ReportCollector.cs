using System.Runtime.InteropServices;
using StreamEcg.Domain.Measurements;
using StreamEcg.Signal;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Host.Reports.Recordings;

/// <summary>A stretch of signal with its beats.</summary>
internal sealed record ReportStrip(long FirstSample, float[][] Leads, IReadOnlyList<Beat> Beats);

/// <summary>The beats of one shape and class.</summary>
internal sealed class ShapeGroup(BeatClass beatClass, BeatAverage average)
{
    public BeatClass Class => beatClass;

    public BeatAverage Average => average;

    public long BeatCount { get; set; }
}

/// <summary>Keeps what a report shows while a recording streams past, in memory that does not grow with its length.</summary>
internal sealed class ReportCollector(SignalFormat format, long? lengthSamples)
{
    // Enough to judge whether an alarm is real, and few enough that a day's report opens at once.
    public const int StripsPerKind = 5;

    // A customary rhythm strip, mostly before the announcement.
    private const double StripSeconds = 10;
    private const double AfterAlarmSeconds = 2;

    // A strip waits for the labels of its last beats, and the signal is kept until then.
    private const double LabelsAfterSeconds = BeatQueue.LearningSeconds + 1;
    private const double KeptSeconds = StripSeconds + LabelsAfterSeconds + 1;

    private const int TrendPoints = 300;
    private const double ShortestTrendSeconds = 4;
    private const int MostShapes = 64;

    private readonly RecentTraces _traces = new(format, KeptSeconds);
    private readonly List<Beat> _recentBeats = [];
    private readonly List<Beat> _trendBeats = [];
    private readonly Dictionary<(int?, BeatClass), ShapeGroup> _shapes = [];
    private readonly Dictionary<AlarmKind, int> _stripCounts = [];
    private readonly Queue<ConditionBegan> _waiting = [];

    public List<MinuteSummary> Trend { get; } = [];

    public List<(ConditionBegan Alarm, ReportStrip Strip)> AlarmStrips { get; } = [];

    public ReportStrip? OpeningStrip { get; private set; }

    public IEnumerable<ShapeGroup> Shapes =>
        _shapes.Values.Where(shape => shape.Average.BeatCount > 0).OrderByDescending(shape => shape.BeatCount);

    /// <summary>The stretch that a trend point covers. Without a known length it grows with the position.</summary>
    public double TrendStepSamples(long position) =>
        Math.Max(format.Rate.SamplesIn(ShortestTrendSeconds), (double)(lengthSamples ?? position) / TrendPoints);

    public void Add(AnalysisOutput output)
    {
        _traces.Append(output);
        _recentBeats.RemoveAll(beat => beat.Sample < _traces.FirstSample);
        foreach (var beat in output.Beats)
        {
            AddToTrend(beat);
            AddToShape(beat);
            _recentBeats.Add(beat);
        }

        foreach (var alarm in output.AlarmChanges.OfType<ConditionBegan>())
        {
            if (CollectionsMarshal.GetValueRefOrAddDefault(_stripCounts, alarm.Kind, out _)++ < StripsPerKind)
            {
                _waiting.Enqueue(alarm);
            }
        }

        var hasEnded = output.Element is EndOfSignal;
        CutStrips(output.EndSample, hasEnded ? long.MaxValue : output.EndSample - format.Rate.SamplesIn(LabelsAfterSeconds));
        if (hasEnded)
        {
            CloseTrendPoint();
        }
    }

    private void AddToTrend(Beat beat)
    {
        if (_trendBeats is [var first, ..] && beat.Sample - first.Sample >= TrendStepSamples(beat.Sample))
        {
            CloseTrendPoint();
        }

        _trendBeats.Add(beat);
    }

    private void CloseTrendPoint()
    {
        if (_trendBeats.Count > 0)
        {
            Trend.Add(MinuteSummary.Of(_trendBeats));
            _trendBeats.Clear();
        }
    }

    private void AddToShape(Beat beat)
    {
        if (!_shapes.TryGetValue((beat.ShapeId, beat.Class), out var shape))
        {
            if (_shapes.Count == MostShapes)
            {
                _shapes.Remove(_shapes.MinBy(entry => entry.Value.BeatCount).Key);
            }

            _shapes[(beat.ShapeId, beat.Class)] = shape = new ShapeGroup(beat.Class, new BeatAverage(format));
        }

        shape.BeatCount++;
        shape.Average.Add(beat, _traces.FirstSample, _traces.Of);
    }

    private void CutStrips(long signalEnd, long labelledUntil)
    {
        var (length, after) = (format.Rate.SamplesIn(StripSeconds), format.Rate.SamplesIn(AfterAlarmSeconds));
        if (OpeningStrip is null && labelledUntil >= length && signalEnd > 0)
        {
            OpeningStrip = Cut(Math.Min(length, signalEnd), length);
        }

        while (_waiting.TryPeek(out var alarm) && labelledUntil >= alarm.RaisedSample + after)
        {
            AlarmStrips.Add((_waiting.Dequeue(), Cut(Math.Min(alarm.RaisedSample + after, signalEnd), length)));
        }
    }

    private ReportStrip Cut(long end, int length)
    {
        var first = Math.Max(_traces.FirstSample, end - length);
        float[] SamplesOf(int lead) => _traces.Of(lead).Slice((int)(first - _traces.FirstSample), (int)(end - first)).ToArray();
        return new ReportStrip(
            first,
            [.. Enumerable.Range(0, format.Leads.Count).Select(SamplesOf)],
            _recentBeats.FindAll(beat => beat.Sample >= first && beat.Sample < end));
    }
}
