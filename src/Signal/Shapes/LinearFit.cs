using System.Runtime.Intrinsics;
using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Shapes;

/// <summary>The best straight line through a window whose length is a multiple of eight.</summary>
internal sealed class LinearFit(int length)
{
    /// <summary>A constant of unit energy.</summary>
    public float[] Level { get; } = [.. Enumerable.Repeat(1 / MathF.Sqrt(length), length)];

    /// <summary>A ramp of zero mean and unit energy.</summary>
    public float[] Ramp { get; } = [.. Enumerable.Range(0, length)
        .Select(i => (i - ((length - 1) / 2f)) / MathF.Sqrt(length * ((length * length) - 1) / 12f))];

    /// <summary>
    /// Copies the start of <paramref name="points"/> without the line, and so without wander and most of an ST shift.
    /// </summary>
    public void Remove(ReadOnlySpan<float> points, Span<float> detrended)
    {
        var (level, ramp) = (VectorMath.Dot(Level, points), VectorMath.Dot(Ramp, points));
        for (var i = 0; i < length; i += Vector256<float>.Count)
        {
            var line = (Vector256.Create(Level, i) * level) + (Vector256.Create(Ramp, i) * ramp);
            (Vector256.Create(points[i..]) - line).CopyTo(detrended[i..]);
        }
    }
}
