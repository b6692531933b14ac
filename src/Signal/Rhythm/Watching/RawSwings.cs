using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Traces;
using static StreamEcg.Signal.Rhythm.Tuning.SilenceTuning;

namespace StreamEcg.Signal.Rhythm.Watching;

/// <summary>How far a lead's input moved in each recent tick, before any filter.</summary>
internal sealed class RawSwings(LeadSignal lead, int tickSamples, Outages outages)
{
    // More than BedSignal.KeptSeconds.
    private const int KeptTicks = 128;

    private readonly float[] _swings = new float[KeptTicks];

    /// <summary>The position up to which the input has been read.</summary>
    public long End { get; private set; }

    /// <summary>Reads the newest tick and returns its swing; NaN if too much of it is missing.</summary>
    public float Advance()
    {
        var from = End;
        End = lead.Raw.End;
        var raw = lead.Raw.Between(from, End);
        return _swings[from / tickSamples % KeptTicks] = lead.IsComplete(from, End) ? Lanes.Swing(raw) : SwingOfBroken(raw);
    }

    /// <summary>Whether no beat can have fallen into a gap.</summary>
    public bool IsWhole(long from, long to) =>
        lead.IsComplete(from, to)
        || (from >= lead.Raw.Start && ShareUnder(float.PositiveInfinity, from, to, excusesOutages: false) == 1);

    /// <summary>The share of the ticks in a stretch that are whole, and swing by less than a size.</summary>
    public double ShareUnder(float size, long from, long to, bool excusesOutages = true)
    {
        var (first, last, under, lost) = (from / tickSamples, (Math.Min(to, End) - 1) / tickSamples, 0, 0);
        for (var tick = first; tick <= last; tick++)
        {
            under += _swings[tick % KeptTicks] < size ? 1 : 0;
            var isBroken = excusesOutages && float.IsNaN(_swings[tick % KeptTicks]);
            lost += isBroken && outages.Between(tick * tickSamples, (tick + 1) * tickSamples) > 0 ? 1 : 0;
        }

        return (double)under / (last - first + 1 - lost);
    }

    /// <summary>The least swing of the whole ticks in a stretch, which is that of the hum and noise between the waves.</summary>
    public float Floor(long from, long to)
    {
        var least = float.PositiveInfinity;
        for (var tick = from / tickSamples; tick * tickSamples < Math.Min(to, End); tick++)
        {
            least = _swings[tick % KeptTicks] < least ? _swings[tick % KeptTicks] : least;
        }

        return float.IsFinite(least) ? least : 0;
    }

    private static float SwingOfBroken(ReadOnlySpan<float> samples)
    {
        var (low, high, missing) = (float.PositiveInfinity, float.NegativeInfinity, 0);
        foreach (var sample in samples)
        {
            (low, high) = (sample < low ? sample : low, sample > high ? sample : high);
            missing += float.IsNaN(sample) ? 1 : 0;
        }

        return missing <= HarmlessMissingShare * samples.Length ? high - low : float.NaN;
    }
}
