using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Pipeline;

namespace StreamEcg.Signal.Implants;

/// <summary>Measures one site from an analysis of that site alone, so that nothing learned elsewhere can leak in.</summary>
/// <param name="format">The signal's format.</param>
/// <param name="isPaced">False for the baseline of the patient's own rhythm.</param>
/// <param name="native">The baseline's average. Beats that look like it are left out.</param>
internal sealed class SiteMeter(SignalFormat format, bool isPaced, SiteWaveform? native)
{
    // Over ten minutes of pacing. Later beats are not looked at.
    private const int MostBeats = 1024;

    // With fewer, a shape cannot be told from chance.
    private const int LeastBeats = 3;

    // The middle of the quality scale.
    private const float UsableQuality = 0.5f;

    // Spikes near the limit of what can be seen are missed often, and false ones are rare.
    private const double VisibleSpikeShare = 0.3;

    // A paced interval is constant; the peak of a beat of another shape lies up to this much earlier or later.
    private const double OnTimeMs = 70;

    // Customary upper limit of a normally conducted complex.
    private const double NarrowQrsMs = 110;

    // The bounds of like beats err alike, which their scatter cannot show. This is about the largest such error
    // on simulated sites.
    private const double MethodMarginMs = 3;
    private const double UpperQuantile = 0.975;

    // The level before the onset.
    private const double LevelSeconds = 0.02;

    private readonly SiteWindows _windows = new(format);
    private readonly RecentTraces _traces = new(format, BeatQueue.LearningSeconds + BeatQueue.FinishAfterSeconds);
    private readonly CaptureWatch _capture = new(format.Rate);
    private readonly List<SiteBeat> _beats = [];
    private int _noisyBeats;

    /// <summary>Whether the output can have changed the result.</summary>
    public bool Add(AnalysisOutput output)
    {
        if (_beats.Count >= MostBeats)
        {
            return false;
        }

        var spikesBefore = _capture.SpikesWithoutCapture;
        _traces.Append(output);
        _capture.Add(output);
        foreach (var beat in output.Beats)
        {
            var window = _windows.Cut(_traces, beat.Sample);
            int[] usable = [.. window.Index()
                .Where(lead => beat.LeadQuality[lead.Index] >= UsableQuality && !VectorMath.AnyNaN(lead.Item))
                .Select(lead => lead.Index)];
            if (beat.QrsMs is null || usable.Length == 0)
            {
                _noisyBeats++;
            }
            else if (_beats.Count < MostBeats)
            {
                _beats.Add(new SiteBeat(beat, window, usable));
            }
        }

        return output.Beats.Count > 0 || _capture.SpikesWithoutCapture != spikesBefore;
    }

    public SiteResult Result()
    {
        // Without capture the commonest shape is the patient's own, whose narrow complex must not win the ranking.
        var nativeWindow = native is null ? null : _windows.From(native, format);
        var candidates = _beats.FindAll(beat => !(beat.LooksNative ??= LooksLike(beat, nativeWindow)));
        var withSpike = candidates.FindAll(beat => beat.Beat.SpikeSample is not null);
        var seesSpikes = isPaced && AreSpikesVisible(withSpike.Count + _capture.SpikesWithoutCapture, _beats.Count);
        var voters = seesSpikes ? withSpike : candidates;
        var shape = voters.Count > 0 ? DominantShape.Of(candidates, voters, _windows) : null;
        var width = shape?.Shifts.Count >= LeastBeats ? WidthOf(shape) : null;

        var cycleMs = TimeSpan.MillisecondsPerMinute / width?.RateBpm;
        var others = _beats.Where(beat => shape?.Shifts.ContainsKey(beat) != true).Select(beat => KindOf(beat, cycleMs)).ToList();
        return new SiteResult(
            shape?.Shifts.Count ?? 0,
            new LeftOutBeats(
                others.Count(kind => kind == BeatClass.Normal),
                others.Count(kind => kind == BeatClass.Fusion),
                others.Count(kind => kind == BeatClass.Ventricular),
                _noisyBeats,
                _capture.SpikesWithoutCapture),
            width);
    }

