using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace StreamEcg.Signal.Numerics;

/// <summary>
/// Loops over whole spans that give the same bits on every processor. The library's own reductions add in an order that
/// depends on the widest vector available; these always use eight lanes.
/// </summary>
internal static class VectorMath
{
    public static bool AnyNaN(ReadOnlySpan<float> values)
    {
        if (values.Length < Lanes.Count)
        {
            return values.Contains(float.NaN);
        }

        // Read as whole numbers, only the sizes of NaNs are greater than infinity.
        var largest = Vector256.Abs(Lanes.At(values, values.Length - Lanes.Count)).AsInt32();
        foreach (var block in WholeVectors(values))
        {
            largest = Vector256.Max(largest, Vector256.Abs(block).AsInt32());
        }

        return Vector256.GreaterThanAny(largest, Vector256.Create(float.PositiveInfinity).AsInt32());
    }

    /// <summary>How many values from the first on are all NaN or all numbers, as the first is.</summary>
    public static int LeadingRun(ReadOnlySpan<float> values)
    {
        var isMissing = float.IsNaN(values[0]);
        var length = 1;
        while (length < values.Length && float.IsNaN(values[length]) == isMissing)
        {
            length++;
        }

        return length;
    }

    /// <summary>Copies values, with NaN in place of any whose size is over the limit.</summary>
    public static void CopyWithinLimit(ReadOnlySpan<float> values, float limit, Span<float> copy)
    {
        var blocks = WholeVectors(values);
        var copies = Lanes.Into(copy, 0, blocks.Length);
        for (var i = 0; i < blocks.Length; i++)
        {
            var isWithin = Vector256.LessThanOrEqual(Vector256.Abs(blocks[i]), Vector256.Create(limit));
            copies[i] = Vector256.ConditionalSelect(isWithin, blocks[i], Vector256.Create(float.NaN));
        }

        for (var i = blocks.Length * Lanes.Count; i < values.Length; i++)
        {
            copy[i] = Math.Abs(values[i]) <= limit ? values[i] : float.NaN;
        }
    }

    /// <summary>
    /// Writes the size of <see cref="Lanes.Bend"/> at each index of a range, and at up to seven more to fill the last vector.
    /// </summary>
    public static void MeasureBends(ReadOnlySpan<float> samples, int lag, int from, int to, Span<float> bends)
    {
        var count = Lanes.VectorsFor(to - from);
        var before = Lanes.From(samples, from - lag, count);
        var centre = Lanes.From(samples, from, count);
        var after = Lanes.From(samples, from + lag, count);
        var sizes = Lanes.Into(bends, from, count);
        for (var i = 0; i < count; i++)
        {
            sizes[i] = Vector256.Abs(Lanes.Bend(before[i], centre[i], after[i]));
        }
    }

    public static float Dot(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        var sum = DotOfWholeVectors(left, right);
        for (var i = left.Length & -Lanes.Count; i < left.Length; i++)
        {
            sum += left[i] * right[i];
        }

        return sum;
    }

    /// <summary>Leaves out what follows the last multiple of eight. It is small enough to stand inside a filter's loop.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float DotOfWholeVectors(ReadOnlySpan<float> left, ReadOnlySpan<float> right)
    {
        // Slicing checks the length once, so that the loads need not.
        ref var lefts = ref MemoryMarshal.GetReference(left);
        ref var rights = ref MemoryMarshal.GetReference(right[..left.Length]);
        var sums = Vector256<float>.Zero;
        for (nuint i = 0; i < (nuint)(left.Length & -Lanes.Count); i += Lanes.Count)
        {
            sums += Vector256.LoadUnsafe(ref lefts, i) * Vector256.LoadUnsafe(ref rights, i);
        }

        return AddLanes(sums);
    }

    public static float Sum(ReadOnlySpan<float> values)
    {
        var sums = Vector256<float>.Zero;
        foreach (var block in WholeVectors(values))
        {
            sums += block;
        }

        var sum = AddLanes(sums);
        foreach (var value in values[(values.Length & -Lanes.Count)..])
        {
            sum += value;
        }

        return sum;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static float AddLanes(Vector256<float> lanes)
    {
        var halves = lanes.GetLower() + lanes.GetUpper();
        var pairs = halves + Vector128.Shuffle(halves, Vector128.Create(1, 0, 3, 2));
        return pairs[0] + pairs[2];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ReadOnlySpan<Vector256<float>> WholeVectors(ReadOnlySpan<float> values) =>
        MemoryMarshal.Cast<float, Vector256<float>>(values);
}
