using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Signal.Naming;

/// <summary>
/// Names the rhythm at every moment. An arrest or an unreadable signal is named by its alarm condition, so that the two never
/// disagree. At other times the name is that of the organised rhythm.
/// </summary>
internal sealed class RhythmTimeline(IReadOnlyList<AlarmKind> standing)
{
    // The first that stands gives the name.
    private static readonly (AlarmKind Kind, HeartRhythm Rhythm)[] Conditions =
    [
        (AlarmKind.LeadsOff, HeartRhythm.Noise), (AlarmKind.Vf, HeartRhythm.Vf), (AlarmKind.Asystole, HeartRhythm.Asystole),
        (AlarmKind.Vt, HeartRhythm.Vt), (AlarmKind.Noisy, HeartRhythm.Noise), (AlarmKind.Af, HeartRhythm.Af),
    ];

    private readonly long?[] _onsets =
        Array.ConvertAll(Conditions, condition => standing.Contains(condition.Kind) ? 0L : (long?)null);

    // The condition that gives the name, or -1; and the earliest position to which the next name may be dated back.
    private int _source = -1;
    private long _earliest;

    public HeartRhythm Current { get; private set; }

    /// <summary>No name is dated back before this position.</summary>
    public void BeginAt(long start) => _earliest = start;

    public void Note(AlarmChange change)
    {
        var index = Array.FindIndex(Conditions, condition => condition.Kind == change.Kind);
        if (index >= 0)
        {
            _onsets[index] = (change as ConditionBegan)?.OnsetSample;
            _earliest = index == _source && change is ConditionEnded ended ? Math.Max(_earliest, ended.EndSample) : _earliest;
        }
    }

    /// <param name="organised">The latest change that the beats and P waves alone would give; null before the first.</param>
    /// <param name="now">How much signal has been read.</param>
    /// <param name="changes">Receives the change, if there is one.</param>
    public void Tick(RhythmChange? organised, long now, List<RhythmChange> changes)
    {
        var hasConditionEnded = _source >= 0 && _onsets[_source] is null;
        _source = Array.FindIndex(_onsets, onset => onset is not null);
        var (rhythm, onset) = _source >= 0
            ? (Conditions[_source].Rhythm, _onsets[_source]!.Value)
            : (organised?.Rhythm ?? HeartRhythm.Unknown, organised?.OnsetSample ?? 0);
        if (rhythm != Current)
        {
            (Current, _earliest) = (rhythm, hasConditionEnded ? _earliest : Math.Max(_earliest, onset));
            changes.Add(new RhythmChange { Rhythm = rhythm, OnsetSample = _earliest, NamedSample = now });
        }
    }
}
