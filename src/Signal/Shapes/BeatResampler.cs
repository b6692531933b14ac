using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Shapes;

/// <summary>
/// Reads a trace at one fixed rate and bandwidth, from any position, so that shapes do not depend on the input's rate.
/// </summary>
internal sealed class BeatResampler
{
    /// <summary>The rate of what is read: enough for the band below.</summary>
    public const double Hertz = 125;

    /// <summary>The time between two points.</summary>
    public const double StepSeconds = 1 / Hertz;

    // Keeps the QRS complex, drops mains and much muscle noise, and is within reach of the lowest input rate.
    private const double CutoffHz = 34;
    private const double KernelSeconds = 0.064;

    // Positions are rounded to a quarter of a millisecond or better.
    private const double PhasesPerSecond = 4000;

    private readonly float[] _kernels;
    private readonly int _taps;
    private readonly int _phases;
    private float[] _edge = [];

    public BeatResampler(SampleRate rate)
    {
        SamplesPerStep = rate.Hertz / Hertz;
        _phases = (int)Math.Ceiling(PhasesPerSecond / rate.Hertz);
        _taps = Lanes.Count * (int)Math.Ceiling(KernelSeconds * rate.Hertz / Lanes.Count);
        _kernels = new float[_phases * _taps];
        for (var phase = 0; phase < _phases; phase++)
        {
            var kernel = _kernels.AsSpan(phase * _taps, _taps);
            for (var tap = 0; tap < _taps; tap++)
            {
                kernel[tap] = (float)HannSinc(rate.ToSeconds(tap - TapsBefore - ((double)phase / _phases)));
            }

            var gain = VectorMath.Sum(kernel);
            foreach (ref var weight in kernel)
            {
                weight /= gain;
            }
        }
    }

    /// <summary>Input samples between two points.</summary>
    public double SamplesPerStep { get; }

    private int TapsBefore => (_taps / 2) - 1;

    /// <summary>
    /// Fills <paramref name="points"/>, of which the one at <paramref name="pointsBefore"/> lies at
    /// <paramref name="position"/>.
    /// </summary>
    public void Read(Trace trace, double position, int pointsBefore, Span<float> points)
    {
        var start = position - (pointsBefore * SamplesPerStep);
        var first = (long)Math.Floor(start);
        var samples = Samples(trace, first - TapsBefore, (int)(points.Length * SamplesPerStep) + _taps + 2);
        var (phaseAt, phasesPerStep) = (((start - first) * _phases) + 0.5, SamplesPerStep * _phases);
        var (taps, phases) = (_taps, (uint)_phases);
        ReadOnlySpan<float> kernels = _kernels;
        for (var i = 0; i < points.Length; i++)
        {
            var (sample, phase) = Math.DivRem((uint)double.ConvertToIntegerNative<int>(phaseAt + (i * phasesPerStep)), phases);
            points[i] = VectorMath.DotOfWholeVectors(samples.Slice((int)sample, taps), kernels.Slice((int)phase * taps, taps));
        }
    }

    private static double HannSinc(double seconds)
    {
        var window = Math.Abs(seconds) < KernelSeconds / 2 ? 1 + Math.Cos(2 * Math.PI * seconds / KernelSeconds) : 0;
        return window * MathNet.Numerics.Trig.Sinc(2 * CutoffHz * seconds);
    }

    private ReadOnlySpan<float> Samples(Trace trace, long from, int count)
    {
        if (from >= trace.Start && from + count <= trace.End)
        {
            return trace.Between(from, from + count);
        }

        if (_edge.Length < count)
        {
            _edge = new float[count];
        }

        trace.CopyTo(from, _edge.AsSpan(0, count));
        return _edge;
    }
}
