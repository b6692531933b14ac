using System.Numerics.Tensors;
using StreamEcg.Signal.Traces;
using StreamEcg.Signal.Wavelets;

namespace StreamEcg.Signal.LatePotentials;

/// <summary>
/// The energy of about 75 to 135 Hz at each moment, from a cosine and a sine under a Hann window. The pair gives the envelope,
/// so the result does not hang on a burst's phase. A steady sine at the centre frequency gives its amplitude squared.
/// </summary>
internal sealed class HighFrequencyBand
{
    private const double CentreHz = 105;

    // Short enough that the R wave's own energy has died away where late potentials begin.
    private const double WindowSeconds = 0.032;

    private readonly float[] _cosine;
    private readonly float[] _sine;

    public HighFrequencyBand(SampleRate rate)
    {
        Reach = rate.SamplesIn(WindowSeconds / 2);
        var times = Enumerable.Range(-Reach, (2 * Reach) + 1).Select(sample => rate.ToSeconds(sample)).ToArray();
        _cosine = Weights(times, Math.Cos, _ => 1);
        _sine = Weights(times, Math.Sin, time => time);
    }

    /// <summary>How many samples an energy needs on either side.</summary>
    public int Reach { get; }

    public void Measure(Trace trace, long from, Span<float> energies)
    {
        Span<float> samples = stackalloc float[energies.Length + (2 * Reach)], quadrature = stackalloc float[energies.Length];
        trace.CopyTo(from - Reach, samples);
        Kernel.Slide(_cosine, 1, samples, energies);
        Kernel.Slide(_sine, 1, samples, quadrature);
        TensorPrimitives.Multiply(energies, energies, energies);
        TensorPrimitives.FusedMultiplyAdd(quadrature, quadrature, energies, energies);
    }

    // Blind to a trend, a level or a slope, so that the tall slow waves do not leak in.
    private static float[] Weights(double[] times, Func<double, double> wave, Func<double, double> trend)
    {
        static double Window(double time) =>
            Math.Abs(time) < WindowSeconds / 2 ? 1 + Math.Cos(Math.Tau * time / WindowSeconds) : 0;
        double Wave(double time) => wave(Math.Tau * CentreHz * time);
        var leak = times.Sum(time => Window(time) * Wave(time) * trend(time))
            / times.Sum(time => Window(time) * trend(time) * trend(time));
        double Weight(double time) => Window(time) * (Wave(time) - (leak * trend(time)));
        var gain = times.Sum(time => Weight(time) * Wave(time));
        return [.. times.Select(time => (float)(Weight(time) / gain))];
    }
}
