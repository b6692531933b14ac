using StreamEcg.Signal.Detection;
using StreamEcg.Signal.Naming;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Rhythm.Rules;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Pipeline;

/// <summary>Tells the rhythm monitor, tick by tick, what the earlier steps knew by then, and gathers the output.</summary>
internal sealed class RhythmStep : IStep<BeatStretch<Beat>, AnalysisOutput>
{
    private readonly BedSignal _signal;
    private readonly RhythmMonitor _rhythm;
    private readonly RhythmTimeline _timeline;

    public RhythmStep(AnalysisSettings settings)
    {
        _signal = new BedSignal(settings.Format);
        _rhythm = new RhythmMonitor(_signal, settings.Limits, settings.WaveformNetwork);
        _timeline = new RhythmTimeline(settings.Standing);
    }

    public AnalysisOutput Process(BeatStretch<Beat> stretch)
    {
        var (fused, firstSample) = (stretch.Fused, _signal.Now);
        TimedReader<(int Lead, QrsDetection Detection)> heard = new(fused.Detections);
        TimedReader<BeatDraft> detected = new(fused.Beats), shaped = new(stretch.Shaped);
        TimedReader<Beat> finished = new(stretch.Beats);
        var (peaks, beats, alarms) = (new List<long>(), new List<Beat>(), new List<AlarmChange>());
        List<RhythmChange> rhythms = [];
        foreach (var tick in _signal.Play(fused.Leads))
        {
            while (heard.Take(tick) is { Value: var found })
            {
                _rhythm.OnLeadDetection(found.Lead, found.Detection);
            }

            while (detected.Take(tick) is { Value: var draft })
            {
                _rhythm.OnDetected(draft);
                peaks.Add(draft.Sample);
            }

            while (shaped.Take(tick) is { Value: var draft })
            {
                _rhythm.OnShaped(draft);
            }

            while (finished.Take(tick) is { Value: var beat })
            {
                _rhythm.OnFinished(beat);
                beats.Add(beat);
            }

            var noted = alarms.Count;
            _rhythm.Tick(tick.IsLast, alarms);
            while (noted < alarms.Count)
            {
                _timeline.Note(alarms[noted++]);
            }

            _timeline.Tick(null, tick.Now, rhythms);
        }

        if (fused.Element is Relearn)
        {
            _rhythm.Relearn();
        }
        else if (fused.Element is UseLimits change)
        {
            _rhythm.Limits = change.Limits;
        }

        return new AnalysisOutput(fused.Element, firstSample, fused.Leads, peaks, beats, alarms, _rhythm.HeartRateBpm)
        {
            RhythmChanges = rhythms,
            Rhythm = _timeline.Current,
        };
    }
}
