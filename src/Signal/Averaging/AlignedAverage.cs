using System.Numerics.Tensors;
using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Averaging;

/// <summary>
/// The aligned average of like beats. Each counts by the inverse of its noise power, so a noisy beat does no harm.
/// </summary>
internal sealed class AlignedAverage
{
    // Around the peak: from the P wave to the T wave, so that the filters have settled where the complex begins and ends.
    private const double BeforeSeconds = 0.25;
    private const double AfterSeconds = 0.35;
    private const double ComparedHalfSeconds = 0.05;

    // The main peak may jump from one wave of the complex to another.
    private const double LargestShiftSeconds = 0.06;

    // After Breithardt et al. 1991.
    private const double LeastCorrelation = 0.98;

    // After the peak, and past any late potential.
    private const double NoiseFromSeconds = 0.12;

    // The variance of rounding to 1 µV, so that a noiseless beat does not get an infinite weight.
    private const double LeastNoiseSquareMillivolts = 1e-6 / 12;

    private readonly SampleRate _rate;
    private readonly double[][] _sums;
    private double _weights;
    private double _qrsMsSum;
    private int _measuredBeats;

    public AlignedAverage(SampleRate rate, Trace[] leads, Beat first)
    {
        _rate = rate;
        PeakIndex = rate.SamplesIn(BeforeSeconds);
        _sums = [.. leads.Select(_ => new double[PeakIndex + rate.SamplesIn(AfterSeconds)])];
        Add(leads, first.Sample, first);
    }

    public int PeakIndex { get; }

    public int Beats { get; private set; }

    /// <summary>The mean unfiltered QRS duration; NaN if no beat had one.</summary>
    public double QrsMs => _qrsMsSum / _measuredBeats;

    /// <summary>The samples needed before and after a beat's peak.</summary>
    public static (int Before, int After) Reach(SampleRate rate)
    {
        var shift = rate.SamplesIn(LargestShiftSeconds);
        return (rate.SamplesIn(BeforeSeconds) + shift, rate.SamplesIn(AfterSeconds) + shift);
    }

    public double[][] Millivolts() => [.. _sums.Select(lead => Array.ConvertAll(lead, sum => sum / _weights))];

    /// <summary>Adds a beat at its best alignment, if it is like the average.</summary>
    public bool TryAdd(Trace[] leads, Beat beat)
    {
        var (half, reach) = (_rate.SamplesIn(ComparedHalfSeconds), _rate.SamplesIn(LargestShiftSeconds));
        var complexes = _sums
            .Select(lead => lead[(PeakIndex - half)..(PeakIndex + half)])
            .Select(core => Centre(Array.ConvertAll(core, sum => (float)(sum / _weights))))
            .ToArray();
        var complexEnergy = complexes.Sum(complex => (double)VectorMath.Dot(complex, complex));
        var window = new float[2 * half];
        var (best, bestPeak) = (0.0, beat.Sample);
        for (var peak = beat.Sample - reach; peak <= beat.Sample + reach; peak++)
        {
            var (product, energy) = (0.0, 0.0);
            for (var lead = 0; lead < leads.Length; lead++)
            {
                leads[lead].CopyTo(peak - half, window);
                product += VectorMath.Dot(Centre(window), complexes[lead]);
                energy += VectorMath.Dot(window, window);
            }

            var correlation = product / Math.Sqrt(energy * complexEnergy);
            (best, bestPeak) = correlation > best ? (correlation, peak) : (best, bestPeak);
        }

        if (best >= LeastCorrelation)
        {
            Add(leads, bestPeak, beat);
        }

        return best >= LeastCorrelation;
    }

    private static float[] Centre(float[] values)
    {
        TensorPrimitives.Subtract(values, VectorMath.Sum(values) / values.Length, values);
        return values;
    }

    private void Add(Trace[] leads, long peak, Beat beat)
    {
        var (first, noiseFrom) = (peak - PeakIndex, PeakIndex + _rate.SamplesIn(NoiseFromSeconds));
        var beats = Array.ConvertAll(
            leads, lead => Array.ConvertAll(lead.Between(first, first + _sums[0].Length).ToArray(), sample => (double)sample));
        var noise = beats.Sum(lead => StandardBand.Filter(lead, PeakIndex, _rate)[noiseFrom..].Average(value => value * value));
        var weight = 1 / Math.Max(noise, LeastNoiseSquareMillivolts);
        for (var lead = 0; lead < leads.Length; lead++)
        {
            TensorPrimitives.FusedMultiplyAdd(beats[lead], weight, _sums[lead], _sums[lead]);
        }

        _weights += weight;
        _qrsMsSum += beat.QrsMs ?? 0;
        _measuredBeats += beat.QrsMs is null ? 0 : 1;
        Beats++;
    }
}
