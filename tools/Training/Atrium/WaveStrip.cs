using StreamEcg.Signal;
using StreamEcg.Signal.Atrium;

namespace StreamEcg.Training.Atrium;

/// <summary>A P wave's times in seconds.</summary>
internal readonly record struct PMark(double Onset, double Peak, double Offset);

/// <summary>A beat's peak in seconds, and the bounds of its QRS and T where they were marked.</summary>
internal readonly record struct BeatMark(double Peak, BeatClass Class, double? Onset = null, double? TEnd = null);

/// <summary>Some seconds of one lead in one rhythm, at the wave network's rate, with all that is known of its waves.</summary>
internal sealed record WaveStrip(float[] Points, HeartRhythm? Rhythm)
{
    public double Seconds => Points.Length / WaveFrames.PointHertz;

    public List<BeatMark> Beats { get; init; } = [];

    /// <summary>Whether <see cref="Beats"/> are all that there are.</summary>
    public bool HasEveryBeat { get; init; }

    public List<PMark> PWaves { get; init; } = [];

    /// <summary>Stretches in which <see cref="PWaves"/> are all that there are.</summary>
    public List<(double From, double To)> Marked { get; init; } = [];

    /// <summary>Intervals between two sinus beats: each has one P wave, though nobody has marked where.</summary>
    public List<(double From, double To)> SinusCycles { get; init; } = [];

    /// <summary>The swing of a usual complex, if that is not for the strip itself to tell.</summary>
    public float? Swing { get; init; }

    /// <summary>The level at a time, by Catmull-Rom interpolation; the edge's level outside.</summary>
    public float At(double seconds)
    {
        var position = Math.Clamp(seconds * WaveFrames.PointHertz, 0, Points.Length - 1);
        var (index, last) = ((int)position, Points.Length - 1);
        var (t, b, c) = ((float)(position - index), Points[index], Points[Math.Min(index + 1, last)]);
        var (a, d) = (Points[Math.Max(index - 1, 0)], Points[Math.Min(index + 2, last)]);
        return b + (0.5f * t * (c - a + (t * ((2 * a) - (5 * b) + (4 * c) - d + (t * ((3 * (b - c)) + d - a))))));
    }
}
