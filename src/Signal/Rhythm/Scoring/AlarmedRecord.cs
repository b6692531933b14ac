namespace StreamEcg.Signal.Rhythm.Scoring;

/// <summary>A stretch of a record, in seconds.</summary>
internal readonly record struct Period(double From, double To)
{
    public double Seconds => To - From;

    public double Overlap(Period other) => Math.Max(0, Math.Min(To, other.To) - Math.Max(From, other.From));

    public bool IsNear(double time, double seconds) => From - seconds <= time && time <= To + seconds;
}

/// <summary>An alarm in seconds. One that still stood lasts to the end of the record.</summary>
internal readonly record struct TimedAlarm(AlarmKind Kind, double Onset, double Raised, double End, bool IsRepeat = false);

/// <summary>The alarms that the analysis raised in one record.</summary>
internal sealed class AlarmedRecord
{
    public AlarmedRecord(SampleRate rate, long lengthSamples, IEnumerable<AlarmChange> changes)
    {
        var episodes = new AlarmEpisodes();
        episodes.Add(changes);
        Rate = rate;
        Seconds = rate.ToSeconds(lengthSamples);
        Alarms =
        [
            .. episodes.All.Select(alarm => new TimedAlarm(
                alarm.Began.Kind,
                rate.ToSeconds(alarm.Began.OnsetSample),
                rate.ToSeconds(alarm.Began.RaisedSample),
                rate.ToSeconds(alarm.EndSample ?? lengthSamples),
                alarm.Began.IsRepeat)),
        ];
    }

    public SampleRate Rate { get; }

    public double Seconds { get; }

    public IReadOnlyList<TimedAlarm> Alarms { get; }
}
