using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Measurement;

/// <summary>
/// Each lead's level 60 ms after the QRS offset, against the baseline through the levels before this QRS and the next.
/// </summary>
internal sealed class StMeasurer(BedSignal signal)
{
    // The customary point of ST monitoring.
    private const double StPointSeconds = 0.06;

    // One period of 50 Hz mains, and near one of 60 Hz.
    private const double LevelSeconds = 0.02;

    // Keeps an onset that is marked a little late, and a pacing spike, out of the baseline.
    private const double BeforeOnsetSeconds = 0.008;

    // Over a longer interval, wander is no straight line.
    private const double LongestBaselineSeconds = 1.6;

    // Over a shorter one, the next beat's PR segment may ride on this T wave.
    private const double ShortestBaselineSeconds = 0.45;

    // A level is read from one beat, with no template to average the noise away.
    private const float LeastQuality = 0.3f;

    private const float MicrovoltsPerMillivolt = 1000;

    private readonly int _levelSamples = signal.Rate.SamplesIn(LevelSeconds);

    /// <summary>A paced beat has no level: pacing shifts the segment by itself, which would read as ischaemia.</summary>
    public (float?[] LeadMicrovolts, MissingReason Missing) Measure(BeatDraft beat, bool isPaced = false)
    {
        var levels = new float?[signal.Leads.Length];
        if (isPaced && beat.Qrs.IsPresent)
        {
            return (levels, MissingReason.NotApplicable);
        }

        var (missing, hasLevel) = (MissingReason.Uncalibrated, false);
        for (var lead = 0; lead < levels.Length; lead++)
        {
            if (signal.Leads[lead].Info.IsCalibrated)
            {
                (levels[lead], missing) = Measure(beat, signal.Leads[lead], beat.LeadQuality[lead]);
                hasLevel |= levels[lead] is not null;
            }
        }

        return (levels, hasLevel ? MissingReason.None : missing);
    }

    private (float? Microvolts, MissingReason Missing) Measure(BeatDraft beat, LeadSignal lead, float quality)
    {
        if (!beat.Qrs.IsPresent)
        {
            return (null, MissingReason.NoQrsBounds);
        }

        var hertz = signal.Rate.Hertz;
        var before =
            Math.Min(beat.Qrs.Onset, beat.SpikeSample ?? long.MaxValue) - ((BeforeOnsetSeconds + (LevelSeconds / 2)) * hertz);
        var stPoint = beat.Qrs.Offset + (StPointSeconds * hertz);
        if (stPoint > beat.Next?.Sample - (WaveTracker.NextOnsetSeconds * hertz))
        {
            return (null, MissingReason.NextBeatTooClose);
        }

        if (Level(lead, before) is not { } baseline || Level(lead, stPoint) is not { } level)
        {
            return (null, MissingReason.SignalMissing);
        }

        if (IntervalToLikeBeat(beat) is { } interval && Level(lead, before + interval) is { } nextBaseline)
        {
            baseline += (nextBaseline - baseline) * (float)((stPoint - before) / interval);
        }

        return quality < LeastQuality
            ? (null, MissingReason.TooNoisy)
            : ((level - baseline) * MicrovoltsPerMillivolt, MissingReason.None);
    }

    // The next beat has no bounds yet, but if it has the same shape, its onset lies one interval later.
    private double? IntervalToLikeBeat(BeatDraft beat)
    {
        var interval = beat.Shape is { } own && beat.Next?.Shape is { } next && next.Id == own.Id
            ? next.AlignedPosition - own.AlignedPosition
            : 0;
        return signal.Rate.ToSeconds(interval) is >= ShortestBaselineSeconds and <= LongestBaselineSeconds ? interval : null;
    }

    private float? Level(LeadSignal lead, double centre)
    {
        var from = (long)Math.Round(centre - ((_levelSamples - 1) / 2.0));
        return lead.IsComplete(from, from + _levelSamples)
            ? VectorMath.Sum(lead.Clean.Between(from, from + _levelSamples)) / _levelSamples
            : null;
    }
}
