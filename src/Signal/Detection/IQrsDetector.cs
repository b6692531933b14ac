namespace StreamEcg.Signal.Detection;

/// <summary>A QRS complex as one lead sees it.</summary>
/// <param name="Sample">The main peak, corrected for filter delay.</param>
/// <param name="KnownAt">The position after the last sample that the decision needed, however the input was cut.</param>
/// <param name="Confidence">From 0 to 1. Under one half it is only a candidate, which other leads may confirm.</param>
/// <param name="IsVote">Whether its method only says yes or no, so that fusion counts it instead of weighing it.</param>
internal readonly record struct QrsDetection(long Sample, long KnownAt, float Confidence, bool IsVote = false)
{
    /// <summary>From here on a candidate is more likely a beat than not.</summary>
    public const float BeatConfidence = 0.5f;

    public static QrsDetection Vote(long sample, long knownAt) => new(sample, knownAt, Confidence: 1, IsVote: true);
}

/// <summary>Finds QRS complexes in one lead, in order. The result does not depend on how the input is cut.</summary>
internal interface IQrsDetector
{
    /// <summary>Takes the lead's monitor trace. It continues the last call's samples, unless a stretch has ended since.</summary>
    void Process(ReadOnlySpan<float> signal, long firstSample, List<QrsDetection> found);

    /// <summary>
    /// The signal stops, for a gap or for good: decide what is still open, as known at <paramref name="endSample"/>.
    /// </summary>
    void EndStretch(long endSample, List<QrsDetection> found);

    /// <summary>Forgets the learned levels.</summary>
    void Relearn();
}
