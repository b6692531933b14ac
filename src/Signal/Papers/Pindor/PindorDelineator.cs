using System.Numerics.Tensors;
using StreamEcg.Signal.Measurement;
using StreamEcg.Signal.Traces;
using StreamEcg.Signal.Wavelets;

namespace StreamEcg.Signal.Papers.Pindor;

/// <summary>
/// QRS bounds of Pindor, Jiravský, Srovnal and Penhaker: stationary points of the signal rebuilt from the db10 details of
/// 2 to 31 Hz. docs/methods.md lists the departures.
/// </summary>
internal sealed class PindorDelineator : IQrsDelineator
{
    private const double PaperRateHz = 997;

    // The filter reaches 4.9 s to either side, but its last 3.4 s hold under a millionth of its energy.
    private const double FilterReachSeconds = 1.5;

    // The filtered R peak lies this near to the detected one, and the widest paced complexes end this long after it.
    private const double PeakSearchSeconds = 0.06;
    private const double BoundSearchSeconds = 0.24;

    // A gap farther than this from the peak leaves an ordinary complex whole.
    private const double NeededSeconds = 0.12;

    // The complex spans the leads' bounds, less this share of the leads at each extreme, where the failures are.
    private const double OutlierShare = 0.25;

    private static readonly Kernel PaperFilter =
        WaveletFamily.Db10.Reconstruction(firstLevel: 5, lastLevel: 8).Truncated((int)(FilterReachSeconds * PaperRateHz));

    private readonly BedSignal _signal;
    private readonly Kernel _filter;
    private readonly int _peakReach;
    private readonly float[] _window;
    private readonly float[] _filtered;

    public PindorDelineator(BedSignal signal)
    {
        (_signal, _peakReach) = (signal, signal.Rate.SamplesIn(PeakSearchSeconds));
        _filter = FilterFor(signal.Rate);
        _filtered = new float[(2 * (_peakReach + signal.Rate.SamplesIn(BoundSearchSeconds))) + 1];
        _window = new float[_filter.Before + _filtered.Length + _filter.After];
    }

    public static Kernel FilterFor(SampleRate rate) => PaperFilter.Resampled(PaperRateHz, rate.Hertz);

    public QrsBounds Measure(BeatDraft beat)
    {
        Span<int> onsets = stackalloc int[SignalFormat.MaxLeads], offsets = stackalloc int[SignalFormat.MaxLeads];
        var (count, reason, needed) = (0, MissingReason.SignalMissing, _signal.Rate.SamplesIn(NeededSeconds));
        for (var lead = 0; lead < _signal.Leads.Length; lead++)
        {
            if (_signal.IsUsable(lead, beat, needed, needed))
            {
                reason = MissingReason.NotFound;
                if (BoundsAround(beat.Sample, _signal.Leads[lead]) is var (onset, offset))
                {
                    (onsets[count], offsets[count]) = (onset, offset);
                    count++;
                }
            }
        }

        onsets[..count].Sort();
        offsets[..count].Sort();
        var outliers = (int)(OutlierShare * count);
        return count == 0
            ? QrsBounds.Absent(reason)
            : new QrsBounds(beat.Sample + onsets[outliers], beat.Sample + offsets[count - 1 - outliers]);
    }

    private (int Onset, int Offset)? BoundsAround(long sample, LeadSignal lead)
    {
        var center = _filtered.Length / 2;
        lead.Clean.CopyTo(sample - center - _filter.Before, _window);
        TensorPrimitives.Subtract(_window, lead.Clean[sample], _window);
        _filter.Apply(_window, _filter.Before, _filtered);

        var (peak, steepest) = (center, 0f);
        for (var at = center - _peakReach; at <= center + _peakReach; at++)
        {
            peak = Math.Abs(_filtered[at]) > Math.Abs(_filtered[peak]) ? at : peak;
            steepest = Math.Max(steepest, Math.Abs(_filtered[at] - _filtered[at - 1]));
        }

        TensorPrimitives.Multiply(_filtered, _filtered[peak] < 0 ? -1 : 1, _filtered);
        var reach = center - _peakReach;
        var offset = peak - center + new StationaryPoints(_filtered.AsSpan(peak, reach), steepest).Bound();
        var before = _filtered.AsSpan(peak + 1 - reach, reach);
        before.Reverse();
        var onset = peak - center - new StationaryPoints(before, steepest).Bound();
        return steepest > 0 && onset is { } first && offset is { } last && lead.IsComplete(sample + first, sample + last + 1)
            ? (first, last)
            : null;
    }
}
