using StreamEcg.Signal.Traces;
using StreamEcg.Signal.Wavelets;

namespace StreamEcg.Signal.Papers.Ghasemi;

/// <summary>
/// One beat of one lead after the paper's section 2.2: averaged over a window that grows with the distance from the nearest
/// R wave, less the mean of two seconds. It lies on a fixed grid, so the later steps are the same at every sample rate.
/// </summary>
internal sealed class DenoisedBeat
{
    public const double StepSeconds = 0.004;

    /// <summary>The grid reaches from 0.24 s before the R wave to 0.86 s after it.</summary>
    public const int RPoint = 60;
    public const int Points = 276;

    // Equation 3. It counts samples, and the paper's records have one each millisecond.
    private const double PaperSampleSeconds = 0.001;
    private const double WidestWindowScales = 1.3;
    private const double Growth = 0.02;
    private const double BaselineSeconds = 2;

    private readonly SampleRate _rate;
    private readonly double? _givenScaleSeconds;
    private readonly float[] _window;
    private readonly HaarSums _sums;
    private readonly int _samplesBefore;

    public DenoisedBeat(SampleRate rate, double? dominantScaleMs)
    {
        (_rate, _givenScaleSeconds) = (rate, DominantScale.GivenSeconds(dominantScaleMs));
        _samplesBefore = rate.SamplesIn((RPoint * StepSeconds) + (BaselineSeconds / 2));
        _window = new float[rate.SamplesIn((Points * StepSeconds) + BaselineSeconds)];
        _sums = new HaarSums(_window.Length);
    }

    public float[] Values { get; } = new float[Points];

    /// <summary>What the averaging took away at each point.</summary>
    public float[] Noise { get; } = new float[Points];

    public double DominantScaleSeconds { get; private set; }

    public static int PointAfterR(double seconds) => RPoint + (int)(seconds / StepSeconds);

    public static double SecondsAfterR(double point) => (point - RPoint) * StepSeconds;

    public void Load(Trace trace, long rSample, double nextRSeconds)
    {
        trace.CopyTo(rSample - _samplesBefore, _window);
        _sums.Load(_window);
        DominantScaleSeconds = _givenScaleSeconds ?? DominantScale.Of(_sums, _samplesBefore, _rate);
        var scale = DominantScaleSeconds / PaperSampleSeconds;
        for (var point = 0; point < Points; point++)
        {
            var seconds = SecondsAfterR(point);
            var distance = Math.Min(Math.Abs(seconds), Math.Abs(nextRSeconds - seconds)) / PaperSampleSeconds;
            var width = 1 + (((WidestWindowScales * scale) - 1) * (1 - Math.Exp(-Growth * distance * distance / scale)));
            var smooth = Mean(seconds, Math.Max(width * PaperSampleSeconds, StepSeconds));
            Values[point] = (float)(smooth - Mean(seconds, BaselineSeconds));
            Noise[point] = (float)(Mean(seconds, StepSeconds) - smooth);
        }
    }

    // A window of at least one sample interpolates between samples.
    private double Mean(double seconds, double widthSeconds) =>
        _sums.Mean(_samplesBefore + (seconds * _rate.Hertz), Math.Max(1, widthSeconds * _rate.Hertz));
}
