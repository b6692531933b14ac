namespace StreamEcg.Signal.Pipeline;

/// <summary>
/// Counts how long there has been no usable signal, until what comes next may be another patient's. A lost link does not count:
/// whoever reports it knows how long it lasted, and starts a new analysis if that was too long.
/// </summary>
internal sealed class Absence(SampleRate rate)
{
    // Our choice: time enough to put another patient into the bed, less what it takes to notice that the signal has gone.
    private const double LongestSeconds = 595;

    private readonly long _longestSamples = rate.SamplesIn(LongestSeconds);
    private long _samples;

    /// <summary>How many more samples make it too long. If it already is, how many make the next one so.</summary>
    public long SamplesLeft => _samples < _longestSamples ? _longestSamples - _samples : _longestSamples;

    public void End() => _samples = 0;

    /// <summary>Returns whether these samples made it too long.</summary>
    public bool Add(long samples, SignalElement element)
    {
        samples = element is SignalGap { IsOutage: true } ? 0 : samples;
        var isReached = _samples < _longestSamples && samples >= SamplesLeft;
        _samples += samples;
        return isReached;
    }
}
