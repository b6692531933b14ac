namespace StreamEcg.Signal.Rhythm.Waveform;

/// <summary>What a stretch of signal looks like, as natural logarithms of odds: 0 is an even chance.</summary>
/// <param name="Ventricular">Ventricular tachycardia, flutter or fibrillation.</param>
/// <param name="Fibrillation">Flutter or fibrillation.</param>
/// <param name="Noise">Artifact in which beats cannot be read.</param>
internal readonly record struct WaveformOdds(float Ventricular, float Fibrillation, float Noise)
{
    public const int Count = 3;

    /// <summary>Odds beyond about 400 to 1 say more about the network than about the signal.</summary>
    public const float Surest = 6;

    // Tuned on challenge-2015, where a true tachycardia can look narrow in one lead.
    private const float SureOrdinary = -4;
    private const float SureClean = -2;

    /// <summary>None of the three.</summary>
    public static readonly WaveformOdds Ordinary = new(-Surest, -Surest, -Surest);

    public static readonly WaveformOdds Artifact = Ordinary with { Noise = Surest };

    public bool IsSurelyClean => Noise < SureClean;

    public bool IsSurelyOrdinary => Ventricular < SureOrdinary && IsSurelyClean;

    public static WaveformOdds Of(ReadOnlySpan<float> logits) => new(Limit(logits[0]), Limit(logits[1]), Limit(logits[2]));

    private static float Limit(float logit) => Math.Clamp(logit, -Surest, Surest);
}
