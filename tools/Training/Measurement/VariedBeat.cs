using StreamEcg.Signal.Measurement;
using StreamEcg.Signal.Numerics;

namespace StreamEcg.Training.Measurement;

internal enum WaveMark
{
    Onset,
    Offset,
    TEnd,
}

/// <summary>
/// Shows a marked beat as another patient and recorder might: along another axis, stretched, blurred, noisy and off centre.
/// The chances and ranges are guesses at what occurs; only whether each kind of change helps was cross-validated.
/// </summary>
internal sealed class VariedBeat(WaveView view)
{
    // Before a narrower complex, a spike could not be told from a Q wave.
    private const double LeastPacedSeconds = 0.125;

    private double _centre;
    private double _offset;
    private double _qrsStretch;
    private double _tStretch;
    private MarkedBeat? _beat;
    private bool _hasSmearedSpike;

    public float[] Window { get; } = new float[WaveView.Points];

    public int SeenPoints { get; private set; }

    /// <summary>Where a mark of the latest beat has come to lie in the window; null if it has none.</summary>
    public double? PointOf(WaveMark mark) =>
        (mark == WaveMark.Onset ? _beat?.Onset : mark == WaveMark.Offset ? _beat?.Offset : _beat?.TEnd) is { } seconds
            ? PointAt(seconds)
            : null;

    /// <summary>A smeared spike looks like a small R wave, and the network must not learn to leave those out.</summary>
    public bool Teaches(WaveMark mark) => !(_hasSmearedSpike && mark == WaveMark.Onset);

    public void Draw(MarkedBeat beat, Random random)
    {
        var isMixed = beat.OtherLeads.Count > 0 && random.Chance(0.5);
        _beat = beat = isMixed ? beat.MixedWith(random.OneOf(beat.OtherLeads), random.Between(-0.8, 0.8)) : beat;
        var isWide = beat.Offset - beat.Onset > LeastPacedSeconds;
        _hasSmearedSpike = isWide && random.Chance(0.2);
        var spikeSeconds = beat.Onset - random.Between(0, 0.02);

        // The peak that the analysis gives may be a smeared spike, or another lead's.
        _centre = _hasSmearedSpike && random.Chance(0.6) ? spikeSeconds
            : random.Chance(0.6) ? random.Between(-0.006, 0.006)
            : double.Lerp(beat.Onset, beat.Offset, random.Between(0.12, 0.85));
        Stretch(beat, random);

        // The next beat may come early, or the recording end.
        var seenUntil = random.Chance(0.2)
            ? Math.Min(beat.SeenUntil, (beat.TEnd ?? beat.Offset) + random.Between(-0.08, 0.2))
            : beat.SeenUntil;
        SeenPoints = (int)Math.Min(PointAt(Math.Max(seenUntil, _offset + 0.03)), WaveView.Points);

        var spoiler = new WindowSpoiler(Window, view.StepSeconds, random);

        // Both would move the end of a wave as slow as the T wave.
        if (view == WaveView.Qrs)
        {
            spoiler.Reshape(PointAt(beat.Onset));
            spoiler.HighPass();
        }

        var height = Lanes.Swing(Window.AsSpan(view.Core));
        spoiler.AddNoise(height);
        if (_hasSmearedSpike)
        {
            spoiler.AddSmearedSpike(height, PointAt(spikeSeconds));
        }
        else if (isWide && random.Chance(0.12))
        {
            spoiler.AddSharpSpike(height, PointAt(beat.Onset));
        }
    }

    private double PointAt(double seconds)
    {
        var stretched = ((Math.Min(seconds, _offset) - _centre) * _qrsStretch) + (Math.Max(0, seconds - _offset) * _tStretch);
        return view.PeakPoint + (stretched / view.StepSeconds);
    }

    /// <summary>Fills the window, with the complex and what follows it each at its own speed and size.</summary>
    private void Stretch(MarkedBeat beat, Random random)
    {
        _offset = Math.Max(beat.Offset, _centre);
        _qrsStretch = beat.IsSynthetic ? 1 : random.Chance(0.12) ? random.Factor(1.2, 1.7) : random.Factor(0.82, 1.22);
        _tStretch = beat.IsSynthetic ? 1 : random.Chance(0.15) ? random.Factor(1.2, 1.8) : random.Factor(0.75, 1.25);
        var blurSeconds = random.Chance(0.25) ? Math.Max(view.StepSeconds, random.Between(0.004, 0.014)) : view.StepSeconds;
        var offsetPoint = PointAt(_offset);
        var (tGain, junction) = ((float)random.Factor(0.55, 1.7), beat.At(_offset, blurSeconds));
        for (var point = 0; point < WaveView.Points; point++)
        {
            var stretch = point < offsetPoint ? _qrsStretch : _tStretch;
            var level = beat.At(_offset + ((point - offsetPoint) * view.StepSeconds / stretch), blurSeconds / stretch) - junction;
            Window[point] = point < offsetPoint ? level : level * tGain;
        }
    }
}
