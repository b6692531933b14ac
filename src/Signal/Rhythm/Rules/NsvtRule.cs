using StreamEcg.Signal.Rhythm.Watching;
using static StreamEcg.Signal.Rhythm.Tuning.EctopyTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>A run of ventricular beats that has ended without raising the VT alarm.</summary>
internal sealed class NsvtRule(RhythmView view, VtRule tachycardia) : AlarmRule(AlarmKind.Nsvt, view)
{
    private VentricularRun? _open;
    private VentricularRun _run;
    private bool _isNew;

    protected override double ReleaseSeconds => NsvtReleaseSeconds;

    public override void OnFinished(Beat beat, int age)
    {
        var beats = _open is { } open ? open.Beats + 1 : (int)View[AlarmLimit.NsvtBeats];
        var run = View.HeartRateBpm is not null ? VentricularRun.EndingAt(View, age, beats) : null;
        run = run is { } found && IsVentricular(found) ? run : null;
        if (run is null && _open is { } ended && !tachycardia.IsStanding && View.HeartRateBpm is not null
            && !ended.IsRefuted(View))
        {
            (_run, _isNew) = (ended, true);
        }

        _open = run;
    }

    // Beats whose shape keeps changing are hard to class, so the waveform may speak for a few of them.
    private bool IsVentricular(VentricularRun run) => run.VentricularBeats == run.Beats
        || (run.VentricularBeats + run.DoubtfulBeats == run.Beats && 2 * run.VentricularBeats > run.Beats
            && run.Look(View).Odds.Ventricular > 0);

    protected override Finding? Find()
    {
        var finding = _isNew ? new Finding(_run.First, _run.Last) : (Finding?)null;
        _isNew = false;
        return finding;
    }

    protected override Dictionary<string, double> Evidence() => _run.Evidence(View);
}
