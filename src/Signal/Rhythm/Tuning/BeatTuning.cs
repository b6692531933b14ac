namespace StreamEcg.Signal.Rhythm.Tuning;

/// <summary>Which beats the rules believe, and what each lead learns from them.</summary>
internal static class BeatTuning
{
    // The analysis reports a beat within this time of its peak.
    public const double DetectionDelaySeconds = 1;

    // Our choice: likelier a beat than not.
    public const float GoodQuality = 0.5f;

    // Our choice: more beats than the shortest VT has, and a likeness that artifact seldom reaches.
    public const int FamiliarBeats = 8;
    public const float CloseCorrelation = 0.9f;

    // Our choice: the height of a tall P wave, and a quality that what is found in a flat line seldom reaches.
    public const float FaintMillivolts = 0.25f;
    public const float FlawlessQuality = 0.8f;

    // Our choice: a wave above the first share of the usual QRS could be a beat or hide one, and one under the second is none.
    public const float LoudShare = 0.5f;
    public const float FaintShare = 0.2f;

    // Our choice: the usual QRS is the mean of the latest beats, each over the width of a broad one. Smaller waves do not count.
    public const double QrsHalfSeconds = 0.08;
    public const float SmallestQrsMillivolts = 0.1f;
    public const int UsualQrsBeats = 16;

    // Our choice: until it has shown a beat, a lead is taken for one of low voltage, so that little noise passes for silence.
    public const float SmallUsualMillivolts = 0.4f;

    // Our choice: stands in for the scale of an uncalibrated lead.
    public const float TypicalQrsMillivolts = 1.2f;

    // From cudb, whose coarsest fibrillation spans 10 mV.
    public const float ImpossibleShare = 15;
    public const float ImpossibleMillivolts = 15;

    // Our choice: without a scale, the artifact of attaching electrodes differs from fibrillation only in that it soon stops.
    public const double SettlingSeconds = 7.5;
}
