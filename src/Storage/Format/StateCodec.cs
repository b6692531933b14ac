using System.Collections.Immutable;
using StreamEcg.Domain.Alarms;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Storage.Format;

/// <summary>A stay's snapshot, to and from its stored form.</summary>
internal static class StateCodec
{
    public static Proto.State Write(StayState state)
    {
        var stored = new Proto.State
        {
            IsAdmitted = state.IsAdmitted,
            RunStarted = state.Run is null ? null : EventCodec.Write(state.Run),
            EndSample = state.EndSample,
            EndAt = state.EndAt.ToUnixTimeMilliseconds(),
            BeatCount = state.BeatCount,
            LimitsChanged = state.LimitsChange is null ? null : EventCodec.Write(state.LimitsChange),
            Alarms = { state.Alarms.Standing.Select(Write) },
            KindsSilencedUntil =
            {
                state.Alarms.KindsSilencedUntil.ToDictionary(kind => (int)kind.Key, kind => kind.Value.ToUnixTimeMilliseconds()),
            },
        };
        if (state.WriterId is not null)
        {
            stored.WriterId = state.WriterId;
        }

        return stored.With(state.Ending, static (to, value) => to.RunEnding = (int)value);
    }

    public static StayState Read(Proto.State stored) => new()
    {
        WriterId = stored.HasWriterId ? stored.WriterId : null,
        IsAdmitted = stored.IsAdmitted,
        Run = stored.RunStarted is null ? null : (RunStarted)EventCodec.Read(stored.RunStarted),
        Ending = stored.HasRunEnding ? (RunEnding)stored.RunEnding : null,
        EndSample = stored.EndSample,
        EndAt = DateTimeOffset.FromUnixTimeMilliseconds(stored.EndAt),
        BeatCount = stored.BeatCount,
        LimitsChange = stored.LimitsChanged is null ? null : (LimitsChanged)EventCodec.Read(stored.LimitsChanged),
        Alarms = new AlarmBoard(
            [.. stored.Alarms.Select(Read)],
            stored.KindsSilencedUntil.ToImmutableDictionary(
                kind => (AlarmKind)kind.Key, kind => DateTimeOffset.FromUnixTimeMilliseconds(kind.Value))),
    };

    private static Proto.StandingAlarm Write(StandingAlarm alarm)
    {
        var stored = new Proto.StandingAlarm { Raised = EventCodec.Write(alarm.Raised), IsHandedOver = alarm.IsHandedOver };
        if (alarm.AcknowledgedBy is not null)
        {
            stored.AcknowledgedBy = alarm.AcknowledgedBy;
        }

        return stored
            .With(alarm.EndSample, static (to, value) => to.EndSample = value)
            .With(alarm.SilencedUntil, static (to, value) => to.SilencedUntil = value.ToUnixTimeMilliseconds());
    }

    private static StandingAlarm Read(Proto.StandingAlarm stored) => new(
        (AlarmRaised)EventCodec.Read(stored.Raised),
        stored.HasEndSample ? stored.EndSample : null,
        stored.HasAcknowledgedBy ? stored.AcknowledgedBy : null,
        stored.HasSilencedUntil ? DateTimeOffset.FromUnixTimeMilliseconds(stored.SilencedUntil) : null)
    {
        IsHandedOver = stored.IsHandedOver,
    };
}
