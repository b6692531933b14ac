using StreamEcg.Signal.Learning;

namespace StreamEcg.Signal.Measurement;

/// <summary>Marks the QRS bounds in each lead. The complex lasts from the earliest onset to the latest offset.</summary>
internal sealed class QrsReader(Network network) : IWaveReader
{
    // Confidence is the probability of lying within 16 ms.
    private const float TolerancePoints = 4;
    private const float LeastConfidence = 0.2f;

    // No QRS complex is shorter than 32 ms.
    private const float LeastWidthPoints = 8;

    public WaveView View => WaveView.Qrs;

    /// <summary>A complex that widens by a twentieth misfits by about this much.</summary>
    public float LeastUnlikeMisfit => 0.005f;

    public WaveMarks Read(WaveWindows windows)
    {
        Span<float> input = stackalloc float[network.InputSize], output = stackalloc float[network.OutputSize];
        Span<float> onset = stackalloc float[WaveView.Points], offset = stackalloc float[WaveView.Points];
        PooledBound onsets = new(stackalloc float[WaveView.Points]), offsets = new(stackalloc float[WaveView.Points]);
        var (trusts, confidences) = (0f, 0f);
        Array.Clear(windows.Trust);
        for (var lead = 0; lead < windows.Leads; lead++)
        {
            if (windows.Weights[lead] == 0)
            {
                continue;
            }

            View.Encode(windows[lead], windows.SeenPoints, input);
            network.Run(input, output);
            MarkOdds.FromOutput(output, 0, onset);
            MarkOdds.FromOutput(output, 1, offset);
            var confidence = MathF.Sqrt(Confidence(onset) * Confidence(offset));
            var trust = windows.Trust[lead] = windows.Weights[lead] * confidence * confidence * confidence;
            onsets.Add(onset, trust);
            offsets.Add(offset, trust);
            trusts += trust;
            confidences += trust * confidence;
        }

        var (start, end) = (onsets.Earliest, offsets.Latest);
        var missing = !(confidences / trusts >= LeastConfidence) ? MissingReason.LowConfidence
            : end - start < LeastWidthPoints ? MissingReason.NotFound
            : MissingReason.None;
        return new WaveMarks(start, end, confidences / trusts, missing);
    }

    private static float Confidence(ReadOnlySpan<float> odds) =>
        MarkOdds.Within(odds, MarkOdds.Quantile(odds, 0.5f), TolerancePoints);
}
