using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Detection;

/// <summary>
/// What the signal itself says about a candidate. All is relative to the candidate's own strength and sign, so scale and
/// polarity do not matter. Offsets are in working samples of 8 ms. Changing anything here calls for new weights.
/// </summary>
internal static class CandidateFeatures
{
    public const int Count = 64;

    /// <summary>The last envelope sample used lies this far after the candidate.</summary>
    public const int LookAhead = 32;

    /// <summary>Ratios are told apart up to 128 to 1.</summary>
    public const float WidestOctaves = 7;

    // Where each group of eight begins. The wave's own slopes come first.
    private const int SharpAt = 32, BroadAt = 40, LevelsAt = 48, RivalsAt = 56;

    // The noise is read over the last second, and over the last two.
    private const int NearSamples = 128;
    private const int FarSamples = 256;

    /// <summary>The greatest strength within 260 ms.</summary>
    public static float StrongestNearby(SplineBank bank, int at) => Lanes.Largest(bank.Strength, at - LookAhead, 2 * LookAhead);

    /// <param name="bank">The signal.</param>
    /// <param name="at">The candidate's index.</param>
    /// <param name="peak">Has examined the candidate.</param>
    /// <param name="end">The index after the last real sample, where the stretch has ended.</param>
    /// <param name="features">Receives <see cref="Count"/> values.</param>
    public static void Describe(SplineBank bank, int at, MainPeak peak, int end, Span<float> features)
    {
        var scale = 1 / bank.Strength[at];
        DescribeWave(bank, at, peak.LargestAt, peak.LargestSign * scale, features);
        Lanes.Put(features, SharpAt, Lanes.Octaves(Neighbours(bank.Sharp, at) * scale, WidestOctaves));
        Lanes.Put(features, BroadAt, Lanes.Octaves(Neighbours(bank.Broad, at) * scale, WidestOctaves));
        var start = (int)Math.Max(0, bank.Origin);
        Lanes.Put(features, LevelsAt, Lanes.Octaves(Levels(bank, at, start, end) * scale, WidestOctaves));
        Lanes.Put(features, RivalsAt, Lanes.Octaves(Rivals(bank.Strength, at) * scale, WidestOctaves));

        // The rivals' two spare lanes say how much real signal lies on either side.
        features[Count - 2] = Math.Min(0, Lanes.Octaves((at - start + 1f) / FarSamples, WidestOctaves));
        features[Count - 1] = Math.Min(end - at, LookAhead) / (float)LookAhead;
    }

    private static Vector256<float> Levels(SplineBank bank, int at, int start, int end)
    {
        var (from, to) = (Math.Max(start, at + LookAhead - NearSamples), Math.Min(end, at + LookAhead));
        var (sharpMean, sharpLeast) = MeanAndLeast(bank.Sharp, from, to);
        var (broadMean, broadLeast) = MeanAndLeast(bank.Broad, from, to);
        var (farMean, farLeast) = MeanAndLeast(bank.Strength, Math.Max(start, at - FarSamples), to);
        return Vector256.Create(bank.Sharp[at], bank.Broad[at], sharpMean, sharpLeast, broadMean, broadLeast, farMean, farLeast);
    }

    // The strongest wave in four ever nearer stretches before the candidate and in one after it, and its own flanks at 40 ms.
    private static Vector256<float> Rivals(ReadOnlySpan<float> strength, int at) => Vector256.Create(
        Lanes.Largest(strength, at - FarSamples, 128),
        Lanes.Largest(strength, at - 128, 72),
        Lanes.Largest(strength, at - 56, 24),
        Lanes.Largest(strength, at - 32, 24),
        Lanes.Largest(strength, at + 9, 24),
        strength[at - 5] + strength[at + 5],
        0,
        0);

    // Fine slopes over 128 ms around the largest deflection, then coarse ones from 200 ms before the candidate to 280 ms after.
    private static void DescribeWave(SplineBank bank, int at, int peakAt, float scale, Span<float> features)
    {
        ReadOnlySpan<float> fine = bank.Signal.AsSpan(peakAt - 8, 17);
        Lanes.Put(features, 0, Squash((Lanes.At(fine, 1) - Lanes.At(fine, 0)) * scale));
        Lanes.Put(features, 8, Squash((Lanes.At(fine, 9) - Lanes.At(fine, 8)) * scale));
        ReadOnlySpan<float> coarse = bank.Smooth2.AsSpan(at - 28, 65);
        var (early, late) = (EveryFourth(coarse[..29]), EveryFourth(coarse.Slice(32, 29)));
        var next = Vector256.Create(1, 2, 3, 4, 5, 6, 7, 7);
        Lanes.Put(features, 16, Squash((Vector256.Shuffle(early, next).WithElement(7, coarse[32]) - early) * scale));
        Lanes.Put(features, 24, Squash((Vector256.Shuffle(late, next).WithElement(7, coarse[64]) - late) * scale));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> EveryFourth(ReadOnlySpan<float> row) =>
        Vector256.Create(row[0], row[4], row[8], row[12], row[16], row[20], row[24], row[28]);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Squash(Vector256<float> values) => values / (Vector256<float>.One + Vector256.Abs(values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Neighbours(float[] envelope, int at)
    {
        ReadOnlySpan<float> row = envelope.AsSpan(at - LookAhead, (2 * LookAhead) + 1);
        return Vector256.Create(row[0], row[8], row[16], row[23], row[41], row[48], row[56], row[64]);
    }

    // Over the whole vectors that fit before the end, and at least one.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (float Mean, float Least) MeanAndLeast(ReadOnlySpan<float> row, int from, int to)
    {
        var count = Math.Max(Lanes.Count, (to - from) & -Lanes.Count);
        var blocks = Lanes.From(row, to - count, count / Lanes.Count);
        var (sums, least) = (blocks[^1], blocks[^1]);
        for (var i = blocks.Length - 2; i >= 0; i--)
        {
            (sums, least) = (sums + blocks[i], Vector256.MinNative(least, blocks[i]));
        }

        return (VectorMath.AddLanes(sums) / count, Lanes.Smallest(least));
    }
}
