namespace StreamEcg.Signal.Rhythm.Tuning;

/// <summary><c>st</c> and <c>qtc</c>, which judge the median of each block of beats.</summary>
internal static class RepolarisationTuning
{
    // Our choice: a block at 190/min, the fewest values that outvote a stray one, and a baseline within the first minute.
    public const double BlockSeconds = 10;
    public const int MostValues = 32;
    public const int FewestValues = 3;
    public const int BaselineBlocks = 5;

    // Our choice: a minute.
    public const int LongestUnmeasuredBlocks = 6;

    // Our choice: beats that disagree by nearly the default limit cannot show that it was passed.
    public const float WidestSpreadMicrovolts = 80;
    public const float WidestSpreadMs = 50;

    // Our choice: while its alarm stands, the ST limit is eased to a share, and the QTc by about the error of a block's median.
    public const double StKeepingShare = 0.75;
    public const double QtcHysteresisMs = 10;

    // Our choice: an ST segment that has come half way back is customarily said to resolve.
    public const float ResolvedShare = 0.5f;

    // Our choice: the middle of the normal range.
    public const float NormalQtcMs = 400;

    // Our choice: QT follows the rate of many beats, not the last interval.
    public const float UsualIntervalBeats = 16;

    // Our choice.
    public const double StReleaseSeconds = 30;
    public const double QtcReleaseSeconds = 60;
}
