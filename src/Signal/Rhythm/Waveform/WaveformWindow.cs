using System.Numerics.Tensors;
using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Shapes;

namespace StreamEcg.Signal.Rhythm.Waveform;

/// <summary>What the waveform network is shown: two seconds of one lead's monitor trace, without level or scale.</summary>
internal static class WaveformWindow
{
    public const int Points = 256;
    public const double Seconds = Points * BeatResampler.StepSeconds;

    // Our choice: a pacing pulse and the tall part of what follows it, from the peak.
    private const double BeforePeakSeconds = 0.06;
    private const double AfterPeakSeconds = 0.1;

    /// <summary>Draws a straight line through a paced beat, whose peak lies so long after the window's start.</summary>
    public static void Bridge(Span<float> points, double peakSeconds)
    {
        var first = (int)((peakSeconds - BeforePeakSeconds) * BeatResampler.Hertz);
        var last = (int)((peakSeconds + AfterPeakSeconds) * BeatResampler.Hertz);
        for (var i = Math.Max(0, first); i <= Math.Min(last, Points - 1); i++)
        {
            var (from, to) = (points[first >= 0 ? first : last], points[last < Points ? last : first]);
            points[i] = float.Lerp(from, to, (float)(i - first) / (last - first));
        }
    }

    /// <summary>Gives the points a mean of 0 and a root mean square of 1, unless they are constant.</summary>
    public static void Standardize(Span<float> points)
    {
        TensorPrimitives.Subtract(points, VectorMath.Sum(points) / points.Length, points);
        var rms = MathF.Sqrt(VectorMath.Dot(points, points) / points.Length);
        if (float.IsNormal(rms))
        {
            TensorPrimitives.Divide(points, rms, points);
        }
    }
}
