using StreamEcg.Signal.Measurement;

namespace StreamEcg.Training.Measurement;

/// <summary>A stretch of one lead around a beat, with its marks in seconds from the beat's peak.</summary>
/// <param name="Sums">The running sums of the samples, for <see cref="WaveView.MeanAround"/>.</param>
/// <param name="Hertz">Their rate.</param>
/// <param name="Onset">Of the QRS complex.</param>
/// <param name="Offset">Of the QRS complex.</param>
/// <param name="TEnd">Null if it was not marked.</param>
/// <param name="SeenUntil">Where the next beat begins or the record ends.</param>
internal sealed record MarkedBeat(float[] Sums, double Hertz, double Onset, double Offset, double? TEnd, double SeenUntil)
{
    /// <summary>Enough for both views when the beat is squeezed and its peak is moved.</summary>
    public const double BeforeSeconds = 0.6, AfterSeconds = 1.4;

    /// <summary>Drawn from a formula, so that the marks are exact.</summary>
    public bool IsSynthetic { get; init; }

    /// <summary>Where the peak lies in its record.</summary>
    public double PeakSeconds { get; init; }

    /// <summary>The range of the QRS complex.</summary>
    public float Height { get; init; }

    /// <summary>The same beat in the record's other leads.</summary>
    public IReadOnlyList<MarkedBeat> OtherLeads { get; init; } = [];

    private (MarkedBeat Lead, float Gain)? Admixture { get; init; }

    public static int PeakIndex(double hertz) => (int)(BeforeSeconds * hertz);

    public static int Length(double hertz) => (int)((BeforeSeconds + AfterSeconds) * hertz);

    public static float[] SumsOf(ReadOnlySpan<float> samples)
    {
        var sums = new float[samples.Length + 1];
        for (var i = 0; i < samples.Length; i++)
        {
            sums[i + 1] = sums[i] + (samples[i] - samples[0]);
        }

        return sums;
    }

    /// <summary>How much later another lead's peak lies.</summary>
    public double LagOf(MarkedBeat other) => other.PeakSeconds - PeakSeconds;

    /// <summary>The beat along an axis between two leads. The weight is the other's signed height against this one's.</summary>
    public MarkedBeat MixedWith(MarkedBeat other, double weight)
    {
        var (share, lag) = (Math.Abs(weight) / (1 + Math.Abs(weight)), LagOf(other));
        return MovedTowards(other.Onset + lag, other.Offset + lag, other.TEnd + lag, share) with
        {
            Admixture = (other, (float)(weight * Height / other.Height)),
        };
    }

    public MarkedBeat MovedTowards(double onset, double offset, double? tEnd, double share) => this with
    {
        Onset = double.Lerp(Onset, onset, share),
        Offset = double.Lerp(Offset, offset, share),
        TEnd = TEnd is { } own ? double.Lerp(own, tEnd ?? own, share) : null,
    };

    /// <summary>The mean over a span of time, or over one sample if that is longer.</summary>
    public float At(double seconds, double spanSeconds)
    {
        var width = Math.Max(1, spanSeconds * Hertz);
        var position = Math.Clamp(PeakIndex(Hertz) + (seconds * Hertz), width, Sums.Length - width - 2);
        var level = WaveView.MeanAround(Sums, position, width);
        return Admixture is var (other, gain) ? level + (gain * other.At(seconds - LagOf(other), spanSeconds)) : level;
    }
}
