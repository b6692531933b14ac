using StreamEcg.Domain.Measurements;
using StreamEcg.Signal;

namespace StreamEcg.Domain.Beds;

/// <summary>The median of the latest beats that are not ectopic, or else why the last of them has no value.</summary>
internal readonly record struct LiveReading(string Name, float? Value, MissingReason Missing = MissingReason.None)
{
    /// <summary>The lead that the value is from; null for one across the leads.</summary>
    public string? Lead { get; init; }
}

/// <summary>The figures beside a trace. They are equal if all their values are, so that a station is sent only changes.</summary>
/// <param name="HeartRateBpm">The current rate.</param>
/// <param name="PvcPerMinute">Ventricular beats in the last minute of signal.</param>
/// <param name="Readings">The live measurements that have a value or a reason.</param>
internal sealed record BedFigures(float? HeartRateBpm, int? PvcPerMinute, IReadOnlyList<LiveReading> Readings)
{
    /// <summary>How the QTc among the readings is corrected. It is the alarm's value, and not a median of the beats'.</summary>
    public const string QtcFormula = "Fridericia";

    public static readonly BedFigures None = new(null, null, []);

    /// <summary>Null while the bed is not analysed.</summary>
    public HeartRhythm? Rhythm { get; init; }

    public LiveReading this[Measurement measurement] => Readings.FirstOrDefault(reading => reading.Name == measurement.Name);

    public bool Equals(BedFigures? other) => other is not null
        && (HeartRateBpm, PvcPerMinute, Rhythm).Equals((other.HeartRateBpm, other.PvcPerMinute, other.Rhythm))
        && Readings.SequenceEqual(other.Readings);

    public override int GetHashCode() => HashCode.Combine(HeartRateBpm, PvcPerMinute);
}
