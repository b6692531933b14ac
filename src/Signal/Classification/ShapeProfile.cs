using StreamEcg.Signal.Shapes;

namespace StreamEcg.Signal.Classification;

/// <summary>What the beats of one shape have shown so far: their average in each lead, and their timing.</summary>
internal sealed class ShapeProfile(int leadCount)
{
    // Enough beats for a P wave to stand out of noise, and for fibrillatory waves to cancel.
    private const float RememberedBeats = 12;

    // A beat that is early for its shape has another P wave, and a T wave where the P wave should be.
    private const float OddBeatWeight = 0.15f;

    // A share, because missed beats in a tachycardia make a few long intervals.
    private const float SlowSeconds = 0.48f;
    private const float SlowShare = 0.8f;
    private const int FewestSlowBeats = 3;

    private readonly float[] _averages = new float[leadCount * BeatWindow.Length];
    private readonly float[] _evidence = new float[leadCount];
    private readonly QrsForm[] _forms = new QrsForm[leadCount];
    private float _judgedBeats;
    private float _slowShare;
    private float _logCoupling;

    public int ShapeId { get; private set; } = -1;

    public int BeatCount { get; private set; }

    /// <summary>Across the leads that showed its latest beat.</summary>
    public float WidthSeconds { get; private set; }

    /// <summary>The means of the <see cref="BeatTiming"/> figures of the same names.</summary>
    public float Lateness { get; private set; }

    public float Compensation { get; private set; }

    public float Pause { get; private set; }

    /// <summary>How far the logarithm of the interval before its beats strays from its mean: low for fixed coupling.</summary>
    public float CouplingScatter { get; private set; }

    /// <summary>Whether it has ever kept up a rate under 125 a minute, which a ventricular tachycardia seldom does.</summary>
    public bool HasBeenSlow { get; private set; }

    /// <summary>The mean of the model's log odds that its beats are ventricular.</summary>
    public float VentricularLogOdds { get; private set; }

    /// <summary>Whether it has shown itself to come from the ventricles.</summary>
    public bool IsFocus { get; set; }

    /// <summary>Its recent beats, each counted by how much it was timed like a conducted one.</summary>
    public float Credit { get; set; }

    /// <summary>Its recent beats, whatever their timing.</summary>
    public float Presence { get; set; }

    /// <summary>The share of its recent beats that followed a pacing spike.</summary>
    public float PacedShare { get; private set; }

    public bool Shows(int lead) => _evidence[lead] > 0;

    public ReadOnlySpan<float> Average(int lead) => _averages.AsSpan(lead * BeatWindow.Length, BeatWindow.Length);

    public QrsForm Form(int lead) => _forms[lead];

    public void Reset(int shapeId)
    {
        (ShapeId, BeatCount, HasBeenSlow, Credit, Presence, _judgedBeats) = (shapeId, 0, false, 0, 0, 0);
        IsFocus = false;
        Array.Clear(_evidence);
        Array.Clear(_averages);
    }

    public void AddJudgement(float ventricularLogOdds)
    {
        _judgedBeats = Math.Min(_judgedBeats + 1, RememberedBeats);
        VentricularLogOdds += (ventricularLogOdds - VentricularLogOdds) / _judgedBeats;
    }

    public void Learn(BeatWindows windows, BeatTiming timing, bool hasSpike)
    {
        var isOdd = BeatCount > 0 && timing.Lateness < Lateness + BeatTiming.PrematureLateness;
        var (weights, widths) = (0f, 0f);
        for (var lead = 0; lead < _forms.Length; lead++)
        {
            if (windows.Weight(lead) is > 0 and var quality)
            {
                var weight = isOdd ? quality * OddBeatWeight : quality;
                _evidence[lead] = Math.Min(_evidence[lead] + weight, RememberedBeats);
                var average = _averages.AsSpan(lead * BeatWindow.Length, BeatWindow.Length);
                RunningAverage.Blend(average, windows[lead], weight / _evidence[lead]);
                _forms[lead] = QrsForm.Of(average);
                weights += weight;
                widths += weight * _forms[lead].WidthSeconds;
            }
        }

        WidthSeconds = widths / weights;
        BeatCount = Math.Min(BeatCount, int.MaxValue - 1) + 1;
        var gain = 1 / Math.Min(BeatCount, RememberedBeats);
        var logCoupling = MathF.Log(timing.Before);
        _slowShare += gain * ((Math.Max(timing.Before, timing.After) > SlowSeconds ? 1 : 0) - _slowShare);
        HasBeenSlow |= BeatCount >= FewestSlowBeats && _slowShare > SlowShare;
        Lateness += gain * (timing.Lateness - Lateness);
        Compensation += gain * (timing.Compensation - Compensation);
        Pause += gain * (timing.Pause - Pause);
        _logCoupling += gain * (logCoupling - _logCoupling);
        CouplingScatter += gain * (Math.Abs(logCoupling - _logCoupling) - CouplingScatter);
        PacedShare += gain * ((hasSpike ? 1 : 0) - PacedShare);
    }
}
