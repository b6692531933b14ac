namespace StreamEcg.Signal.Rhythm;

/// <summary>What an alarm is about. The numbers are stored.</summary>
internal enum AlarmKind
{
    Asystole = 1,
    Vf = 2,
    Vt = 3,
    ExtremeBrady = 4,
    ExtremeTachy = 5,
    HrLow = 6,
    HrHigh = 7,
    Nsvt = 8,
    Pause = 9,
    PacerNoCapture = 10,
    Af = 11,
    St = 12,
    Qtc = 13,
    PvcRate = 14,
    Bigeminy = 15,
    LeadsOff = 16,
    Noisy = 17,
    DeviceLost = 18,
    Storage = 19,
    AvBlock = 20,
}

/// <summary>How urgent an alarm is, least first.</summary>
internal enum AlarmPriority
{
    Technical,
    Low,
    Medium,
    High,
}

internal static class AlarmKinds
{
    public static AlarmPriority Priority(this AlarmKind kind) => kind switch
    {
        AlarmKind.Asystole or AlarmKind.Vf or AlarmKind.Vt or AlarmKind.ExtremeBrady or AlarmKind.ExtremeTachy =>
            AlarmPriority.High,
        AlarmKind.HrLow or AlarmKind.HrHigh or AlarmKind.Nsvt or AlarmKind.Pause or AlarmKind.PacerNoCapture or AlarmKind.Af
            or AlarmKind.AvBlock or AlarmKind.St or AlarmKind.Qtc => AlarmPriority.Medium,
        AlarmKind.PvcRate or AlarmKind.Bigeminy => AlarmPriority.Low,
        AlarmKind.LeadsOff or AlarmKind.Noisy or AlarmKind.DeviceLost or AlarmKind.Storage => AlarmPriority.Technical,
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "This kind of alarm has no priority."),
    };

    /// <summary>Whether the alarm stays, after its condition has ended, until someone acknowledges it.</summary>
    public static bool IsLatching(this AlarmKind kind) => kind.Priority() == AlarmPriority.High;
}
