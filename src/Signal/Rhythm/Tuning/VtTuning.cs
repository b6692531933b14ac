namespace StreamEcg.Signal.Rhythm.Tuning;

/// <summary><c>vt</c>. Odds are natural logarithms.</summary>
internal static class VtTuning
{
    // Our choice: after a break, the time for a run at the VT rate to pass and its beats to be finished.
    public const double RunFindingSeconds = 6;

    // Tuned on challenge-2015, cudb, DS1 and 13 records of svdb. A run earns the mean of its beats' points, 1 for a ventricular
    // one, and more or less by its waveform.
    public const double DoubtfulBeatPoints = 0.5;
    public const double PointsPerOdds = 0.05;
    public const double OversizePoints = -0.2;
    public const double OnlyShapePoints = -0.5;
    public const double NeededPoints = 0.6;
    public const float VtRaisingOdds = 1;
    public const float VtKeepingOdds = 0;

    // Our choice: ventricular beats are seldom so much larger than the usual ones in every lead, and artifact often is.
    public const float OversizeShare = 2.5f;

    // Our choice: beats that fill this share of the time explain a waveform that looks ventricular.
    public const double ExplainedShare = 0.4;

    // Chosen with challenge-2015 and vfdb in view. Against such odds only the patient's own shape explains it, and only up to
    // the customary border between an accelerated rhythm and a tachycardia.
    public const float SureVentricularOdds = 2;
    public const double FastestHarmlessBpm = 120;

    // Our choice: when the waveform alone raises the alarm, its evidence gives the rate of the beats found in this time.
    public const double EvidenceRateSeconds = 3;

    // Our choice: beats are classified up to 2.5 s late, and a run with a few doubtful ones in it is still one run.
    public const double VtReleaseSeconds = 4;
}
