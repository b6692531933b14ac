using System.Runtime.Intrinsics;
using StreamEcg.Signal.Detection;

namespace StreamEcg.Signal.Atrium;

/// <summary>How the wave network sees a lead: in frames of 32 ms, against the size of the patient's own complexes.</summary>
internal static class WaveFrames
{
    public const double PointHertz = WorkingRateResampler.Hertz;
    public const int Points = 4;
    public const double Hertz = PointHertz / Points;

    /// <summary>A level and a slope for each point.</summary>
    public const int Channels = 2 * Points;

    // These bring a usual P wave to about a half. The root then keeps a QRS complex within a few times that.
    private const float LevelGain = 4;
    private const float SlopeGain = 25;

    /// <summary>The time of a frame's middle.</summary>
    public static double SecondsAt(double frame) => ((frame * Points) + ((Points - 1) / 2.0)) / PointHertz;

    public static double FrameAt(double seconds) => ((seconds * PointHertz) - ((Points - 1) / 2.0)) / Points;

    /// <param name="points">The point before the frame, and then its own.</param>
    /// <param name="gain">One over the swing of a usual complex.</param>
    /// <param name="channels">Receives the frame.</param>
    public static void Encode(ReadOnlySpan<float> points, float gain, Span<float> channels)
    {
        Vector128<float> before = Vector128.Create(points), own = Vector128.Create(points[1..]);
        var values = Vector256.Create(own * LevelGain, (own - before) * SlopeGain) * gain;
        (values / Vector256.Sqrt(Vector256<float>.One + Vector256.Abs(values))).CopyTo(channels);
    }
}
