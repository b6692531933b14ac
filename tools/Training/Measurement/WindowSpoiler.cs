using MathNet.Numerics.Distributions;

namespace StreamEcg.Training.Measurement;

/// <summary>Changes a beat's window in ways that leave its marks in place. Heights are those of the QRS complex.</summary>
internal readonly struct WindowSpoiler(float[] window, double stepSeconds, Random random)
{
    // The time constant of the slow return that follows a spike.
    private const double SpikeTailSeconds = 0.048;

    // Drawing every noise sample anew would cost as much as the network.
    private static readonly float[] Noise = [.. Normal.Samples(new Random(1), 0, 1).Take(1 << 16).Select(value => (float)value)];

    /// <summary>Half of the time, makes some waves larger and others smaller against the level at the onset.</summary>
    public void Reshape(double onsetPoint)
    {
        if (random.Chance(0.5))
        {
            var level = window[Math.Clamp((int)onsetPoint, 0, window.Length - 1)];
            var (phase, phaseStep) = (random.Between(0, Math.Tau), Math.Tau * random.Between(3, 10) * stepSeconds);
            var depth = (float)random.Between(0, 0.5);
            for (var point = 0; point < window.Length; point++)
            {
                window[point] = (window[point] - level) * (1 + (depth * MathF.Sin((float)(phase + (point * phaseStep)))));
            }
        }
    }

    /// <summary>Sometimes applies a monitor's filter of up to 1 Hz, which shifts the ST segment.</summary>
    public void HighPass()
    {
        if (random.Chance(0.3))
        {
            var (gain, slow) = ((float)(Math.Tau * random.Factor(0.1, 1) * stepSeconds), window[0]);
            for (var point = 0; point < window.Length; point++)
            {
                slow += gain * (window[point] - slow);
                window[point] -= slow;
            }
        }
    }

    public void AddNoise(float height)
    {
        var hiss = random.Chance(0.5) ? height * random.Factor(0.002, 0.035) : 0;
        var rumble = random.Chance(0.3) ? height * random.Factor(0.001, 0.012) : 0;
        var drift = random.Chance(0.5) ? height * random.Between(-0.3, 0.3) * stepSeconds : 0;
        var (memory, slow, first) = (random.Between(0.6, 0.95), 0.0, random.Next(Noise.Length - (2 * window.Length)));
        for (var point = 0; point < window.Length; point++)
        {
            slow = (memory * slow) + Noise[first + window.Length + point];
            window[point] += (float)((hiss * Noise[first + point]) + (rumble * slow) + (drift * point));
        }

        // Mains that the conditioner has not yet learned.
        var hum = random.Chance(0.2) ? height * random.Factor(0.002, 0.03) : 0;
        var (phase, phaseStep) = (random.Between(0, Math.Tau), Math.Tau * (random.Chance(0.5) ? 50 : 60) * stepSeconds);
        for (var point = 0; hum > 0 && point < window.Length; point++)
        {
            window[point] += (float)(hum * Math.Sin(phase + (point * phaseStep)));
        }
    }

    /// <summary>A pacing spike that the conditioner missed.</summary>
    public void AddSharpSpike(float height, double onsetPoint)
    {
        var size = height * random.Sign() * random.Factor(0.05, 1);
        var halfWidth = Math.Max(1, random.Between(0.002, 0.012) / stepSeconds);
        var top = onsetPoint - halfWidth - (random.Between(-0.004, 0.025) / stepSeconds);
        for (var point = 0; point < window.Length; point++)
        {
            window[point] += (float)(size * Math.Max(0, 1 - (Math.Abs(point - top) / halfWidth)));
        }
    }

    /// <summary>A spike as a tape leaves it: like a narrow complex, after which the real one could pass for a T wave.</summary>
    public void AddSmearedSpike(float height, double topPoint)
    {
        var size = height * random.Sign() * random.Factor(0.3, 2.5);
        var (rise, fall, tail) = (random.Between(0.004, 0.012), random.Between(0.004, 0.014), random.Between(-0.15, 0.3));
        for (var point = 0; point < window.Length; point++)
        {
            var seconds = (point - topPoint) * stepSeconds;
            window[point] += (float)(size * (seconds < 0
                ? Math.Exp(seconds / rise)
                : double.Lerp(Math.Exp(-seconds / fall), Math.Exp(-seconds / SpikeTailSeconds), tail)));
        }
    }
}
