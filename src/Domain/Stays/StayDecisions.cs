using StreamEcg.Domain.Events;
using StreamEcg.Domain.Refusals;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Domain.Stays;

/// <summary>Which events a user's command, or a technical condition, leads to.</summary>
internal static class StayDecisions
{
    public static AlarmLimits LimitsIn(this StayState state, BedSettings bed) => state.LimitsChange?.Limits ?? bed.Limits;

    /// <exception cref="InputException">The command is refused.</exception>
    public static IReadOnlyList<StayEvent> Decide(
        this StayState state, StayCommand command, BedSettings bed, DateTimeOffset now) =>
        command switch
        {
            AcknowledgeAlarm { AlarmId: null } =>
                [.. state.Alarms.Standing.Select(alarm => new AlarmAcknowledged(now, alarm.Raised.AlarmId, command.User))],
            AcknowledgeAlarm { AlarmId: { } id } when state.Alarms.Find(id) is not null =>
                [new AlarmAcknowledged(now, id, command.User)],
            AcknowledgeAlarm => throw new RefusedException(RefusalKind.NotFound, "That alarm is no longer shown."),
            ChangeLimits { Changes: var changes } =>
                [new LimitsChanged(now, changes.ApplyTo(changes.ResetFirst ? bed.Limits : state.LimitsIn(bed)), command.User)],
            RelearnBed when state.IsRunning => [new RelearnOrdered(now, command.User)],
            RelearnBed => throw new RefusedException(
                RefusalKind.Conflict, $"Bed {bed.Id} has no signal. Relearn once it is back."),
            _ => throw new ArgumentException($"{command.GetType().Name} is not handled.", nameof(command)),
        };

    /// <summary>The event, if any, that brings one of the bed's own alarms into line with its condition.</summary>
    public static StayEvent? Judge(this StayState state, AlarmKind kind, bool stands, long sample, DateTimeOffset now) =>
        (stands, state.Alarms.Active(kind)) switch
        {
            (true, null) =>
                new AlarmRaised(now, AlarmRaised.NewId(), kind, sample, sample, new Dictionary<string, double>()),
            (false, { } alarm) => new AlarmEnded(now, alarm.Raised.AlarmId, sample, IsCutShort: false),
            _ => null,
        };
}
