using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Signal;

/// <summary>
/// Finds, measures and classifies the beats of one ECG as its samples arrive, and reports its P waves, rhythms and alarms.
/// None of these depends on how the samples are cut into calls. A beat is returned within 2.5 s of its peak, except in the
/// first seconds, which are held for learning.
/// Use an instance for one signal, from one thread at a time.
/// </summary>
public sealed class EcgAnalyzer
{
    private readonly Analysis _analysis;
    private readonly int _leadCount;
    private readonly List<EcgAlarm> _standing = [];
    private bool _isFinished;

    /// <summary>Starts an analysis, with the default methods unless others are given.</summary>
    /// <exception cref="InputException">A method's name is unknown, or the dominant scale is out of range.</exception>
    public EcgAnalyzer(SignalFormat format, AnalysisMethods? methods = null)
    {
        ArgumentNullException.ThrowIfNull(format);
        methods ??= new AnalysisMethods();
        MethodCatalog.Check(methods);
        _analysis = new Analysis(new AnalysisSettings(format, methods, AlarmLimits.Ccu));
        _leadCount = format.Leads.Count;
    }

    /// <summary>The rhythm as last named.</summary>
    public HeartRhythm Rhythm { get; private set; }

    /// <summary>The P waves that the latest call finished, conducted or not.</summary>
    public IReadOnlyList<PWave> NewPWaves { get; private set; } = [];

    /// <summary>The changes of rhythm that the latest call named.</summary>
    public IReadOnlyList<RhythmChange> NewRhythms { get; private set; } = [];

    /// <summary>The alarms that the latest call raised or ended, by the default limits.</summary>
    public IReadOnlyList<EcgAlarm> NewAlarms { get; private set; } = [];

    /// <summary>The alarms that have been raised and have not ended, oldest first.</summary>
    public IReadOnlyList<EcgAlarm> StandingAlarms => [.. _standing];

    /// <summary>Takes the next samples, and returns the beats that they finish.</summary>
    /// <param name="leads">
    /// One array for each lead, all equally long, in millivolts if calibrated. NaN is a missing sample.
    /// The arrays are neither changed nor kept, so they may be filled again.
    /// </param>
    /// <exception cref="ArgumentException">The arrays are not one for each lead, or differ in length.</exception>
    /// <exception cref="InvalidOperationException">The analysis is finished.</exception>
    public IReadOnlyList<Beat> Add(params float[][] leads)
    {
        ArgumentNullException.ThrowIfNull(leads);
        if (leads.Length != _leadCount || leads.Any(lead => lead is null || lead.Length != leads[0].Length))
        {
            throw new ArgumentException($"Give {_leadCount} arrays of equal length, one for each lead.", nameof(leads));
        }

        return Process(new SignalChunk(leads));
    }

    /// <summary>Skips samples that every lead lacks, and returns the beats that this finishes. No interval spans a gap.</summary>
    /// <param name="missingSamples">How far later positions move on. The call takes time in proportion to it.</param>
    /// <exception cref="ArgumentOutOfRangeException">The count is negative.</exception>
    /// <exception cref="InvalidOperationException">The analysis is finished.</exception>
    public IReadOnlyList<Beat> AddGap(long missingSamples)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(missingSamples);
        return Process(new SignalGap(missingSamples, GapReason.NotRecorded));
    }

    /// <summary>Ends the signal, and returns the beats that were still open.</summary>
    /// <exception cref="InvalidOperationException">The analysis is already finished.</exception>
    public IReadOnlyList<Beat> Finish()
    {
        var beats = Process(new EndOfSignal());
        _isFinished = true;
        return beats;
    }

    private List<Beat> Process(SignalElement element)
    {
        if (_isFinished)
        {
            throw new InvalidOperationException("This analysis is finished. Start a new one for more signal.");
        }

        var (beats, waves) = (new List<Beat>(), new List<PWave>());
        var (rhythms, alarms) = (new List<RhythmChange>(), new List<EcgAlarm>());
        foreach (var output in ElementSlicer.Slice(element).Select(_analysis.Process))
        {
            beats.AddRange(output.Beats);
            waves.AddRange(output.PWaves);
            rhythms.AddRange(output.RhythmChanges);
            alarms.AddRange(output.AlarmChanges.Select(Follow));
            Rhythm = output.Rhythm;
        }

        (NewPWaves, NewRhythms, NewAlarms) = (waves, rhythms, alarms);
        return beats;
    }

    private EcgAlarm Follow(AlarmChange change)
    {
        var kind = change.Kind.Name();
        if (change is ConditionBegan began)
        {
            _standing.Add(new EcgAlarm
            {
                Kind = kind,
                Priority = began.Kind.Priority().Name(),
                OnsetSample = began.OnsetSample,
                RaisedSample = began.RaisedSample,
            });
            return _standing[^1];
        }

        var ended = _standing.Single(alarm => alarm.Kind == kind);
        _standing.Remove(ended);
        return ended with { EndSample = ((ConditionEnded)change).EndSample };
    }
}
