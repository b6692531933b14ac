using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Traces;

/// <summary>The recent past of one lead. All three traces are aligned with the input.</summary>
internal sealed class LeadSignal(LeadInfo info, int keptSamples)
{
    private long _lastMissing = -1;

    public LeadInfo Info => info;

    /// <summary>As received; NaN where the lead had no sample.</summary>
    public Trace Raw { get; } = new(keptSamples);

    /// <summary>For measuring: without pacing spikes, mains and slow drift, with the ST segment undistorted. Never NaN.</summary>
    public Trace Clean { get; } = new(keptSamples);

    /// <summary>For detecting and showing: <see cref="Clean"/> without baseline wander. Never NaN.</summary>
    public Trace Monitor { get; } = new(keptSamples);

    /// <summary>The pacing spikes within the traces, oldest first.</summary>
    public List<long> Spikes { get; } = [];

    /// <summary>Whether the lead has every sample from <paramref name="from"/> up to <paramref name="to"/>.</summary>
    public bool IsComplete(long from, long to) =>
        from >= Raw.Start && to <= Raw.End && (_lastMissing < from || !VectorMath.AnyNaN(Raw.Between(from, to)));

    public void Append(ReadOnlySpan<float> raw, ReadOnlySpan<float> clean, ReadOnlySpan<float> monitor)
    {
        Raw.Append(raw);
        Clean.Append(clean);
        Monitor.Append(monitor);
        if (VectorMath.AnyNaN(raw))
        {
            var last = raw.Length - 1;
            while (!float.IsNaN(raw[last]))
            {
                last--;
            }

            _lastMissing = Raw.End - raw.Length + last;
        }

        while (Spikes.Count > 0 && Spikes[0] < Raw.Start)
        {
            Spikes.RemoveAt(0);
        }
    }
}
