namespace StreamEcg.Signal.Traces;

/// <summary>
/// A moment at which the steps that need all leads act. They act on a fixed grid and see the signal only up to the tick, so how
/// the input was cut cannot change a result. One last tick follows the end of the signal.
/// </summary>
internal readonly record struct SignalTick(long Now, bool IsLast);

/// <summary>What a step found, with the tick from which later steps may know it.</summary>
internal sealed record Timed<T>(SignalTick At, T Value);

/// <summary>Hands out an earlier step's findings in order, each at its tick.</summary>
internal struct TimedReader<T>(IReadOnlyList<Timed<T>> findings)
{
    private readonly int _count = findings.Count;
    private int _next;

    public Timed<T>? Take(SignalTick tick) => _next < _count && findings[_next].At == tick ? findings[_next++] : null;
}
