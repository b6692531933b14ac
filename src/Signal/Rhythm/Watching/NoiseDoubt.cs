using static StreamEcg.Signal.Rhythm.Tuning.TechnicalTuning;

namespace StreamEcg.Signal.Rhythm.Watching;

/// <summary>
/// The doubt that an unreadable signal leaves behind. Rhythmic artifact passes for beats, and a lull in it for asystole,
/// so a heart rate alone does not end the doubt: a lead must look clean again.
/// </summary>
internal sealed class NoiseDoubt(RhythmView view)
{
    private long _lastNoisy;
    private int _cleanWindows;

    public bool IsStanding { get; private set; }

    /// <summary>To be called with each waveform verdict.</summary>
    public void Update(bool isNoisy)
    {
        if (isNoisy)
        {
            (IsStanding, _lastNoisy, _cleanWindows) = (true, view.Now, 0);
        }
        else if (IsStanding)
        {
            _cleanWindows = view.Waveform.Judge.ShowsCleanBeats(view.Now) ? _cleanWindows + 1 : 0;
            IsStanding = _cleanWindows < WaveformWatch.WindowsIn(CleanSeconds)
                && view.SecondsSince(_lastNoisy) < LongestDoubtSeconds;
        }
    }
}
