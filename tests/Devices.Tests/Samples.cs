using StreamEcg.Devices.Recordings;
using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Devices.Simulation;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Tests;

/// <summary>A whole recording in memory. A gap is NaN in every lead.</summary>
internal sealed record Samples(SignalFormat Format, float[][] Leads, SignalGap[] Gaps, IReadOnlyList<string> Warnings)
{
    public static Samples Read(
        string path, RecordingOptions? options = null, int chunkSamples = IRecording.DefaultChunkSamples)
    {
        using var recording = RecordingFiles.Open(path, options ?? RecordingOptions.AllLeads);
        var samples = Of(recording.Format, recording.Elements(chunkSamples));
        Assert.Equal(recording.LengthSamples, samples.Leads[0].Length);
        Assert.Equal(1, recording.Progress);
        return samples with { Warnings = recording.Warnings };
    }

    public static Samples Of(SignalFormat format, IEnumerable<SignalElement> signal)
    {
        var elements = signal.ToArray();
        float[] Lead(int lead) =>
        [
            .. elements.SelectMany(each => each is SignalChunk chunk
                ? chunk.Leads[lead]
                : Enumerable.Repeat(float.NaN, (int)each.SampleCount)),
        ];
        return new Samples(
            format, [.. Enumerable.Range(0, format.Leads.Count).Select(Lead)], [.. elements.OfType<SignalGap>()], []);
    }

    /// <summary>An ECG in whole microvolts, small enough for every board's converter.</summary>
    public static SignalChunk Ecg(int samples, double rateHz = 360, int leads = 1)
    {
        var ecg = new Simulator(new SimulationSettings("sinus") { RateHz = rateHz, Leads = LeadVectors.First(leads) })
            .Read(samples);
        return new SignalChunk(
            [.. ecg.Leads.Select(lead => Array.ConvertAll(lead, value => (float)Math.Round(value * 0.4, 3)))]);
    }

    public static void AssertClose(IReadOnlyList<float> expected, IReadOnlyList<float> actual, double tolerance = 1e-6)
    {
        Assert.Equal(expected.Count, actual.Count);
        for (var i = 0; i < expected.Count; i++)
        {
            if (!(Math.Abs(expected[i] - actual[i]) <= tolerance || (float.IsNaN(expected[i]) && float.IsNaN(actual[i]))))
            {
                Assert.Fail($"Sample {i} is {actual[i]}, not {expected[i]}.");
            }
        }
    }
}
