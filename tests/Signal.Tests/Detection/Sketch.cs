using MathNet.Numerics.Distributions;
using StreamEcg.Signal.Pipeline;

namespace StreamEcg.Signal.Tests.Detection;

/// <summary>One lead, drawn wave by wave in seconds and millivolts.</summary>
internal sealed class Sketch(double hertz, double seconds)
{
    public SampleRate Rate { get; } = new(hertz);

    public float[] Samples { get; } = new float[(int)(hertz * seconds)];

    public static double[] Every(double interval, double from, double to) =>
        [.. Enumerable.Range(0, (int)Math.Ceiling((to - from) / interval)).Select(i => from + (i * interval))];

    /// <summary>The times of the beats that the default analysis finds in these leads.</summary>
    public static double[] BeatTimes(params Sketch[] leads) =>
        [.. Analyze(leads).SelectMany(output => output.DetectedPeaks).Select(peak => leads[0].Rate.ToSeconds(peak))];

    public static IEnumerable<AnalysisOutput> Analyze(Sketch[] leads, int chunkSamples = 4096) => Analysis.Run(
        new AnalysisSettings(new SignalFormat(leads[0].Rate, [.. leads.Select((_, i) => new LeadInfo($"lead {i}"))])),
        leads[0].Samples.Chunk(chunkSamples).Select((first, i) =>
            new SignalChunk([.. leads.Select(lead => lead.Samples.AsSpan(i * chunkSamples, first.Length).ToArray())])));

    public static void AssertTimes(IEnumerable<double> expected, IEnumerable<double> found, double tolerance = 0.02)
    {
        var missed = expected.Where(time => !found.Any(other => Math.Abs(other - time) <= tolerance));
        var invented = found.Where(time => !expected.Any(other => Math.Abs(other - time) <= tolerance));
        var errors = missed.Select(time => $"missed {time:F2}").Concat(invented.Select(time => $"false {time:F2}")).ToList();
        Assert.True(errors.Count == 0, $"{errors.Count} errors: {string.Join(", ", errors.Take(12))}");
        Assert.Equal(expected.Count(), found.Count());
    }

    public Sketch Add(Func<double, double> wave, double from = 0, double to = double.MaxValue)
    {
        for (var i = Math.Max(0, Rate.SamplesIn(from)); i < Math.Min(Samples.Length, to * hertz); i++)
        {
            Samples[i] += (float)wave(i / hertz);
        }

        return this;
    }

    /// <summary>A bell curve at an offset from each time; the width is its standard deviation.</summary>
    public Sketch Waves(IEnumerable<double> times, double offset, double width, double height)
    {
        foreach (var centre in times.Select(time => time + offset))
        {
            var reach = 5 * width;
            Add(time => height * Math.Exp(-0.5 * Math.Pow((time - centre) / width, 2)), centre - reach, centre + reach);
        }

        return this;
    }

    public Sketch PWaves(double[] times, double size = 1) => Waves(times, -0.17, 0.022, 0.15 * size);

    public Sketch Beats(double[] times, double size = 1) => PWaves(times, size)
        .Waves(times, -0.025, 0.008, -0.1 * size).Waves(times, 0, 0.01, size).Waves(times, 0.028, 0.009, -0.25 * size)
        .Waves(times, 0.26, 0.05, 0.3 * size);

    public Sketch WideBeats(double[] times, double size = 1) =>
        Waves(times, 0, 0.03, -1.2 * size).Waves(times, 0.28, 0.06, 0.45 * size);

    /// <summary>Pulses of 2 ms, or one sample where that is longer.</summary>
    public Sketch Spikes(double[] times, double offset, double height)
    {
        foreach (var time in times)
        {
            var first = Rate.SamplesIn(time + offset);
            for (var i = 0; i < Math.Max(1, Rate.SamplesIn(0.002)); i++)
            {
                Samples[first + i] += (float)height;
            }
        }

        return this;
    }

    public Sketch Noise(double deviation, double from = 0, double to = double.MaxValue, int seed = 1)
    {
        var random = new Random(seed);
        return Add(_ => Normal.Sample(random, 0, deviation), from, to);
    }

    public Sketch Missing(double from, double to) => Add(_ => double.NaN, from, to);
}
