using StreamEcg.Domain.Alarms;
using StreamEcg.Domain.Events;
using StreamEcg.Signal.Pipeline;

namespace StreamEcg.Domain.Stays;

/// <summary>What a bed must know of a stay's events to go on with it. Its size does not grow with the stay.</summary>
internal sealed record StayState
{
    public static readonly StayState Empty = new();

    public string? WriterId { get; init; }

    public bool IsAdmitted { get; init; }

    /// <summary>The latest run.</summary>
    public RunStarted? Run { get; init; }

    /// <summary>How <see cref="Run"/> ended; null if it has not.</summary>
    public RunEnding? Ending { get; init; }

    /// <summary>No position from here on has been used.</summary>
    public long EndSample { get; init; }

    /// <summary>The clock when the signal reached <see cref="EndSample"/>.</summary>
    public DateTimeOffset EndAt { get; init; }

    public long BeatCount { get; init; }

    /// <summary>The latest change to the limits, which then outrank the bed's settings.</summary>
    public LimitsChanged? LimitsChange { get; init; }

    public AlarmBoard Alarms { get; init; } = AlarmBoard.Empty;

    public bool IsRunning => Run is not null && Ending is null;

    public StayState Apply(StayEvent fact) => fact switch
    {
        BeatsRecorded e => Reaching(e.InputEndSample, e.At) with { BeatCount = BeatCount + e.Beats.Count },
        GapRecorded e => Reaching(e.EndSample, e.At),
        RunStarted e => this with { Run = e, Ending = null, EndSample = e.StartSample, EndAt = e.At },
        RunEnded e => Reaching(e.EndSample, e.At) with { EndAt = e.At, Ending = e.Ending, Alarms = Alarms.Apply(e) },
        AlarmRaised e => Reaching(e.RaisedSample, e.At) with { Alarms = Alarms.Apply(e) },
        AlarmEnded e => Reaching(e.EndSample, e.At) with { Alarms = Alarms.Apply(e) },
        AlarmAcknowledged => this with { Alarms = Alarms.Apply(fact) },
        RelearnApplied e => Reaching(e.Sample, e.At),
        LimitsApplied e => Reaching(e.Sample, e.At),
        LimitsChanged e => this with { LimitsChange = e },
        BedEntered e => this with { WriterId = e.WriterId },
        PatientAdmitted => this with { IsAdmitted = true },
        _ => this,
    };

    public StayState Reaching(long sample, DateTimeOffset at) =>
        sample > EndSample ? this with { EndSample = sample, EndAt = at } : this;

    /// <summary>
    /// Places a new run after a gap as long as the clock says, and of one sample even if the clock was set back.
    /// </summary>
    public RunStarted StartRun(DateTimeOffset at, AnalysisSettings settings, string source, long sourceSample)
    {
        var start = Run is null ? 0 : EndSample + Math.Max(1, Run.Format.Rate.PositionAt((at - EndAt).TotalSeconds));
        var seconds = Run?.SecondsAt(start) ?? 0;
        return new RunStarted(at, start, seconds, settings.Format, settings.Methods, settings.Limits, source, sourceSample);
    }

    /// <summary>Ends the run, and with it the conditions that it found.</summary>
    public IReadOnlyList<StayEvent> EndRun(DateTimeOffset at, long endSample, RunEnding ending)
    {
        var cutShort = ending == RunEnding.RecordingFinished ? [] : Alarms.FromAnalysis();
        return
        [
            .. cutShort.Select(alarm => new AlarmEnded(at, alarm.Raised.AlarmId, endSample, IsCutShort: true)),
            new RunEnded(at, endSample, ending),
        ];
    }
}
