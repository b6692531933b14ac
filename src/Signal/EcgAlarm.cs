namespace StreamEcg.Signal;

/// <summary>An alarm condition that the signal has met. Positions count input samples from 0.</summary>
public sealed record EcgAlarm
{
    /// <summary>The name in the alarms file, such as <c>vt</c> or <c>av-block</c>. Later versions may add kinds.</summary>
    public required string Kind { get; init; }

    /// <summary><c>high</c>, <c>medium</c>, <c>low</c> or <c>technical</c>.</summary>
    public required string Priority { get; init; }

    /// <summary>The position at which the condition began.</summary>
    public required long OnsetSample { get; init; }

    /// <summary>How much signal had been read when it was raised.</summary>
    public required long RaisedSample { get; init; }

    /// <summary>The position at which the condition ended; null while it stands.</summary>
    public long? EndSample { get; init; }
}
