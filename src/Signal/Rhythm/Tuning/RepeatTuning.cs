namespace StreamEcg.Signal.Rhythm.Tuning;

/// <summary>When a low or medium condition that returns is announced again.</summary>
internal static class RepeatTuning
{
    // Our choice: staff who were told of a condition still know of it after this long.
    public const double RepeatSeconds = 600;

    // Our choice: half the way from the default limit to that of the high alarm.
    public const double SlowerBpm = 5;
    public const double FasterBpm = 10;
    public const double LongerPauseSeconds = 0.75;

    // Our choice: more than the rate of one patient's short runs usually varies.
    public const double FasterRunBpm = 30;

    // Our choice: half the default limit for a change.
    public const double LongerQtcMs = 30;
    public const double FurtherStMicrovolts = 50;
}
