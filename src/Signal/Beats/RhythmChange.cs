namespace StreamEcg.Signal;

/// <summary>
/// The rhythm has become another, and lasts until the onset of the next change. Before the first it is unknown. An onset is never
/// earlier than the one before; if the two are equal, this change takes the other's place.
/// </summary>
public sealed record RhythmChange
{
    /// <summary>The new rhythm.</summary>
    public required HeartRhythm Rhythm { get; init; }

    /// <summary>The position at which it began.</summary>
    public required long OnsetSample { get; init; }

    /// <summary>How much signal had been read when it was named.</summary>
    public required long NamedSample { get; init; }

    /// <summary>The same change, in a count that began <paramref name="samples"/> earlier.</summary>
    internal RhythmChange ShiftedBy(long samples) =>
        this with { OnsetSample = OnsetSample + samples, NamedSample = NamedSample + samples };
}
