using StreamEcg.Signal.Rhythm.Watching;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>
/// Asystole and pause: no beat for the limit's time on a signal that would have shown one, and no fibrillation.
/// </summary>
internal sealed class SilenceRule(AlarmLimit limit, RhythmView view, VfRule fibrillation) : AlarmRule(limit.Kind, view)
{
    // An overloaded amplifier shows nothing for several seconds. The alarm waits that out, as far as its 10 s allow.
    private const double RecoverySeconds = 8;

    // The level is read this far from a beat, so that its QRS does not count.
    private const double QrsMarginSeconds = 0.3;

    private long _silentSamples;

    public override bool IsUrgent => true;

    // A lone escape beat does not end the alarm.
    protected override double ReleaseSeconds => View[limit] + RhythmView.DetectionDelaySeconds;

    protected override Finding? Find()
    {
        var seconds = View[limit];
        if (View.AreAllLeadsOff || fibrillation.IsStanding)
        {
            return null;
        }

        if (View.Quiet.HasBeenSilentFor(seconds)
            && (IsMet || !HasDrifted(View.SilentSince, View.Now) || View.Quiet.HasBeenSilentFor(RecoverySeconds)))
        {
            _silentSamples = View.Now - View.SilentSince;
            return Since(View.SilentSince);
        }

        // The beat that ends a silence may have been in the signal before the silence could be called.
        if (View.Beats.Count > 0 && View.Beats[0] is { IsIntervalClear: true } last
            && last.Interval >= View.Rate.SamplesIn(seconds)
            && View.SecondsSince(last.Sample) <= RhythmView.DetectionDelaySeconds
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
