using StreamEcg.Domain.Events;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Domain.Alarms;

/// <summary>An alarm that a bed shows.</summary>
/// <param name="Raised">Its id, kind, time, evidence and stretch of signal.</param>
/// <param name="EndSample">Where its condition ended. Only a latched alarm is still shown after that.</param>
/// <param name="AcknowledgedBy">Who acknowledged it last.</param>
/// <param name="SilencedUntil">When a high one that still stands sounds again; null once that time has passed.</param>
/// <param name="IsSounding">False for a repeat, and while it is silenced or a worse related alarm speaks for it.</param>
internal sealed record AlarmStatus(
    AlarmRaised Raised, long? EndSample, string? AcknowledgedBy, DateTimeOffset? SilencedUntil, bool IsSounding)
{
    /// <summary>Whether it is of the patient who was in the bed before.</summary>
    public bool IsHandedOver { get; init; }

    public string Id => Raised.AlarmId;

    public AlarmKind Kind => Raised.Kind;

    public AlarmPriority Priority => Kind.Priority();

    public bool IsAcknowledged => AcknowledgedBy is not null;

    public bool IsLatched => EndSample is not null;
}
