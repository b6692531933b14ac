namespace StreamEcg.Actors.Monitoring;

/// <summary>Notices that the wall clock was set, by holding it against the monotonic one.</summary>
internal sealed class ClockStepWatch(TimeProvider time)
{
    // Above what a thread is held up between reading the two clocks, and below the 2 s that stored times may be off.
    private static readonly TimeSpan SmallestStep = TimeSpan.FromSeconds(1);

    private (DateTimeOffset Wall, long Timestamp) _last = (time.GetUtcNow(), time.GetTimestamp());

    /// <summary>The step since the last call, if there was one.</summary>
    public TimeSpan? TakeStep()
    {
        var (before, now) = (_last, _last = (time.GetUtcNow(), time.GetTimestamp()));
        var step = now.Wall - before.Wall - time.GetElapsedTime(before.Timestamp, now.Timestamp);
        return step.Duration() >= SmallestStep ? step : null;
    }
}
