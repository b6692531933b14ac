namespace StreamEcg.Signal.Rhythm.Tuning;

/// <summary><c>nsvt</c>, <c>pvc-rate</c> and <c>bigeminy</c>.</summary>
internal static class EctopyTuning
{
    // Our choice: episodes that come closer than this are one alarm.
    public const double NsvtReleaseSeconds = 10;
    public const double PvcRateReleaseSeconds = 30;
    public const double BigeminyReleaseSeconds = 15;

    // Our choice: the count of a steady ectopic rhythm varies by about this much from minute to minute.
    public const double PvcRateKeepingShare = 0.7;

    // Our choice: a slow pair of beats, and the time that it takes to classify one.
    public const double BigeminyStaleSeconds = 7;
}
