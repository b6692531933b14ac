using System.Numerics;
using StreamEcg.Signal;

namespace StreamEcg.Devices.Simulation;

/// <summary>Turns each activation of the heart into waves of its dipole, and notes their true marks.</summary>
internal sealed class Myocardium(SampleRate rate, SeededRandom random, SimulationTruth truth)
{
    // Times and sizes are drawn by eye, within the textbook ranges.
    private const double PLobeSeconds = 0.075;
    private const double PLobeLagSeconds = 0.028;

    // QT takes minutes to follow a new rate in people; less here, so that short scenarios show it.
    private const double AdaptationSeconds = 10;

    // The T wave rises more slowly than it falls. Shares of the time from QRS offset to T end.
    private const double TStartShare = 0.25;
    private const double TPeakShare = 0.7;
    private const double ShortestRepolarisationSeconds = 0.14;

    private const double LateLobeSeconds = 0.005;
    private const int LateLobes = 10;

    private static readonly Vector3 RightAtrium = new(0.02f, 0.085f, -0.05f);
    private static readonly Vector3 LeftAtrium = new(0.06f, 0.055f, 0.035f);
    private static readonly Vector3 InferiorInjury = new(0.25f, 0.9f, 0.15f);
    private static readonly Vector3 LateMillivolts = new(0.02f, 0.018f, 0.02f);
    private static readonly Vector3 FibrillatingAtria = new(0.005f, 0.03f, -0.04f);
    private static readonly Vector3 FlutteringAtria = new(-0.02f, -0.2f, -0.08f);

    private readonly List<Wave> _waves = [];
    private double _lastOnsetSeconds = double.NaN;
    private double _usualRrSeconds;
    private double _qtcMs;
    private double _stMillivolts;
    private double _atriaBusyUntilSeconds;
    private Vector3 _fibrillationAxis = new(0.2f, 0.45f, 0.3f);

    public void ContractAtria(double onsetSeconds)
    {
        _waves.Add(Wave.Symmetric(onsetSeconds, PLobeSeconds, RightAtrium));
        _waves.Add(Wave.Symmetric(onsetSeconds + PLobeLagSeconds, PLobeSeconds, LeftAtrium));
    }

    /// <summary>Fibrillatory waves of 5 to 8 Hz.</summary>
    public void FibrillateAtria(double fromSeconds, double toSeconds)
    {
        for (var time = Math.Max(fromSeconds, _atriaBusyUntilSeconds); time < toSeconds; time = _atriaBusyUntilSeconds)
        {
            var cycle = random.Between(0.125, 0.2);
            AddCycle(time, cycle, FibrillatingAtria * (float)random.Between(0.5, 1.3));
            _atriaBusyUntilSeconds = time + cycle;
        }
    }

    /// <summary>The sawtooth of typical flutter: a slow fall and a quick rise in the inferior leads.</summary>
    public void FlutterAtria(double fromSeconds, int cycles, double cycleSeconds)
    {
        const double FallShare = 0.7;
        for (var cycle = 0; cycle < cycles; cycle++)
        {
            var start = fromSeconds + (cycle * cycleSeconds);
            _waves.Add(new(start, start + (FallShare * cycleSeconds), start + cycleSeconds, FlutteringAtria));
        }
    }

    /// <summary>One cycle of 4 to 6 Hz about an axis that wanders, so that each lead waxes and wanes. Returns its end.</summary>
    public double FibrillateVentricles(double fromSeconds)
    {
        const float Wander = 0.13f;
        var cycle = random.Between(0.16, 0.24);
        var step = new Vector3(random.Normal(), random.Normal(), random.Normal()) * Wander;
        _fibrillationAxis = Vector3.Normalize(_fibrillationAxis + step) * (float)random.Between(0.35, 0.75);
        AddCycle(fromSeconds, cycle, _fibrillationAxis);

        // A smaller wave across the axis, a quarter of a cycle later, makes the dipole turn.
        var across = new Vector3(_fibrillationAxis.Z, -_fibrillationAxis.X, _fibrillationAxis.Y);
        AddCycle(fromSeconds + (cycle / 4), cycle, 0.6f * across);
        return fromSeconds + cycle;
    }