    private static bool AreSpikesVisible(int spikes, int beats) => spikes >= Math.Max(LeastBeats, VisibleSpikeShare * beats);

    private static double? MedianOf(IEnumerable<double?> values) =>
        values.Median() is var median && double.IsFinite(median) ? median : null;

    private SiteWidth WidthOf(DominantShape shape)
    {
        List<Beat> beats = [.. shape.Shifts.Keys.Select(member => member.Beat)];

        // Where a faint spike was missed, it stayed in the signal and may have been taken for the onset.
        var withSpike = beats.FindAll(beat => beat.SpikeSample is not null);
        var hasSpikes = AreSpikesVisible(withSpike.Count, beats.Count);
        var bounded = hasSpikes ? withSpike : beats;
        double[] widths = [.. bounded.Select(beat => (double)beat.QrsMs!.Value)];

        // A median scatters more than a mean, by the root of π/2.
        var standardError = Math.Sqrt(Math.PI / 2) * widths.StandardDeviation() / Math.Sqrt(widths.Length);
        var margin = double.Hypot(StudentT.InvCDF(0, 1, widths.Length - 1, UpperQuantile) * standardError, MethodMarginMs);

        var peaks = beats.Select(beat => beat.Sample).ToHashSet();
        var intervals = _beats.Zip(_beats.Skip(1))
            .Where(pair => peaks.Contains(pair.First.Beat.Sample) && peaks.Contains(pair.Second.Beat.Sample))
            .Select(pair => (double?)pair.Second.Beat.RrMs);
        var spikeToEndMs = withSpike.Select(beat => format.Rate.ToMilliseconds((beat.QrsOffset - beat.SpikeSample)!.Value));
        return new SiteWidth(
            widths.Median(),
            margin,
            hasSpikes ? spikeToEndMs.Median() : null,
            TimeSpan.MillisecondsPerMinute / MedianOf(intervals),
            Waveform(shape, bounded));
    }

    private SiteWaveform Waveform(DominantShape shape, List<Beat> bounded)
    {
        var rate = _windows.Rate;
        var onsetMs = shape.Shifts.Where(member => bounded.Contains(member.Key.Beat)).Select(member =>
            format.Rate.ToMilliseconds(member.Key.Beat.QrsOnset!.Value - member.Key.Beat.Sample)
            + rate.ToMilliseconds(_windows.ShownPeak - member.Value)).Median();
        var levelPoints = rate.SamplesIn(LevelSeconds);
        var levelStart = Math.Max(0, rate.SamplesIn(onsetMs / 1000) - (2 * levelPoints));
        return new SiteWaveform(rate.Hertz, onsetMs,
        [
            .. from lead in format.Leads.Index()
               let samples = _windows.Shown(shape.Median[lead.Index])
               where !VectorMath.AnyNaN(samples)
               let level = samples.Skip(levelStart).Take(levelPoints).Average()
               select new SiteLead(lead.Item.Name, lead.Item.IsCalibrated, [.. samples.Select(sample => sample - level)]),
        ]);
    }

    private bool LooksLike(SiteBeat beat, float[][]? other) =>
        other is not null && _windows.Compare(beat.Window, other, beat.UsableLeads).Distance <= DominantShape.AlikeDistance;

    /// <summary>Names a beat of another shape: native, fusion, or for any ectopic one ventricular.</summary>
    private BeatClass KindOf(SiteBeat other, double? cycleMs)
    {
        var beat = other.Beat;
        var isOnTime = Math.Abs((beat.RrMs - cycleMs) ?? double.PositiveInfinity) <= OnTimeMs;
        var looksNative = native is null ? beat.QrsMs <= NarrowQrsMs : other.LooksNative == true;
        return !isPaced ? BeatClass.Ventricular
            : looksNative && beat.SpikeSample is null ? BeatClass.Normal
            : beat.SpikeSample is not null || isOnTime ? BeatClass.Fusion
            : BeatClass.Ventricular;
    }
}
