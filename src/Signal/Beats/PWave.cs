namespace StreamEcg.Signal;

/// <summary>One P wave across all leads. Positions count input samples from 0. Fibrillation and flutter waves are none.</summary>
public sealed record PWave
{
    /// <summary>The position of its peak.</summary>
    public required long Sample { get; init; }

    /// <summary>The position at which it starts.</summary>
    public required long Onset { get; init; }

    /// <summary>The position at which it ends.</summary>
    public required long Offset { get; init; }

    /// <summary>Whether it led to the next beat, whose PR interval then runs from it.</summary>
    public bool IsConducted { get; init; }

    /// <summary>The same wave, in a count that began <paramref name="samples"/> earlier.</summary>
    internal PWave ShiftedBy(long samples) =>
        this with { Sample = Sample + samples, Onset = Onset + samples, Offset = Offset + samples };
}
