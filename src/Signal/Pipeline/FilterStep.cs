using StreamEcg.Signal.Conditioning;
using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Pipeline;

/// <summary>Takes one lead out of each element, and removes its pacing spikes, hum and baseline.</summary>
internal sealed class FilterStep : IStep<SignalElement, FilteredLead>
{
    // Far above any converter's counts, and low enough that squares and their sums stay finite in single precision.
    private const float LargestSample = 1e12f;

    private readonly int _lead;
    private readonly LeadConditioner _conditioner;
    private readonly float[] _delayedRaw;
    private long _samplesIn;

    public FilterStep(int lead, SampleRate rate)
    {
        _lead = lead;
        _conditioner = new LeadConditioner(rate);
        _delayedRaw = new float[_conditioner.DelaySamples];
    }

    /// <summary>Takes any element that <see cref="ElementSlicer"/> gives.</summary>
    public FilteredLead Process(SignalElement element)
    {
        // The end is one more gap, which pushes the delayed samples out.
        var input = element switch
        {
            SignalChunk chunk => chunk.Leads[_lead],
            SignalGap gap => Missing((int)gap.MissingSamples),
            EndOfSignal => Missing(_delayedRaw.Length),
            _ => [],
        };

        var raw = GC.AllocateUninitializedArray<float>(_delayedRaw.Length + input.Length);
        _delayedRaw.CopyTo(raw, 0);
        var newest = raw.AsSpan(_delayedRaw.Length);
        VectorMath.CopyWithinLimit(input, LargestSample, newest);
        raw.AsSpan(input.Length).CopyTo(_delayedRaw);

        var clean = GC.AllocateUninitializedArray<float>(input.Length);
        var monitor = GC.AllocateUninitializedArray<float>(input.Length);
        List<long> spikes = [];
        _conditioner.Process(newest, clean, monitor, spikes);

        var afterDelay = (int)Math.Clamp(_delayedRaw.Length - _samplesIn, 0, input.Length)..input.Length;
        _samplesIn += input.Length;
        return new FilteredLead(
            element, raw.AsMemory(afterDelay), clean.AsMemory(afterDelay), monitor.AsMemory(afterDelay), spikes);
    }

    private static float[] Missing(int count)
    {
        var samples = new float[count];
        Array.Fill(samples, float.NaN);
        return samples;
    }
}
