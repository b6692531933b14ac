using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Measurement;

/// <summary>A wave's marks as positions in the signal.</summary>
internal readonly record struct PlacedWave(double Start, double End, float Confidence, MissingReason Missing)
{
    public static PlacedWave Absent(MissingReason reason) => new(double.NaN, double.NaN, 0, reason);
}

/// <summary>
/// Follows one kind of wave from beat to beat. A beat that is like its shape's template takes the template's marks, moved by
/// alignment: that is steadier in noise, and much less work. Any other beat is read by itself.
/// </summary>
internal sealed class WaveTracker(BedSignal signal, IWaveReader reader)
{
    /// <summary>
    /// A lead's weight is its quality squared. Only a dead lead is left out, as quality is low in tachycardia too.
    /// </summary>
    public const float LeastWeight = 1e-4f;

    /// <summary>The next beat is taken to begin this long before its peak.</summary>
    public const double NextOnsetSeconds = 0.064;

    // A lead that lacks a sample this near the peak does not show the beat.
    private const double CoreSeconds = 0.04;

    // In a noisier beat a misfit is more likely the noise than a change, and the template knows better.
    private const float CleanWeight = 0.4f;

    // Chosen on ludb and qtdb. A beat that is read by itself errs more than its template, so it must misfit clearly.
    private const float UnlikePerUsualMisfit = 5;
    private const float UsualMisfitGain = 0.2f;
    private const int UnlikeBeatsOfAChange = 3;

    // What is allowed before the shape's usual misfit is known.
    private const float SecondBeatMisfit = 0.12f;

    // A shift counts by half when its variance is this many squared points. Small, because a residue is far from white.
    private const float HalvedShiftVariance = 0.03f;

    // The fit is linear in the shift, which holds only this far.
    private const float LargestShiftPoints = 3;

    // Noise shifts a wave either way. Shifts that keep to one side mean that it has left its template behind.
    private const float UsualShiftGain = 0.3f;
    private const float MovedPoints = 1.5f;

    private readonly WaveTemplate?[] _templates = new WaveTemplate[ShapeLibrary.MaxShapes];
    private readonly WaveWindows _beat = new(signal.Leads.Length);
    private readonly double _samplesPerPoint = reader.View.StepSeconds * signal.Rate.Hertz;
    private readonly int _coreSamples = signal.Rate.SamplesIn(CoreSeconds);

    private bool IsClean => Lanes.Range(_beat.Weights).High >= CleanWeight;

    public PlacedWave Locate(BeatDraft beat)
    {
        var peak = beat.Shape?.AlignedPosition ?? beat.Sample;
        var missing = CutWindows(beat, peak);
        if (missing != MissingReason.None)
        {
            return PlacedWave.Absent(missing);
        }

        var marks = beat.Shape is { } match ? Follow(match) : reader.Read(_beat);
        var origin = peak - (reader.View.PeakPoint * _samplesPerPoint);
        var (start, end) = (origin + (marks.Start * _samplesPerPoint), origin + (marks.End * _samplesPerPoint));
        var isNoisy = marks.Missing == MissingReason.LowConfidence && !IsClean;
        return new PlacedWave(start, end, marks.Confidence, isNoisy ? MissingReason.TooNoisy : marks.Missing);
    }

    /// <summary>Whether a lead that was read for the latest beat has every sample of a stretch.</summary>
    public bool WasRecorded(double from, double to)
    {
        for (var lead = 0; lead < _beat.Leads; lead++)
        {
            if (_beat.Weights[lead] > 0 && signal.Leads[lead].IsComplete((long)Math.Floor(from), (long)Math.Ceiling(to) + 1))
            {
                return true;
            }
        }

        return false;
    }

    private WaveMarks Follow(ShapeMatch shape)
    {
        var template = _templates[shape.Slot] ??= new WaveTemplate(_beat.Leads);
        if (template.ShapeId != shape.Id || template.Fit(_beat) is not { } fit)
        {
            template.UsualMisfit = 0;
            return Restart(template, shape);
        }

        var shift = fit.ShiftPoints * HalvedShiftVariance / (HalvedShiftVariance + fit.ShiftVariance);
        template.UsualShiftPoints += UsualShiftGain * (Limited(fit.ShiftPoints) - template.UsualShiftPoints);
        var isUnlike = IsClean && (Math.Abs(template.UsualShiftPoints) > MovedPoints || fit.Misfit > LargestMisfit(template));
        var gain = Math.Max(UsualMisfitGain, 1f / template.Beats);
        var learnedMisfit = isUnlike && template.Beats > 1 ? Math.Min(fit.Misfit, 2 * template.UsualMisfit) : fit.Misfit;
        template.UsualMisfit += gain * (learnedMisfit - template.UsualMisfit);
        if (isUnlike)
        {
            return ++template.UnlikeBeats < UnlikeBeatsOfAChange ? reader.Read(_beat) : Restart(template, shape);
        }

        template.UnlikeBeats = 0;
        return template.Learn(_beat, Limited(shift), reader);
    }

    private static float Limited(float shift) => Math.Clamp(shift, -LargestShiftPoints, LargestShiftPoints);

    private WaveMarks Restart(WaveTemplate template, ShapeMatch shape)
    {
        template.Restart(shape.Id);
        return template.Learn(_beat, 0, reader);
    }

    private float LargestMisfit(WaveTemplate template) => template.Beats > 1
        ? Math.Max(UnlikePerUsualMisfit * template.UsualMisfit, reader.LeastUnlikeMisfit)
        : SecondBeatMisfit + reader.LeastUnlikeMisfit;

    private MissingReason CutWindows(BeatDraft beat, double peak)
    {
        var view = reader.View;
        var end = (long)(peak + ((WaveView.Points - view.PeakPoint) * _samplesPerPoint)) + 1;
        end = Math.Min(end, beat.Next is { } next ? next.Sample - signal.Rate.SamplesIn(NextOnsetSeconds) : end);
        end = Math.Max(end, (long)peak + _coreSamples);

        // Leads that stop sooner than the others are left out.
        Span<long> ends = stackalloc long[_beat.Leads];
        var (seenUntil, missing) = (0L, MissingReason.SignalMissing);
        for (var lead = 0; lead < ends.Length; lead++)
        {
            var isRecorded = signal.Leads[lead].IsComplete((long)peak - _coreSamples, (long)peak + _coreSamples);
            var isUsable = isRecorded && beat.LeadQuality[lead] * beat.LeadQuality[lead] >= LeastWeight;
            ends[lead] = isUsable ? RecordedUntil(signal.Leads[lead], (long)peak, end) : -1;
            seenUntil = Math.Max(seenUntil, ends[lead]);
            missing = isRecorded ? MissingReason.TooNoisy : missing;
        }

        _beat.SeenPoints = (int)Math.Clamp(view.PeakPoint + ((seenUntil - peak) / _samplesPerPoint), 0, WaveView.Points);
        for (var lead = 0; lead < ends.Length; lead++)
        {
            _beat.Weights[lead] = ends[lead] == seenUntil ? beat.LeadQuality[lead] * beat.LeadQuality[lead] : 0;
            if (_beat.Weights[lead] > 0)
            {
                view.Cut(signal.Leads[lead].Clean, signal.Rate, peak, _beat[lead]);
                missing = MissingReason.None;
            }
        }

        return missing;
    }

    private static long RecordedUntil(LeadSignal lead, long from, long to)
    {
        to = Math.Min(to, lead.Raw.End);
        return lead.IsComplete(from, to) ? to : from + lead.Raw.Between(from, to).IndexOf(float.NaN);
    }
}
