using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Domain.Alarms;

internal static class BedAlarms
{
    /// <summary>Whether the bed raises this alarm itself. No analysis finds it, and no waveform shows it.</summary>
    public static bool IsRaisedByBed(this AlarmKind kind) => kind is AlarmKind.DeviceLost or AlarmKind.Storage;
}
