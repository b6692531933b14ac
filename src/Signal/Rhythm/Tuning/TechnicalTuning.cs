namespace StreamEcg.Signal.Rhythm.Tuning;

/// <summary><c>leads-off</c> and <c>noisy</c>.</summary>
internal static class TechnicalTuning
{
    // Our choice: pacing spikes on an otherwise constant line come sooner than this, and must end in asystole.
    public const double OffAfterSeconds = 2;

    // Our choice: a rail is a level far from that of the last beat, with hardly a ripple. In shares of the usual QRS.
    public const float RailJumpShare = 3;
    public const float RailRippleShare = 0.03f;

    // Our choice: most of the 5 mV that monitors take each way. No ST segment lies so far from the mean level of the last
    // seconds, and no sway gets there so fast.
    public const float SaturatingMillivolts = 3.5f;
    public const double LeapSeconds = 0.3;
    public const double UsualLevelSeconds = 4;

    // Tuned on challenge-2015 and nstdb. So long a stretch with these mean odds of noise, or more, may bury the beats.
    public const double NoiseSeconds = 4;
    public const float NoiseOdds = -1;

    // Our choice: the rate is given up only after about this much noise or silence, which counts toward the limit.
    public const double NoticeSeconds = 3;

    // Our choice: after noise a lead must look clean for so long, which is three windows of the waveform network.
    public const double CleanSeconds = 3;

    // A rate that has lasted so long is believed, however the signal looks. That of nstdb's em can last a minute.
    public const double LongestDoubtSeconds = 120;

    // Our choice.
    public const double LeadsOffReleaseSeconds = 2;
    public const double NoisyReleaseSeconds = 4;
}
