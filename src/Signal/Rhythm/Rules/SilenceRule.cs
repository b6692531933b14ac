using StreamEcg.Signal.Rhythm.Watching;
using static StreamEcg.Signal.Rhythm.Tuning.BeatTuning;
using static StreamEcg.Signal.Rhythm.Tuning.SilenceTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>
/// Asystole and pause: no beat for the limit's time on a signal that would have shown one, and no fibrillation.
/// </summary>
internal sealed class SilenceRule(AlarmLimit limit, RhythmView view, VfRule fibrillation) : AlarmRule(limit.Kind, view)
{
    private long _silentSamples;

    public override bool IsUrgent => true;

    // A lone escape beat does not end the alarm.
    protected override double ReleaseSeconds => View[limit] + DetectionDelaySeconds;

    protected override bool CanTell => (View.HeartRateBpm > 0 && !View.IsRelearning) || View.IsFibrillating;

    // One beat that fell into an outage would make a pause, but no heart beats only while the link is down.
    private long SilentSince => Kind == AlarmKind.Asystole ? View.SilentSince : View.UnbrokenSince(View.SilentSince);

    protected override Finding? Find()
    {
        var seconds = View[limit];
        if (View.AreAllLeadsOff || fibrillation.IsStanding)
        {
            return null;
        }

        if (View.Quiet.HasBeenSilentFor(seconds, SilentSince)
            && (IsMet || !HasDrifted(SilentSince, View.Now) || View.Quiet.HasBeenSilentFor(RecoverySeconds, SilentSince)))
        {
            _silentSamples = View.WatchedSince(SilentSince);
            return Since(SilentSince);
        }

        // The beat that ends a silence may have been in the signal before the silence could be called.
        if (View.Beats.Count > 0 && View.Beats[0] is { IsIntervalClear: true } last
            && last.Interval >= View.Rate.SamplesIn(seconds)
            && View.SecondsSince(last.Sample) <= DetectionDelaySeconds
            && (last.Interval >= View.Rate.SamplesIn(RecoverySeconds)
                || !HasDrifted(last.Sample - last.Interval, last.Sample - View.Rate.SamplesIn(QrsMarginSeconds))))
        {
            _silentSamples = last.Interval;
            return new Finding(last.Sample - last.Interval, last.Sample);
        }

        return null;
    }

    protected override Dictionary<string, double> Evidence() => new() { ["no_beat_s"] = View.Rate.ToSeconds(_silentSamples) };

    private bool HasDrifted(long lastBeat, long until)
    {
        foreach (var lead in View.Leads)
        {
            if (!lead.IsOff && !lead.HasDrifted(lastBeat + View.Rate.SamplesIn(QrsMarginSeconds), until))
            {
                return false;
            }
        }

        return true;
    }
}
