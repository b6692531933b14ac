using System.Collections.Immutable;
using StreamEcg.Domain.Events;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Domain.Alarms;

/// <summary>An alarm whose condition stands, or which is latched.</summary>
internal sealed record StandingAlarm(AlarmRaised Raised, long? EndSample, string? AcknowledgedBy, DateTimeOffset? SilencedUntil)
{
    public AlarmKind Kind => Raised.Kind;

    public bool IsActive => EndSample is null;

    /// <summary>Whether it belongs to the bed's stay before this one.</summary>
    public bool IsHandedOver { get; init; }
}

/// <summary>The life cycle of a stay's alarms: latching, acknowledgement, silence, and which of them sound.</summary>
/// <param name="Standing">The oldest first.</param>
/// <param name="KindsSilencedUntil">Keeps an acknowledged condition quiet if it comes and goes, unless it is a high one.</param>
internal sealed record AlarmBoard(
    ImmutableList<StandingAlarm> Standing, ImmutableDictionary<AlarmKind, DateTimeOffset> KindsSilencedUntil)
{
    public static readonly AlarmBoard Empty = new([], ImmutableDictionary<AlarmKind, DateTimeOffset>.Empty);

    /// <summary>The customary alarm pause of bedside monitors.</summary>
    public static readonly TimeSpan Silence = TimeSpan.FromMinutes(2);

    /// <summary>Bounds an unattended bed's list. Older ones of the kind remain in the history.</summary>
    public const int MaxShownPerKind = 10;

    public StandingAlarm? Find(string alarmId) => Standing.Find(alarm => alarm.Raised.AlarmId == alarmId);

    public StandingAlarm? Active(AlarmKind kind) => Standing.Find(alarm => alarm.Kind == kind && alarm.IsActive);

    public AlarmBoard Apply(StayEvent fact) => fact switch
    {
        AlarmRaised raised => Raise(raised),
        AlarmEnded ended when Find(ended.AlarmId) is { } alarm => End(alarm, ended.EndSample),
        AlarmAcknowledged acknowledged when Find(acknowledged.AlarmId) is { } alarm => Acknowledge(alarm, acknowledged),
        AlarmHandedOver handed => TakeOver(handed),
        RunEnded { Ending: RunEnding.RecordingFinished } ended =>
            FromAnalysis().Aggregate(this, (board, alarm) => board.End(alarm, ended.EndSample)),
        ClockSet set => MovedBy(set.Step),

        // No silence can have more than its length to go, unless the clock was set back while no bed ran.
        BedEntered entered => this with
        {
            Standing = Standing.ConvertAll(
                alarm => alarm.SilencedUntil > entered.At + Silence ? alarm with { SilencedUntil = entered.At } : alarm),
        },
        _ => this,
    };

    /// <summary>The standing conditions that the analysis found.</summary>
    public IEnumerable<StandingAlarm> FromAnalysis() => Standing.Where(alarm => alarm.IsActive && !alarm.Kind.IsRaisedByBed());

    /// <summary>What the bed must go on showing when its stay ends.</summary>
    public IEnumerable<AlarmHandedOver> ToHandOver() => Standing
        .Where(alarm => alarm.Kind.IsLatching() && alarm.AcknowledgedBy is null)
        .Select(alarm => new AlarmHandedOver(alarm.Raised.At, alarm.Raised.AlarmId, alarm.Kind));

    /// <summary>The alarms as a station shows them, the most urgent first.</summary>
    public IReadOnlyList<AlarmStatus> StatusAt(DateTimeOffset now)
    {
        return Standing.IsEmpty
            ? []
            : [.. Standing.Reverse().OrderByDescending(alarm => alarm.Kind.Priority()).ThenBy(alarm => alarm.Kind)
                .Select(Status)];

        AlarmStatus Status(StandingAlarm alarm) => new(
            alarm.Raised,
            alarm.EndSample,
            alarm.AcknowledgedBy,
            alarm.SilencedUntil > now ? alarm.SilencedUntil : null,
            IsSounding: !alarm.Raised.IsRepeat && !IsSilenced(alarm) && !Standing.Exists(other => SpeaksFor(other, alarm)))
        {
            IsHandedOver = alarm.IsHandedOver,
        };

        // Only a high alarm sounds again by itself.
        bool IsSilenced(StandingAlarm alarm) =>
            alarm.SilencedUntil > now || (alarm.AcknowledgedBy is not null && alarm.Kind.Priority() != AlarmPriority.High);

        // A silenced alarm keeps its lesser relatives quiet too, but a new high one breaks through. A repeat was never
        // heard, so it speaks for nothing.
        bool SpeaksFor(StandingAlarm worse, StandingAlarm alarm) =>
            RelatedAlarms.IsWorse(worse.Kind, alarm.Kind) && (alarm.IsHandedOver || !worse.IsHandedOver) && !worse.Raised.IsRepeat
            && !(IsSilenced(worse) && BreaksThrough(alarm, worse));

        static bool BreaksThrough(StandingAlarm alarm, StandingAlarm silenced) =>
            alarm.Kind.Priority() == AlarmPriority.High && alarm.Raised.At >= silenced.SilencedUntil - Silence;
    }

    private AlarmBoard Raise(AlarmRaised raised)
    {
        var sameKind = Standing.FindAll(alarm => alarm.Kind == raised.Kind);
        var kept = sameKind.Count < MaxShownPerKind ? Standing : Standing.Remove(sameKind[0]);
        DateTimeOffset? silencedUntil = KindsSilencedUntil.TryGetValue(raised.Kind, out var until) ? until : null;
        return this with { Standing = kept.Add(new StandingAlarm(raised, null, null, silencedUntil)) };
    }

    private AlarmBoard TakeOver(AlarmHandedOver handed)
    {
        var raised = new AlarmRaised(handed.At, handed.AlarmId, handed.Kind, 0, 0, ImmutableDictionary<string, double>.Empty);
        return this with { Standing = Standing.Add(new StandingAlarm(raised, EndSample: 0, null, null) { IsHandedOver = true }) };
    }

    private AlarmBoard MovedBy(TimeSpan step) => new(
        Standing.ConvertAll(alarm => alarm with
        {
            Raised = alarm.Raised with { At = alarm.Raised.At + step },
            SilencedUntil = alarm.SilencedUntil + step,
        }),
        KindsSilencedUntil.ToImmutableDictionary(kind => kind.Key, kind => kind.Value + step));

    private AlarmBoard End(StandingAlarm alarm, long endSample) => this with
    {
        Standing = alarm.Kind.IsLatching() && alarm.AcknowledgedBy is null
            ? Standing.Replace(alarm, alarm with { EndSample = endSample })
            : Standing.Remove(alarm),
    };

    private AlarmBoard Acknowledge(StandingAlarm alarm, AlarmAcknowledged acknowledged)
    {
        var until = acknowledged.At + Silence;
        return new AlarmBoard(
            alarm.IsActive
                ? Standing.Replace(alarm, alarm with { AcknowledgedBy = acknowledged.User, SilencedUntil = until })
                : Standing.Remove(alarm),
            alarm.Kind.Priority() == AlarmPriority.High ? KindsSilencedUntil : KindsSilencedUntil.SetItem(alarm.Kind, until));
    }
}
