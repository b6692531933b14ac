using StreamEcg.Domain.Events;

namespace StreamEcg.Domain.Stays;

/// <summary>One analysis of a stay, and its end unless it is still running.</summary>
internal sealed record StayRun(RunStarted Started, RunEnded? Ended = null);

/// <summary>Turns a stay's positions into time and back. Runs may differ in rate, so each has its own way.</summary>
internal sealed class StayTimeline(IReadOnlyList<StayRun> runs)
{
    // Thirty years: later than any stay, and early enough that a position cannot overflow.
    private const double NeverSeconds = 1e9;

    public IReadOnlyList<StayRun> Runs => runs;

    /// <summary>The most leads of any run.</summary>
    public int LeadCount => runs.Select(run => run.Started.Format.Leads.Count).DefaultIfEmpty().Max();

    /// <summary>The run that holds a position, or the gap after which does; null before the first signal.</summary>
    public RunStarted? RunAt(long sample) => LastWhere(sample, static (run, position) => run.StartSample <= position);

    public double SecondsAt(long sample) => RunAt(sample)?.SecondsAt(sample) ?? 0;

    public DateTimeOffset? ClockAt(long sample) => RunAt(sample)?.ClockAt(sample);

    public long SampleAt(double seconds) => seconds >= NeverSeconds
        ? long.MaxValue
        : LastWhere(seconds, static (run, time) => run.StartSeconds <= time)?.SampleAt(seconds) ?? 0;

    public (long First, long End) SamplesIn(TimeRange range) => (SampleAt(range.FromSeconds), SampleAt(range.ToSeconds));

    // A loose cable makes thousands of runs, and every beat written asks for its own.
    private RunStarted? LastWhere<T>(T value, Func<RunStarted, T, bool> hasBegun)
    {
        var (low, high) = (0, runs.Count);
        while (low < high)
        {
            var middle = (low + high) / 2;
            (low, high) = hasBegun(runs[middle].Started, value) ? (middle + 1, high) : (low, middle);
        }

        return low > 0 ? runs[low - 1].Started : null;
    }
}
