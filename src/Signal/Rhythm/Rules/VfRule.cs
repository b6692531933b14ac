using StreamEcg.Signal.Learning;
using StreamEcg.Signal.Rhythm.Watching;
using StreamEcg.Signal.Rhythm.Waveform;
using static StreamEcg.Signal.Rhythm.Tuning.WaveformTuning;

namespace StreamEcg.Signal.Rhythm.Rules;

/// <summary>Ventricular fibrillation or flutter, from the waveform. One whose complexes can be counted is left to VT.</summary>
internal sealed class VfRule(RhythmView view, VtRule tachycardia) : AlarmRule(AlarmKind.Vf, view)
{
    private WaveformOdds _odds;

    protected override double ReleaseSeconds => VfReleaseSeconds;

    protected override bool CanTell => View.Waveform.IsReadable;

    // The mean over the windows must rise again from those of the break.
    protected override double FindingSeconds => WaveformWindow.Seconds;

    protected override Finding? Find()
    {
        var windows = WaveformWatch.WindowsIn(View[AlarmLimit.VfSeconds]);
        _odds = View.Waveform.Mean(windows);
        var onset = View.Waveform.StartOf(windows);
        var looksLikeIt = _odds.Fibrillation > (IsStanding ? VfKeepingOdds : VfRaisingOdds);
        return looksLikeIt && !(View.Waveform.IsCountable(windows) && HasAnotherName(onset)) ? Since(onset) : null;
    }

    protected override Dictionary<string, double> Evidence() => new()
    {
        ["waveform_likelihood_percent"] = Math.Round(100 * Logits.Sigmoid(_odds.Fibrillation)),
        ["amplitude_mv"] = View.Leads
            .Where(lead => !lead.IsOff && lead.Signal.Info.IsCalibrated)
            .Select(lead => lead.Swing(View.Waveform.StartOf(1), View.Now))
            .DefaultIfEmpty(float.NaN)
            .Max(),
    };

    // Without one, as when the VT alarm is switched off, a countable arrest must not go unannounced.
    private bool HasAnotherName(long onset) => tachycardia.IsStanding || OwnRhythm.Explains(View, onset, _odds.Ventricular);
}
