using StreamEcg.Signal;

namespace StreamEcg.Domain.Measurements;

/// <summary>Folds beats of one rate, in order, into a summary for each minute of the sample count.</summary>
internal sealed class MinuteSummarizer(SampleRate rate)
{
    private readonly List<Beat> _beats = [];

    /// <summary>The summary of the minute before, if this beat opens a new one.</summary>
    public MinuteSummary? Add(Beat beat)
    {
        var finished = _beats.Count > 0 && MinuteOf(beat) != MinuteOf(_beats[0]) ? Flush() : null;
        _beats.Add(beat);
        return finished;
    }

    /// <summary>The summary of the open minute, if it has beats. They are not summarised again.</summary>
    public MinuteSummary? Flush()
    {
        var summary = _beats.Count > 0 ? MinuteSummary.Of(_beats) : null;
        _beats.Clear();
        return summary;
    }

    private long MinuteOf(Beat beat) => (long)(rate.ToSeconds(beat.Sample) / TimeSpan.SecondsPerMinute);
}
