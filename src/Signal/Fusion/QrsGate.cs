using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Quality;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Fusion;

/// <summary>
/// Detectors that know no QRS of this patient take the P waves of a standstill for beats. So after they have forgotten, a beat
/// passes only if some lead shows what no P wave does: the size of the earlier QRS, or a QRS's steepness.
/// </summary>
internal sealed class QrsGate(BedSignal signal)
{
    // Our choice: twice the tallest normal P wave, and a share of the QRS that P waves reach only in a lead of low voltage.
    private const float SureMillivolts = 0.5f;
    private const float TallestPWaveMillivolts = 0.3f;
    private const float SureShareOfSize = 0.5f;

    // Tuned on DS1: the share of its swing that a QRS covers in 16 ms, and how far it stands above the noise.
    private const float SteepShare = 0.62f;
    private const float LeastCalmness = 0.7f;
    private const int SteepPoints = 2;

    // The widest QRS, and a whole cycle around it.
    private const int WavePoints = 21;
    private const double SurroundingSeconds = 0.65;

    // Our choice: a burst of artifact seldom gives the first number of clear beats. By the second, the detectors have learned.
    private const int SureBeats = 4;
    private const int GuardedBeats = 24;
    private const double LongestIntervalSeconds = 4;
    private const float GoodQuality = 0.5f;

    // Our choice: the size follows about the last sixteen beats, and an artifact counts as no more than twice the size.
    private const float SizeGain = 1 / 16f;
    private const float MostRise = 2;

    private readonly BeatResampler _resampler = new(signal.Rate);
    private readonly float[] _sizes = [.. signal.Leads.Select(_ => float.NaN)];
    private readonly int _halfWave = signal.Rate.SamplesIn(WavePoints * BeatResampler.StepSeconds / 2);
    private int _passedBeats = GuardedBeats;
    private long _latestPassed;

    /// <summary>Whether no QRS is sure yet.</summary>
    public bool IsRelearning => _passedBeats < SureBeats;

    /// <summary>The size of a lead's QRS from peak to peak; NaN while it is unknown.</summary>
    public ref float SizeIn(int lead) => ref _sizes[lead];

    public void BeWary() => _passedBeats = 0;

    public bool Passes(BeatDraft beat)
    {
        if (_passedBeats < GuardedBeats)
        {
            if (!Enumerable.Range(0, _sizes.Length).Any(lead => beat.LeadQuality[lead] > 0 && ShowsQrs(lead, beat.Sample)))
            {
                return false;
            }

            var isAlone = IsRelearning && signal.Rate.ToSeconds(beat.Sample - _latestPassed) > LongestIntervalSeconds;
            (_passedBeats, _latestPassed) = (isAlone ? 1 : _passedBeats + 1, beat.Sample);
        }

        Learn(beat);
        return true;
    }

    private float Swing(int lead, long peak) =>
        Lanes.Swing(signal.Leads[lead].Monitor.Between(peak - _halfWave, peak + _halfWave));

    private void Learn(BeatDraft beat)
    {
        for (var lead = 0; !IsRelearning && lead < _sizes.Length; lead++)
        {
            // Once the guard is down, a small wave may be a P wave that was mistaken for a beat.
            var (swing, size) = (Swing(lead, beat.Sample), _sizes[lead]);
            if (beat.LeadQuality[lead] >= GoodQuality && (_passedBeats < GuardedBeats || !(swing < SureShareOfSize * size)))
            {
                var isFirst = _passedBeats == SureBeats || !(size > 0);
                _sizes[lead] = isFirst ? swing : float.Lerp(size, Math.Min(swing, MostRise * size), SizeGain);
            }
        }
    }

    private bool ShowsQrs(int lead, long peak)
    {
        var (swing, isCalibrated) = (Swing(lead, peak), signal.Leads[lead].Info.IsCalibrated);
        var isLarge = swing >= SureShareOfSize * _sizes[lead] && (!isCalibrated || swing > TallestPWaveMillivolts);
        return isLarge || (isCalibrated && swing >= SureMillivolts) || IsSteep(signal.Leads[lead].Monitor, peak);
    }

    private bool IsSteep(Trace monitor, long peak)
    {
        Span<float> wave = stackalloc float[WavePoints];
        _resampler.Read(monitor, peak, WavePoints / 2, wave);
        var steepest = 0f;
        for (var i = SteepPoints; i < WavePoints; i++)
        {
            steepest = Math.Max(steepest, Math.Abs(wave[i] - wave[i - SteepPoints]));
        }

        var around = signal.Rate.SamplesIn(SurroundingSeconds);
        return steepest > SteepShare * Lanes.Swing(wave)
            && LeadReading.Of(monitor.Between(peak - around, peak + around), signal.Rate).Calmness >= LeastCalmness;
    }
}
