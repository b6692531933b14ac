using StreamEcg.Signal.Numerics;

namespace StreamEcg.Signal.Traces;

/// <summary>Which traces a step reads. They are most of a bed's memory, so the others are left empty.</summary>
internal enum KeptTraces
{
    All,
    RawAndMonitor,
    Raw,
}

/// <summary>The recent past of one lead. All three traces are aligned with the input.</summary>
internal sealed class LeadSignal(LeadInfo info, int keptSamples, KeptTraces kept = KeptTraces.All)
{
    private readonly Queue<long> _comingSpikes = [];

    // No sample is missing from here on, which spares most searches for one.
    private long _completeFrom;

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
        from >= Raw.Start && to <= Raw.End && (_completeFrom <= from || !VectorMath.AnyNaN(Raw.Between(from, to)));

    public void Append(ReadOnlySpan<float> raw, ReadOnlySpan<float> clean, ReadOnlySpan<float> monitor) =>
        MoveTo(Load(raw, clean, monitor));

    /// <inheritdoc cref="Trace.Load"/>
    public long Load(ReadOnlySpan<float> raw, ReadOnlySpan<float> clean, ReadOnlySpan<float> monitor)
    {
        _completeFrom = VectorMath.AnyNaN(raw) ? Raw.End + raw.Length : _completeFrom;
        if (kept == KeptTraces.All)
        {
            Clean.Load(clean);
        }

        if (kept != KeptTraces.Raw)
        {
            Monitor.Load(monitor);
        }

        return Raw.Load(raw);
    }

    /// <summary>Takes a spike that joins <see cref="Spikes"/> once the traces have passed it.</summary>
    public void Expect(long spike) => _comingSpikes.Enqueue(spike);

    public void MoveTo(long now)
    {
        Raw.End = Clean.End = Monitor.End = now;
        while (Spikes.Count > 0 && Spikes[0] < Raw.Start)
        {
            Spikes.RemoveAt(0);
        }

        while (_comingSpikes.TryPeek(out var spike) && spike < now)
        {
            Spikes.Add(_comingSpikes.Dequeue());
        }
    }

    /// <summary>The traces from a position on, as they will be once they hold the next stretch.</summary>
    public LeadWindow Cut(long from, FilteredLead next) => new(
        Math.Clamp(from, Raw.Start, Raw.End),
        Raw.Cut(from, next.Raw.Span),
        Clean.Cut(from, next.Clean.Span),
        Monitor.Cut(from, next.Monitor.Span),
        VectorMath.AnyNaN(next.Raw.Span) ? long.MaxValue : _completeFrom);

    /// <inheritdoc cref="Trace.Show"/>
    public void Show(LeadWindow window)
    {
        Raw.Show(window.Raw, window.First);
        Clean.Show(window.Clean, window.First);
        Monitor.Show(window.Monitor, window.First);
        _completeFrom = window.CompleteFrom;
    }
}
