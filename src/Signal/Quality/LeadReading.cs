using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Quality;

/// <summary>How clean a stretch of one lead is. It needs no beats and keeps no state. Sizes are in the lead's own unit.</summary>
/// <param name="Swing">From the lowest sample to the highest.</param>
/// <param name="FastNoise">Activity over about 25 Hz in the median block; for white noise, about its standard deviation.</param>
/// <param name="Background">The mean change over 16 ms in a quiet block: the one that a third of them stay under.</param>
/// <param name="Steepest">The same in the busiest block, which is a QRS complex if there is one.</param>
internal readonly record struct LeadReading(float Swing, float FastNoise, float Background, float Steepest)
{
    // A block is about one flank of a QRS complex. The lag makes the bend largest near 60 Hz, and the slope near 30.
    private const double BlockSeconds = 0.05;
    private const double BendLagSeconds = 0.008;
    private const int MostBlocks = 256;

    // The ratios that read 0 and 1. White noise alone gives the lower ones, and nine in ten beats of DS1 reach the upper ones.
    private const float SharpnessFrom = 7, SharpnessTo = 45;
    private const float CalmnessFrom = 1.8f, CalmnessTo = 12;

    public bool IsFlat => Swing == 0;

    /// <summary>
    /// From 0 to 1: how far the waves stand above muscle noise and hum. It stays high in tachycardia and fibrillation.
    /// </summary>
    public float Sharpness => Ramp(Swing, FastNoise, SharpnessFrom, SharpnessTo);

    /// <summary>
    /// From 0 to 1: how quiet the trace is between its steepest waves. Motion lowers it, but so do VT and fibrillation.
    /// </summary>
    public float Calmness => Ramp(Steepest, Background, CalmnessFrom, CalmnessTo);

    /// <summary>Reads the monitor trace, of which up to 11 s count. A stretch under 0.1 s reads as flat.</summary>
    public static LeadReading Of(ReadOnlySpan<float> trace, SampleRate rate)
    {
        var lag = rate.SamplesIn(BendLagSeconds);
        var blockSamples = Math.Max(1, rate.SamplesIn(BlockSeconds / Lanes.Count)) * Lanes.Count;
        var blocks = Math.Min(MostBlocks, (trace.Length - (2 * lag)) / blockSamples);
        if (blocks < 1)
        {
            return default;
        }

        var padded = (blocks + Lanes.Count - 1) / Lanes.Count * Lanes.Count;
        Span<float> slopes = stackalloc float[padded], bends = stackalloc float[padded];
        Lanes.Put(slopes, padded - Lanes.Count, Vector256.Create(float.MaxValue));
        Lanes.Put(bends, padded - Lanes.Count, Vector256.Create(float.MaxValue));
        trace = trace[^((blocks * blockSamples) + (2 * lag))..];
        MeasureBlocks(trace, lag, blockSamples, slopes[..blocks], bends[..blocks]);
        var (low, high) = Lanes.Range(trace);
        return new LeadReading(
            high - low,
            Ranked(bends, blocks, blocks / 2) / (2 * blockSamples),
            Ranked(slopes, blocks, blocks / 3) / blockSamples,
            Lanes.Range(slopes[..blocks]).High / blockSamples);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private static void MeasureBlocks(ReadOnlySpan<float> trace, int lag, int blockSamples, Span<float> slopes, Span<float> bends)
    {
        for (var block = 0; block < slopes.Length; block++)
        {
            var (slope, bend) = (Vector256<float>.Zero, Vector256<float>.Zero);
            for (var i = block * blockSamples; i < (block + 1) * blockSamples; i += Lanes.Count)
            {
                var (before, centre, after) = (Lanes.At(trace, i), Lanes.At(trace, i + lag), Lanes.At(trace, i + (2 * lag)));
                slope += Vector256.Abs(after - before);
                bend += Vector256.Abs(Lanes.Bend(before, centre, after));
            }

            (slopes[block], bends[block]) = (VectorMath.AddLanes(slope), VectorMath.AddLanes(bend));
        }
    }

    // The greatest value with at most that many under it. Counting has no branch to mispredict, which sorting has.
    private static float Ranked(ReadOnlySpan<float> values, int count, int rank)
    {
        var best = Vector256<float>.Zero;
        for (var i = 0; i < values.Length; i += Lanes.Count)
        {
            var (lanes, under) = (Lanes.At(values, i), Vector256<int>.Zero);
            foreach (var value in values[..count])
            {
                under -= Vector256.LessThan(Vector256.Create(value), lanes).AsInt32();
            }

            best = Vector256.MaxNative(best, lanes & Vector256.LessThanOrEqual(under, Vector256.Create(rank)).AsSingle());
        }

        return Lanes.Largest(best);
    }

    private static float Ramp(float signal, float noise, float from, float to)
    {
        const float WidestOctaves = 16;
        return signal > 0
            ? Math.Clamp(Lanes.Octaves(signal / (noise * from), WidestOctaves) / Lanes.Octaves(to / from, WidestOctaves), 0, 1)
            : 0;
    }
}
