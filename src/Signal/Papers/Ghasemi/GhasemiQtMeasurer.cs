using StreamEcg.Signal.Measurement;
using StreamEcg.Signal.Traces;
using StreamEcg.Signal.Wavelets;

namespace StreamEcg.Signal.Papers.Ghasemi;

/// <summary>
/// The QT interval of Ghasemi and SadAbadi: denoise, find the T wave with a sinusoid, and read the QRS onset and the T end
/// from the curve of maximum energy density. docs/methods.md lists the departures.
/// </summary>
internal sealed class GhasemiQtMeasurer(BedSignal signal, double? dominantScaleMs) : IQtMeasurer
{
    /// <summary>Below this the sinusoid explains less of the interval than it leaves, and the QT is withheld.</summary>
    public const float LeastConfidence = 0.5f;

    // The T wave is sought from the end of the complex to a QTc of about 690 ms, short of the next P wave; tuned on ludb.
    private const double AfterComplexSeconds = 0.06;
    private const double LatestEndAtOneSecond = 0.65;
    private const double LatestEndSeconds = 0.76;
    private const double PWaveBeforeRSeconds = 0.22;
    private const double LeastShareOfInterval = 0.65;

    // The Haar window may look this far past the searched interval, but never at the next complex.
    private const double BeyondSearchSeconds = 0.06;
    private const double ComplexBeforeRSeconds = 0.1;

    private const double IntervalIfUnknownSeconds = 1;

    private readonly DenoisedBeat _beat = new(signal.Rate, dominantScaleMs);
    private readonly HaarSums _sums = new(DenoisedBeat.Points);

    public QtResult Measure(BeatDraft beat)
    {
        var interval = (beat.Next?.Sample - beat.Sample) ?? (beat.Sample - beat.PreviousSample);
        var intervalSeconds = interval is { } samples ? signal.Rate.ToSeconds(samples) : IntervalIfUnknownSeconds;
        var beforeP = Math.Max(intervalSeconds - PWaveBeforeRSeconds, LeastShareOfInterval * intervalSeconds);
        var endSeconds = Math.Min(beforeP, Math.Min(LatestEndAtOneSecond * Math.Sqrt(intervalSeconds), LatestEndSeconds));

        Span<double> onsets = stackalloc double[SignalFormat.MaxLeads], ends = stackalloc double[SignalFormat.MaxLeads];
        var (count, confidence, reason) = (0, 0f, MissingReason.SignalMissing);
        for (var lead = 0; lead < signal.Leads.Length; lead++)
        {
            if (!signal.IsUsable(lead, beat, signal.Rate.SamplesIn(ComplexBeforeRSeconds), signal.Rate.SamplesIn(endSeconds)))
            {
                continue;
            }

            _beat.Load(signal.Leads[lead].Clean, beat.Sample, intervalSeconds);
            var result = MeasureLoaded(endSeconds, intervalSeconds);
            reason = result.Missing;
            if (result.QrsOnset is { } onset)
            {
                (onsets[count], ends[count], confidence) = (onset, result.TEnd, confidence + result.Confidence);
                count++;
            }
        }

        double Position(double point) => beat.Sample + (DenoisedBeat.SecondsAfterR(point) * signal.Rate.Hertz);
        return count == 0
            ? QtResult.Absent(reason)
            : new QtResult(Position(Median(ends[..count])), confidence / count, QrsOnset: Position(Median(onsets[..count])));
    }

    private static double Median(Span<double> values)
    {
        values.Sort();
        return (values[(values.Length - 1) / 2] + values[values.Length / 2]) / 2;
    }

    // Positions are points of the denoised beat.
    private QtResult MeasureLoaded(double endSeconds, double intervalSeconds)
    {
        var first = DenoisedBeat.PointAfterR(AfterComplexSeconds + (_beat.DominantScaleSeconds / 2));
        var last = DenoisedBeat.PointAfterR(endSeconds);
        if (last - first < SinusoidSearch.ShortestInterval)
        {
            return QtResult.Absent(MissingReason.NextBeatTooClose);
        }

        if (SinusoidSearch.Fit(_beat.Values.AsSpan(first..last), _beat.Noise.AsSpan(first..last)) is not { } lobe)
        {
            return QtResult.Absent(MissingReason.FlatTWave);
        }

        if (lobe.ExplainedShare < LeastConfidence)
        {
            return QtResult.Absent(MissingReason.LowConfidence);
        }

        var onset = QrsOnset();
        var visibleEnd =
            DenoisedBeat.PointAfterR(Math.Min(endSeconds + BeyondSearchSeconds, intervalSeconds - ComplexBeforeRSeconds));
        _sums.Load(_beat.Values.AsSpan(first..visibleEnd));
        return onset is not null && EnergyDensityCurve.Bound(_sums, lobe.Peak, lobe.Width, lobe.Sign, direction: 1) is { } end
            ? new QtResult(first + end, (float)Math.Min(1, lobe.ExplainedShare), QrsOnset: onset)
            : QtResult.Absent(MissingReason.NotFound);
    }

    private double? QrsOnset()
    {
        // The detected peak is that of all leads together, and this lead's own may lie beside it.
        var values = _beat.Values;
        var reach = (int)(DominantScale.SearchSeconds / DenoisedBeat.StepSeconds);
        var (peak, baseline) = (DenoisedBeat.RPoint, values[DenoisedBeat.PointAfterR(-ComplexBeforeRSeconds)]);
        for (var point = DenoisedBeat.RPoint - reach; point <= DenoisedBeat.RPoint + reach; point++)
        {
            peak = Math.Abs(values[point] - baseline) > Math.Abs(values[peak] - baseline) ? point : peak;
        }

        _sums.Load(values);
        var width = (int)Math.Round(_beat.DominantScaleSeconds / DenoisedBeat.StepSeconds);
        return EnergyDensityCurve.Bound(_sums, peak, width, values[peak] < baseline ? -1 : 1, direction: -1);
    }
}
