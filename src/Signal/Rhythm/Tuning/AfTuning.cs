namespace StreamEcg.Signal.Rhythm.Tuning;

/// <summary><c>af</c>. Weights are added to the sum of evidence.</summary>
internal static class AfTuning
{
    // Tuned on mitdb and 13 records of svdb, starting from a logistic regression. A measure of intervals counts up to its cap.
    public const float Bias = -3.4f;
    public const float StepWeight = 1.9f;
    public const float StepCap = 0.1f;
    public const float NoveltyWeight = 4.8f;
    public const float NoveltyCap = 0.08f;
    public const float PWaveWeight = -10;
    public const float ChanceLikeness = 0.35f;
    public const float PacedBeatWeight = -1.5f;

    // Tuned on DS1. Fibrillation seldom leaves an interval twice as long as usual, and the slow rhythm after its end does.
    public const float OverdueShare = 2;
    public const float OverdueWeight = -10;

    // Our choice: about ten typical beats.
    public const float CertainSum = 20;

    // Our choice: enough for the patterns of bigeminy and trigeminy to come round several times.
    public const int ComparedPairs = 16;

    // Our choice: the evidence is forgotten after the first without a usable beat, and the alarm ends after the second.
    public const double AfStaleSeconds = 60;
    public const double AfReleaseSeconds = 10;

    // Our choice: the P wave is sought in 192 ms that end 64 ms before the peak, in the first leads.
    public const int PWavePoints = 24;
    public const int PointsBeforePeak = 32;
    public const int MostLeads = 3;

    // Our choice: after a shorter interval that stretch holds the last T wave, which repeats in any rhythm.
    public const double ShortestIntervalSeconds = 0.56;

    // Tuned on DS1 and 13 records of svdb.
    public const float TemplateGain = 0.15f;
    public const float LikenessGain = 0.25f;
}
