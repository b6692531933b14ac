using MathNet.Numerics.Distributions;
using StreamEcg.Signal.Measurement;
using StreamEcg.Signal.Numerics;

namespace StreamEcg.Training.Measurement;

/// <summary>
/// Shows a marked beat as another patient and recorder might: stretched, rescaled, blurred, noisy and off centre.
/// </summary>
internal sealed class VariedBeat(WaveView view)
{
    // Drawing every noise sample anew would cost as much as the network.
    private static readonly float[] Noise = [.. Normal.Samples(new Random(1), 0, 1).Take(1 << 16).Select(value => (float)value)];

    private double _centre;
    private double _offset;
    private double _qrsStretch;
    private double _tStretch;

    public float[] Window { get; } = new float[WaveView.Points];

    public int SeenPoints { get; private set; }

    /// <summary>Where a time of the latest beat has come to lie in the window.</summary>
    public double PointOf(double seconds)
    {
        var stretched = ((Math.Min(seconds, _offset) - _centre) * _qrsStretch) + (Math.Max(0, seconds - _offset) * _tStretch);
        return view.PeakPoint + (stretched / view.StepSeconds);
    }

    public void Draw(MarkedBeat beat, Random random)
    {
        // With several leads, the peak that the analysis gives may be another lead's.
        _centre =
            random.Chance(0.6) ? random.Between(-0.006, 0.006) : double.Lerp(beat.Onset, beat.Offset, random.Between(0.12, 0.85));
        _offset = Math.Max(beat.Offset, _centre);
        _qrsStretch = beat.IsSynthetic ? 1 : random.Chance(0.12) ? random.Factor(1.2, 1.7) : random.Factor(0.82, 1.22);
        _tStretch = beat.IsSynthetic ? 1 : random.Chance(0.15) ? random.Factor(1.2, 1.8) : random.Factor(0.75, 1.25);
        var blurSeconds = random.Chance(0.25) ? Math.Max(view.StepSeconds, random.Between(0.004, 0.014)) : view.StepSeconds;
        var offsetPoint = PointOf(_offset);
        var (tGain, junction) = ((float)random.Factor(0.55, 1.7), beat.At(_offset, blurSeconds));
        for (var point = 0; point < WaveView.Points; point++)
        {
            var stretch = point < offsetPoint ? _qrsStretch : _tStretch;
            var level = beat.At(_offset + ((point - offsetPoint) * view.StepSeconds / stretch), blurSeconds / stretch) - junction;
            Window[point] = point < offsetPoint ? level : level * tGain;
        }

        // The next beat may come early, or the recording end.
        var seenUntil = random.Chance(0.2)
            ? Math.Min(beat.SeenUntil, (beat.TEnd ?? beat.Offset) + random.Between(-0.08, 0.2))
            : beat.SeenUntil;
        SeenPoints = (int)Math.Min(PointOf(Math.Max(seenUntil, _offset + 0.03)), WaveView.Points);
        var height = Lanes.Swing(Window.AsSpan(view.Core));
        AddNoise(random, height);

        // Before a narrow complex, a smeared spike could not be told from a Q wave.
        if (beat.Offset - beat.Onset > 0.125 && random.Chance(0.12))
        {
            AddSpike(random, height * random.Sign() * random.Factor(0.05, 1), PointOf(beat.Onset));
        }
    }

    private void AddNoise(Random random, float height)
    {
        var hiss = random.Chance(0.5) ? height * random.Factor(0.002, 0.035) : 0;
        var rumble = random.Chance(0.3) ? height * random.Factor(0.001, 0.012) : 0;
        var drift = random.Chance(0.5) ? height * random.Between(-0.3, 0.3) * view.StepSeconds : 0;
        var (memory, slow, first) = (random.Between(0.6, 0.95), 0.0, random.Next(Noise.Length - (2 * WaveView.Points)));
        for (var point = 0; point < WaveView.Points; point++)
        {
            slow = (memory * slow) + Noise[first + WaveView.Points + point];
            Window[point] += (float)((hiss * Noise[first + point]) + (rumble * slow) + (drift * point));
        }

        // Mains that the conditioner has not yet learned.
        var hum = random.Chance(0.2) ? height * random.Factor(0.002, 0.03) : 0;
        var (phase, phaseStep) = (random.Between(0, Math.Tau), Math.Tau * (random.Chance(0.5) ? 50 : 60) * view.StepSeconds);
        for (var point = 0; hum > 0 && point < WaveView.Points; point++)
        {
            Window[point] += (float)(hum * Math.Sin(phase + (point * phaseStep)));
        }
    }

    // A pacing spike that the conditioner missed, perhaps because the recorder had smeared it.
    private void AddSpike(Random random, double height, double onsetPoint)
    {
        var halfWidth = Math.Max(1, random.Between(0.002, 0.012) / view.StepSeconds);
        var top = onsetPoint - halfWidth - (random.Between(-0.004, 0.025) / view.StepSeconds);
        for (var point = 0; point < WaveView.Points; point++)
        {
            Window[point] += (float)(height * Math.Max(0, 1 - (Math.Abs(point - top) / halfWidth)));
        }
    }
}
