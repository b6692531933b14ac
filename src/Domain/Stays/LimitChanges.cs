using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Domain.Stays;

/// <summary>What to change in a bed's limits; the rest stays.</summary>
/// <param name="Values">New values, by the keys of <see cref="AlarmLimits.Catalog"/>.</param>
/// <param name="Switches">Alarms to switch on (true) or off.</param>
/// <param name="ResetFirst">Whether to start again from the limits in the bed's settings.</param>
internal sealed record LimitChanges(
    IReadOnlyDictionary<string, double> Values, IReadOnlyDictionary<AlarmKind, bool> Switches, bool ResetFirst = false)
{
    /// <exception cref="InputException">The result is not allowed.</exception>
    public AlarmLimits ApplyTo(AlarmLimits limits) =>
        Switches.Aggregate(limits.With(Values), (changed, alarm) => changed.Switch(alarm.Key, alarm.Value));
}
