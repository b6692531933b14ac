using static StreamEcg.Signal.Rhythm.Tuning.WaveformTuning;

namespace StreamEcg.Signal.Rhythm.Waveform;

/// <summary>What a stretch of signal looks like, as natural logarithms of odds: 0 is an even chance.</summary>
/// <param name="Ventricular">Ventricular tachycardia, flutter or fibrillation.</param>
/// <param name="Fibrillation">Flutter or fibrillation.</param>
/// <param name="Noise">Artifact in which beats cannot be read.</param>
internal readonly record struct WaveformOdds(float Ventricular, float Fibrillation, float Noise)
{
    public const int Count = 3;

    /// <summary>None of the three.</summary>
    public static readonly WaveformOdds Ordinary = new(-SurestOdds, -SurestOdds, -SurestOdds);

    public static readonly WaveformOdds Artifact = Ordinary with { Noise = SurestOdds };

    public bool IsSurelyClean => Noise < SureCleanOdds;

    public bool IsSurelyOrdinary => Ventricular < SureOrdinaryOdds && IsSurelyClean;

    public static WaveformOdds Of(ReadOnlySpan<float> logits) => new(Limit(logits[0]), Limit(logits[1]), Limit(logits[2]));

    private static float Limit(float logit) => Math.Clamp(logit, -SurestOdds, SurestOdds);
}
