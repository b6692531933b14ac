using System.Runtime.Intrinsics;
using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Shapes;

namespace StreamEcg.Signal.Classification;

/// <summary>
/// One lead of a whole beat, from 384 ms before its aligned position to 440 ms after, in points of <see cref="BeatResampler"/>.
/// </summary>
internal static class BeatWindow
{
    public const int Length = 104;

    public const int PointsBefore = 48;

    /// <summary>Where the <see cref="QrsWindow"/> begins.</summary>
    public const int QrsStart = PointsBefore - QrsWindow.PointsBefore;

    /// <summary>The <see cref="QrsWindow"/> with room for every shift.</summary>
    public static ReadOnlySpan<float> Search(ReadOnlySpan<float> window) =>
        window.Slice(QrsStart - QrsWindow.ShiftsBefore, QrsWindow.SearchLength);

    /// <summary>Reads a window from a fractional index on, by Catmull-Rom interpolation.</summary>
    public static void ReadBetween(ReadOnlySpan<float> window, float start, Span<float> points)
    {
        var first = (int)start;
        var t = start - first;
        var (before, after) = (t * (1 - t) * (t - 1) / 2, t * t * (t - 1) / 2);
        var (left, right) = (1 + (t * t * ((3 * t) - 5) / 2), t * (1 + (t * (4 - (3 * t)))) / 2);
        for (var i = 0; i < points.Length; i += Lanes.Count)
        {
            var near = window.Slice(first + i - 1, Lanes.Count + 3);
            var outer = (Vector256.Create(near) * before) + (Vector256.Create(near[3..]) * after);
            (outer + (Vector256.Create(near[1..]) * left) + (Vector256.Create(near[2..]) * right)).CopyTo(points[i..]);
        }
    }

    /// <summary>The step from each point to the next; needs one point more than it gives.</summary>
    public static void Slopes(ReadOnlySpan<float> points, Span<float> slopes)
    {
        for (var i = 0; i < slopes.Length; i += Lanes.Count)
        {
            (Vector256.Create(points[(i + 1)..]) - Vector256.Create(points[i..])).CopyTo(slopes[i..]);
        }
    }

    /// <summary>
    /// The energy of the second difference, in which P and T waves hardly show; needs two points more than it counts.
    /// </summary>
    public static float Roughness(ReadOnlySpan<float> points, int count)
    {
        var sums = Vector256<float>.Zero;
        for (var i = 0; i < count; i += Lanes.Count)
        {
            var neighbours = Vector256.Create(points[i..]) + Vector256.Create(points[(i + 2)..]);
            var bend = neighbours - (Vector256.Create(points[(i + 1)..]) * 2);
            sums += bend * bend;
        }

        return VectorMath.AddLanes(sums);
    }
}
