using StreamEcg.Signal.Atrium;
using StreamEcg.Signal.Numerics;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Fusion;

/// <summary>
/// Tells a P wave that the detector took for a beat. The wave network sees seconds around it in every lead, and so whether
/// a T wave follows and how it stands to larger complexes. Only a shape that it has often judged a P wave is refused.
/// </summary>
internal sealed class AtrialVeto(BedSignal signal, WaveTrack track)
{
    // Log odds of P wave over QRS complex. Next to none of DS1's beats reach the first, and a clear one is under the second.
    private const float SureOfPWave = 4, SureOfBeat = -7;

    // Our choice: nothing is refused before the first number of sure P waves of one shape. Each makes up for some odds, and is
    // undone by a twin that looks like a clear beat. So artifact that mimics T waves must last before the shape is a beat again.
    private const int LeastBelief = 4, FullBelief = 30;
    private const float OddsPerBelief = 1.4f;
    private const double ForgottenAfterSeconds = 300;

    // Belief begins only within this time of a clear QRS of another shape, so a patient's only complex is never refused.
    private const double WitnessSeconds = 10;
    private const float ClearQrsOdds = 2;

    // A twin has this correlation and about the same size, in the slopes of 110 ms, at the best of some shifts.
    private const float TwinCorrelation = 0.85f, TwinSizeRatio = 2, TemplateGain = 0.1f;
    private const int Points = 14, Shifts = 5;

    // A detector that has learned P waves takes T waves too. So soon after a twin, a beat needs these odds of a QRS.
    private const float LeastQrsOdds = -1;
    private const double MisledSeconds = 5;

    private readonly BeatResampler _resampler = new(signal.Rate);
    private readonly float[] _template = new float[Points], _slopes = new float[Points + (2 * Shifts)];
    private int _belief, _lead;
    private long _lastTwin, _lastClearBeat = long.MinValue / 2;

    /// <summary>The peaks of the P waves that were refused, for the caller to take.</summary>
    public Queue<long> PWaves { get; } = [];

    public void Forget() => (_belief, _lastClearBeat) = (0, long.MinValue / 2);

    /// <param name="peak">The peak of what would be a beat.</param>
    /// <param name="lead">The lead that was surest of it.</param>
    public bool Refuses(long peak, int lead)
    {
        if (track.Around(peak) is not var (pOdds, meanQrsOdds, bestQrsOdds))
        {
            return false;
        }

        var (isSure, evidence) = (pOdds - bestQrsOdds > SureOfPWave, pOdds - meanQrsOdds);
        isSure &= _belief >= LeastBelief || signal.Rate.ToSeconds(peak - _lastClearBeat) < WitnessSeconds;
        var sinceTwin = signal.Rate.ToSeconds(peak - _lastTwin);
        _belief = sinceTwin < ForgottenAfterSeconds ? _belief : 0;
        if (_belief == 0 || Match(peak) is not { } shift)
        {
            _lastClearBeat = bestQrsOdds > ClearQrsOdds ? peak : _lastClearBeat;
            if (isSure && _belief < LeastBelief)
            {
                (_belief, _lead, _lastTwin) = (1, lead, peak);
                ReadSlopes(peak, _template);
            }

            return _belief >= LeastBelief && sinceTwin < MisledSeconds && bestQrsOdds < LeastQrsOdds;
        }

        // Until the shape is believed, any twin that looks like a beat speaks against it.
        var isContrary = evidence < (_belief < LeastBelief ? 0 : SureOfBeat);
        (_belief, _lastTwin) = (Math.Clamp(_belief + (isSure ? 1 : isContrary ? -1 : 0), 0, FullBelief), peak);
        if (_belief < LeastBelief || evidence + (OddsPerBelief * _belief) <= SureOfPWave)
        {
            return false;
        }

        for (var i = 0; i < Points; i++)
        {
            _template[i] += TemplateGain * (_slopes[shift + i] - _template[i]);
        }

        PWaves.Enqueue(peak);
        return true;
    }

    private int? Match(long peak)
    {
        ReadSlopes(peak, _slopes);
        var (size, best, bestShift) = (MathF.Sqrt(VectorMath.Dot(_template, _template)), TwinCorrelation, -1);
        for (var shift = 0; shift <= 2 * Shifts; shift++)
        {
            var wave = _slopes.AsSpan(shift, Points);
            var ownSize = MathF.Sqrt(VectorMath.Dot(wave, wave));
            var correlation = VectorMath.Dot(wave, _template) / (size * ownSize);
            if (correlation > best && ownSize < TwinSizeRatio * size && size < TwinSizeRatio * ownSize)
            {
                (best, bestShift) = (correlation, shift);
            }
        }

        return bestShift >= 0 ? bestShift : null;
    }

    private void ReadSlopes(long peak, Span<float> slopes)
    {
        Span<float> points = stackalloc float[slopes.Length + 1];
        _resampler.Read(signal.Leads[_lead].Monitor, peak, slopes.Length / 2, points);
        for (var i = 0; i < slopes.Length; i++)
        {
            slopes[i] = points[i + 1] - points[i];
        }
    }
}