    public void ContractVentricles(
        double onset, VentricularComplex shape, BeatClass origin, PatientState state, long? spike = null)
    {
        Adapt(onset, state);
        var width = shape.WidthSeconds;
        foreach (var lobe in shape.Lobes)
        {
            _waves.Add(new(
                onset + (lobe.StartSeconds * width),
                onset + (lobe.PeakSeconds * width),
                onset + (lobe.EndSeconds * width),
                lobe.Millivolts));
        }

        var offset = onset + width;
        var conductedQt = _qtcMs / 1000 * Math.Cbrt(_usualRrSeconds);
        var repolarisation = state.Rhythm == NativeRhythm.VentricularTachycardia
            ? Math.Max(ShortestRepolarisationSeconds, (60 / state.RateBpm) - width)
            : Math.Max(ShortestRepolarisationSeconds, conductedQt - VentricularComplex.Conducted.WidthSeconds);

        // After a wide complex the T wave starts at once.
        var tStart = origin == BeatClass.Normal ? offset + (TStartShare * repolarisation) : offset;
        var (tPeak, tEnd) = (offset + (TPeakShare * repolarisation), offset + repolarisation);
        _waves.Add(new(tStart, tPeak, tEnd, shape.TMillivolts));

        // An injury current lifts the J point, and the T wave by half as much.
        var injury = InferiorInjury * (float)_stMillivolts;
        _waves.Add(new(offset - (width / 2), offset, tPeak, injury));
        _waves.Add(new(offset, tPeak, tEnd, injury / 2));
        for (var lobe = 0; state.HasLatePotentials && lobe < LateLobes; lobe++)
        {
            _waves.Add(Wave.Symmetric(
                offset + (lobe * LateLobeSeconds), LateLobeSeconds, lobe % 2 == 0 ? LateMillivolts : -LateMillivolts));
        }

        var peak = rate.PositionAt(onset + (shape.PeakShare * width));
        truth.Beats.Add(new(peak, origin, onset * rate.Hertz, offset * rate.Hertz, tEnd * rate.Hertz, spike));
    }

    /// <summary>Writes the next stretch of the dipole.</summary>
    public void Render(Span<Vector3> dipole, long firstSample)
    {
        dipole.Clear();
        var kept = 0;
        for (var i = 0; i < _waves.Count; i++)
        {
            _waves[i].AddTo(dipole, firstSample, rate.Hertz);
            if (_waves[i].EndSeconds * rate.Hertz > firstSample + dipole.Length)
            {
                _waves[kept++] = _waves[i];
            }
        }

        _waves.RemoveRange(kept, _waves.Count - kept);
    }

    private void AddCycle(double start, double length, Vector3 millivolts)
    {
        // The halves overlap, so that the trace does not linger at the baseline between them.
        const double HalfShare = 0.58;
        _waves.Add(Wave.Symmetric(start, HalfShare * length, millivolts));
        _waves.Add(Wave.Symmetric(start + (length / 2), HalfShare * length, -millivolts));
    }

    private void Adapt(double onsetSeconds, PatientState state)
    {
        const double LongestRrSeconds = 2;
        var isFirst = double.IsNaN(_lastOnsetSeconds);
        var rr = isFirst ? 60 / state.RateBpm : Math.Min(onsetSeconds - _lastOnsetSeconds, LongestRrSeconds);
        var share = isFirst ? 1 : rr / AdaptationSeconds;
        _usualRrSeconds = double.Lerp(_usualRrSeconds, rr, share);
        _qtcMs = double.Lerp(_qtcMs, state.QtcMs, share);
        _stMillivolts = double.Lerp(_stMillivolts, state.StMillivolts, share);
        _lastOnsetSeconds = onsetSeconds;
    }
}
