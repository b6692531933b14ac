namespace StreamEcg.Signal.Rhythm;

/// <summary>An alarm condition from its beginning to its end; the end is null if it still stood.</summary>
internal sealed record AlarmEpisode(ConditionBegan Began, long? EndSample = null)
{
    /// <summary>The same episode, in a count that began <paramref name="samples"/> earlier.</summary>
    public AlarmEpisode ShiftedBy(long samples) => new((ConditionBegan)Began.ShiftedBy(samples), EndSample + samples);
}

/// <summary>Pairs each condition's beginning with its end.</summary>
internal sealed class AlarmEpisodes
{
    private readonly List<AlarmEpisode> _episodes = [];
    private readonly Dictionary<AlarmKind, int> _standing = [];

    /// <summary>In the order in which they were announced.</summary>
    public IReadOnlyList<AlarmEpisode> All => _episodes;

    public void Add(IEnumerable<AlarmChange> changes)
    {
        foreach (var change in changes)
        {
            if (change is ConditionBegan began)
            {
                _standing[began.Kind] = _episodes.Count;
                _episodes.Add(new AlarmEpisode(began));
            }
            else if (change is ConditionEnded ended && _standing.Remove(ended.Kind, out var index))
            {
                _episodes[index] = _episodes[index] with { EndSample = ended.EndSample };
            }
        }
    }
}
