using StreamEcg.Domain.Beds;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Host.Api.Beds;

/// <param name="Values">New values, by key.</param>
/// <param name="Enabled">Alarms to switch on or off, by kind.</param>
/// <param name="Reset">Whether to start again from the limits in the bed's settings.</param>
internal sealed record LimitsRequest(
    Dictionary<string, double>? Values = null, Dictionary<AlarmKind, bool>? Enabled = null, bool Reset = false);

internal sealed record LimitResponse(string Key, string Label, string Unit, double Value, double Min, double Max);

internal sealed record AlarmRuleResponse(
    AlarmKind Kind, AlarmPriority Priority, bool Enabled, bool CanDisable, IEnumerable<LimitResponse> Limits);

/// <summary>Every alarm of a bed, with the limits that govern it.</summary>
internal sealed record LimitsResponse(string Profile, IEnumerable<AlarmRuleResponse> Alarms)
{
    public static LimitsResponse Of(BedStatus bed) =>
        new(bed.Limits.Profile, Enum.GetValues<AlarmKind>().Select(kind => RuleOf(kind, bed.Limits)));

    private static AlarmRuleResponse RuleOf(AlarmKind kind, AlarmLimits limits) => new(
        kind,
        kind.Priority(),
        Enabled: !limits.Off.Contains(kind),
        AlarmLimits.CanSwitchOff(kind),
        AlarmLimits.Catalog.Where(limit => limit.Kind == kind)
            .Select(limit => new LimitResponse(limit.Key, limit.Label, limit.Unit, limits[limit], limit.Min, limit.Max)));
}
