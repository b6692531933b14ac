using System.Collections.Immutable;
using static StreamEcg.Signal.Rhythm.AlarmLimit;

namespace StreamEcg.Signal.Rhythm;

/// <summary>The limits of one bed, and the alarms that are switched off.</summary>
internal sealed record AlarmLimits(
    string Profile, ImmutableSortedDictionary<string, double> Values, ImmutableSortedSet<AlarmKind> Off)
{
    public static readonly IReadOnlyList<AlarmLimit> Catalog =
    [
        AsystoleSeconds, VfSeconds, VtBeats, VtBpm, ExtremeBradyBpm, ExtremeBradyBeats, ExtremeTachyBpm, ExtremeTachyBeats,
        HrLowBpm, HrHighBpm, NsvtBeats, PauseSeconds, NoCaptureSpikes, AfSeconds, StMillivolts, StSeconds,
        QtcMs, QtcRiseMs, QtcSeconds, QtcMaxBpm, PvcsPerMinute, BigeminyBeats, LeadsOffSeconds, NoisySeconds,
    ];

    // Equal values are allowed, and leave only the worse alarm of the two.
    private static readonly (AlarmLimit Lower, AlarmLimit Upper)[] Orders =
    [
        (ExtremeBradyBpm, HrLowBpm), (HrLowBpm, HrHighBpm), (HrHighBpm, ExtremeTachyBpm), (NsvtBeats, VtBeats),
        (PauseSeconds, AsystoleSeconds),
    ];

    public static readonly AlarmLimits Ccu =
        new("ccu", Catalog.ToImmutableSortedDictionary(limit => limit.Key, limit => limit.Default, StringComparer.Ordinal), []);

    /// <summary>The definitions of the PhysioNet/CinC Challenge 2015, which count beats for the extreme rates.</summary>
    public static readonly AlarmLimits Challenge2015 =
        new("challenge-2015", Ccu.Values.SetItem(ExtremeBradyBeats.Key, 5).SetItem(ExtremeTachyBeats.Key, 17), []);

    public static readonly IReadOnlyList<AlarmLimits> Profiles = [Ccu, Challenge2015];

    /// <summary>The default stands in for a limit that stored values lack.</summary>
    public double this[AlarmLimit limit] => Values.TryGetValue(limit.Key, out var value) ? value : limit.Default;

    /// <exception cref="InputException">There is no such profile.</exception>
    public static AlarmLimits OfProfile(string name) => Profiles.FirstOrDefault(profile => profile.Profile == name)
        ?? throw new InputException(
            $"There is no alarm profile '{name}'. Choose one of: {string.Join(", ", Profiles.Select(p => p.Profile))}.");

    /// <summary>Without these a bed could fall silent in a cardiac arrest, or unwatched.</summary>
    public static bool CanSwitchOff(AlarmKind kind) =>
        kind is not (AlarmKind.Asystole or AlarmKind.Vf) && kind.Priority() != AlarmPriority.Technical;

    /// <exception cref="InputException">A key is unknown, a value is out of range, or two limits are out of order.</exception>
    public AlarmLimits With(IReadOnlyDictionary<string, double> changes)
    {
        foreach (var (key, value) in changes)
        {
            Check(key, value);
        }

        var changed = this with { Values = Values.SetItems(changes) };
        foreach (var (lower, upper) in Orders)
        {
            if (changed[lower] > changed[upper])
            {
                throw Refusal(
                    $"{lower.Key} ({changed[lower]}) must not be above {upper.Key} ({changed[upper]}). Change both together.");
            }
        }

        return changed;
    }

    /// <exception cref="InputException">The alarm cannot be switched off.</exception>
    public AlarmLimits Switch(AlarmKind kind, bool isOn) => isOn || CanSwitchOff(kind)
        ? this with { Off = isOn ? Off.Remove(kind) : Off.Add(kind) }
        : throw Refusal($"The {kind.Name()} alarm cannot be switched off. Acknowledge it to silence it for a while.");

    public bool Equals(AlarmLimits? other) =>
        other is not null && Profile == other.Profile && Off.SetEquals(other.Off)
            && Catalog.All(limit => this[limit] == other[limit]);

    public override int GetHashCode() => HashCode.Combine(Profile, Off.Count);

    private static void Check(string key, double value)
    {
        var limit = Catalog.FirstOrDefault(limit => limit.Key == key)
            ?? throw Refusal(
                $"There is no alarm limit '{key}'. Choose from: {string.Join(", ", Catalog.Select(known => known.Key))}.");
        if (!(value >= limit.Min && value <= limit.Max))
        {
            throw Refusal($"{key} must be from {limit.Min} to {limit.Max} {limit.Unit}, not {value}.");
        }

        if (limit.IsCount && !double.IsInteger(value))
        {
            throw Refusal($"{key} must be a whole number, not {value}.");
        }

        if (value == 1 && (limit == ExtremeBradyBeats || limit == ExtremeTachyBeats))
        {
            throw Refusal($"{key} cannot be 1, for one beat has no rate. Give 2 or more, or 0 to go by the heart rate.");
        }
    }

    private static InputException Refusal(FormattableString message) => new(FormattableString.Invariant(message));
}
