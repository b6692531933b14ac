using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Recordings.Wfdb;

/// <summary>Takes one signal out of frames of counts, and scales it.</summary>
internal sealed class WfdbLead(WfdbSignal signal, RecordingOptions options, int samplesPerFrameOut)
{
    // header(5): what stands in for the gain of an uncalibrated signal.
    private const double DefaultGain = 200;

    private int _sum;

    public WfdbSignal Signal => signal;

    /// <summary>Whether the counts read so far add up to the header's checksum. Many writers put 0 for none.</summary>
    public bool MatchesChecksum => signal.Checksum == 0 || signal.SkewFrames > 0 || (short)_sum == (short)signal.Checksum;

    public LeadInfo Info { get; } = Describe(signal, options);

    public static LeadInfo Describe(WfdbSignal signal, RecordingOptions options)
    {
        var millivolts = signal.Gain == 0 ? null : VoltageUnits.MillivoltsPer(signal.Unit ?? "mV", options);
        return new LeadInfo(signal.Name, millivolts is not null)
        {
            Resolution = (millivolts ?? 1) / (signal.Gain == 0 ? DefaultGain : signal.Gain),
        };
    }

    public void Extract(ReadOnlySpan<int> counts, WfdbFrameReader file, Span<float> samples)
    {
        var (stride, invalid, perFrame) = (file.FrameSamples, file.Format.InvalidCount, signal.SamplesPerFrame);
        var (baseline, resolution, sum) = (signal.Baseline, Info.Resolution.GetValueOrDefault(), _sum);
        if (perFrame == 1 && samplesPerFrameOut == 1)
        {
            for (int at = file.OffsetOf(signal), i = 0; at < counts.Length; at += stride, i++)
            {
                var count = counts[at];
                sum += count;
                samples[i] = count == invalid ? float.NaN : (float)((count - baseline) * resolution);
            }

            _sum = sum;
            return;
        }

        for (int at = file.OffsetOf(signal), i = 0; at < counts.Length; at += stride)
        {
            var frame = counts.Slice(at, perFrame);
            _sum += (int)Sum(frame);
            for (var part = 0; part < samplesPerFrameOut; part++)
            {
                // Several samples become their mean in whole counts, as in wfdb-python; too few are repeated.
                var from = part * perFrame / samplesPerFrameOut;
                var group = frame[from..Math.Max(from + 1, (part + 1) * perFrame / samplesPerFrameOut)];

                // The lowest count inside a group, between valid ones, is a clipped sample and not the edge of a gap.
                var isMissing = group[0] == invalid || group[^1] == invalid;
                samples[i++] = isMissing ? float.NaN : (float)(((Sum(group) / group.Length) - baseline) * resolution);
            }
        }
    }

    private static long Sum(ReadOnlySpan<int> counts)
    {
        long sum = 0;
        foreach (var count in counts)
        {
            sum += count;
        }

        return sum;
    }
}
