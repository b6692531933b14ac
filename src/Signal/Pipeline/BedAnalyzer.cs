using StreamEcg.Signal.Detection;
using StreamEcg.Signal.Fusion;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Rhythm.Rules;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Pipeline;

/// <summary>
/// The steps that need all leads: fusion, measurement, classes and rhythm. They run on a fixed grid of ticks and see
/// the signal only up to the tick, so how the input was cut cannot change a result.
/// </summary>
internal sealed class BedAnalyzer
{
    private readonly BedSignal _signal;
    private readonly BeatFuser _fuser;
    private readonly BeatQueue _beats;
    private readonly RhythmMonitor _rhythm;
    private readonly Queue<QrsDetection>[] _waitingDetections;
    private readonly Queue<long>[] _waitingSpikes;
    private readonly List<BeatDraft> _fused = [];
    private readonly int _tickSamples;

    public BedAnalyzer(AnalysisSettings settings)
    {
        _signal = new BedSignal(settings.Format);
        _fuser = new BeatFuser(_signal);
        _beats = new BeatQueue(_signal, settings.Methods);
        _rhythm = new RhythmMonitor(_signal, settings.Limits, settings.WaveformNetwork);
        _waitingDetections = [.. _signal.Leads.Select(_ => new Queue<QrsDetection>())];
        _waitingSpikes = [.. _signal.Leads.Select(_ => new Queue<long>())];
        _tickSamples = _signal.Rate.SamplesIn(BedSignal.TickSeconds);
    }

    /// <summary>Takes what every lead's branch made of the same element.</summary>
    public AnalysisOutput Process(IReadOnlyList<LeadOutput> leads)
    {
        var firstSample = _signal.Now;
        var news = new News([], [], []);
        Hold(leads);
        for (var done = 0; done < leads[0].Raw.Length;)
        {
            var count = Math.Min(leads[0].Raw.Length - done, _tickSamples - (int)(_signal.Now % _tickSamples));
            for (var lead = 0; lead < leads.Count; lead++)
            {
                var (output, part) = (leads[lead], done..(done + count));
                _signal.Leads[lead].Append(output.Raw.Span[part], output.Clean.Span[part], output.Monitor.Span[part]);
            }

            done += count;
            if (_signal.Now % _tickSamples == 0)
            {
                Tick(hasEnded: false, news);
            }
        }

        Obey(leads[0].Element, news);
        return new AnalysisOutput(
            leads[0].Element, firstSample, leads, news.Peaks, news.Beats, news.Alarms, _rhythm.HeartRateBpm);
    }

    private void Hold(IReadOnlyList<LeadOutput> leads)
    {
        for (var lead = 0; lead < leads.Count; lead++)
        {
            for (var i = 0; i < leads[lead].Detections.Count; i++)
            {
                _waitingDetections[lead].Enqueue(leads[lead].Detections[i]);
            }

            for (var i = 0; i < leads[lead].Spikes.Count; i++)
            {
                _waitingSpikes[lead].Enqueue(leads[lead].Spikes[i]);
            }
        }
    }

    private void Obey(SignalElement element, News news)
    {
        switch (element)
        {
            case EndOfSignal when _signal.Now > 0:
                Tick(hasEnded: true, news);
                break;
            case Relearn:
                _fuser.Relearn();
                _beats.Relearn();
                _rhythm.Relearn();
                break;
            case UseLimits change:
                _rhythm.Limits = change.Limits;
                break;
        }
    }

    private void Tick(bool hasEnded, News news)
    {
        var now = _signal.Now;
        for (var lead = 0; lead < _signal.Leads.Length; lead++)
        {
            while (_waitingSpikes[lead].TryPeek(out var spike) && spike < now)
            {
                _signal.Leads[lead].Spikes.Add(_waitingSpikes[lead].Dequeue());
            }

            while (_waitingDetections[lead].TryPeek(out var detection) && (hasEnded || detection.KnownAt <= now))
            {
                _fuser.Add(lead, _waitingDetections[lead].Dequeue());
                _rhythm.OnLeadDetection(lead, detection);
            }
        }

        _fuser.Advance(hasEnded, _fused);
        foreach (var draft in _fused)
        {
            _beats.Add(draft);
            _rhythm.OnDetected(draft);
            news.Peaks.Add(draft.Sample);
        }

        _fused.Clear();
        while (_beats.TryFinishNext(hasEnded) is { } beat)
        {
            _rhythm.OnFinished(beat);
            news.Beats.Add(beat);
        }

        _rhythm.Tick(hasEnded, news.Alarms);
    }

    private readonly record struct News(List<long> Peaks, List<Beat> Beats, List<AlarmChange> Alarms);
}
