using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Naming;

/// <summary>
/// Names the rhythm at every moment. An arrest or an unreadable signal is named by its alarm condition, so that the two never
/// disagree. At other times the name is that of the organised rhythm.
/// </summary>
internal sealed class RhythmTimeline(IReadOnlyList<AlarmKind> standing)
{
    // Our choice: a shorter gap hides no more than a beat or two.
    private const double MissingSeconds = 1;

    // The first that stands gives the name. The analysis raises no device-lost, which here stands for any gap.
    private static readonly (AlarmKind Kind, HeartRhythm Rhythm)[] Conditions =
    [
        (AlarmKind.DeviceLost, HeartRhythm.Noise), (AlarmKind.LeadsOff, HeartRhythm.Noise), (AlarmKind.Vf, HeartRhythm.Vf),
        (AlarmKind.Asystole, HeartRhythm.Asystole), (AlarmKind.Vt, HeartRhythm.Vt), (AlarmKind.Noisy, HeartRhythm.Noise),
    ];

    private readonly long?[] _onsets =
        Array.ConvertAll(Conditions, condition => standing.Contains(condition.Kind) ? 0L : (long?)null);

    // The condition that gives the name, or -1; and the earliest position to which the next name may be dated back.
    private int _source = -1;
    private long _earliest, _lastSignal;

    public HeartRhythm Current { get; private set; }

    /// <summary>No name is dated back before this position.</summary>
    public void BeginAt(long start) => _earliest = _lastSignal = start;

    public void Note(AlarmChange change)
    {
        var index = Array.FindIndex(Conditions, condition => condition.Kind == change.Kind);
        if (index >= 0)
        {
            _onsets[index] = (change as ConditionBegan)?.OnsetSample;
            _earliest = index == _source && change is ConditionEnded ended ? Math.Max(_earliest, ended.EndSample) : _earliest;
        }
    }

    /// <summary>Notes at each tick whether any lead has a sample.</summary>
    public void NoteSignal(BedSignal signal)
    {
        _lastSignal = signal.HasGap(signal.Now - 1, signal.Now) ? _lastSignal : signal.Now;
        var isMissing = signal.Rate.ToSeconds(signal.Now - _lastSignal) >= MissingSeconds;
        _earliest = _source == 0 && !isMissing ? Math.Max(_earliest, signal.Now) : _earliest;
        _onsets[0] = isMissing ? _lastSignal : null;
    }

    /// <param name="organised">What the beats and P waves alone would give.</param>
    /// <param name="now">How much signal has been read.</param>
    /// <param name="changes">Receives the change, if there is one.</param>
    public void Tick(OrganisedRhythm organised, long now, List<RhythmChange> changes)
    {
        var hasConditionEnded = _source >= 0 && _onsets[_source] is null;
        _source = Array.FindIndex(_onsets, onset => onset is not null);
        var (rhythm, onset) = _source >= 0
            ? (Conditions[_source].Rhythm, _onsets[_source]!.Value)
            : (organised.Rhythm, organised.OnsetSample);
        if (rhythm != Current)
        {
            (Current, _earliest) = (rhythm, hasConditionEnded ? _earliest : Math.Max(_earliest, onset));
            changes.Add(new RhythmChange { Rhythm = rhythm, OnsetSample = _earliest, NamedSample = now });
        }
    }
}
