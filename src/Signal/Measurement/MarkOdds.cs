using StreamEcg.Signal.Learning;

namespace StreamEcg.Signal.Measurement;

/// <summary>The probabilities of one mark over a window's points. Point i stands for the stretch from i − ½ to i + ½.</summary>
internal static class MarkOdds
{
    /// <summary>Where a mark's logit for a point lies among a network's outputs.</summary>
    public static int OutputIndex(int point, int mark, int marks) =>
        ((((point / WaveView.PointsPerStep) * marks) + mark) * WaveView.PointsPerStep) + (point % WaveView.PointsPerStep);

    public static void FromOutput(ReadOnlySpan<float> output, int mark, Span<float> odds)
    {
        for (var point = 0; point < WaveView.Points; point++)
        {
            odds[point] = output[OutputIndex(point, mark, output.Length / WaveView.Points)];
        }

        Logits.Softmax(odds);
    }

    /// <summary>The position before which the mark lies with a given probability.</summary>
    public static float Quantile(ReadOnlySpan<float> odds, float probability)
    {
        for (var point = 0; point < odds.Length; point++)
        {
            if (odds[point] > probability)
            {
                return point - 0.5f + (probability / odds[point]);
            }

            probability -= odds[point];
        }

        return odds.Length - 0.5f;
    }

    /// <summary>From the median to Tukey's trimean, which is near the mean of a skewed bell but not drawn by its tail.</summary>
    public static float Skew(ReadOnlySpan<float> odds) =>
        (Quantile(odds, 0.25f) + Quantile(odds, 0.75f) - (2 * Quantile(odds, 0.5f))) / 4;

    /// <summary>The probability that the mark lies within some points of a position.</summary>
    public static float Within(ReadOnlySpan<float> odds, float position, float points)
    {
        var sum = 0f;
        for (var point = Math.Max(0, (int)(position - points)); point < Math.Min(odds.Length, position + points + 1); point++)
        {
            sum += odds[point] * Math.Clamp(points + 0.5f - Math.Abs(point - position), 0, 1);
        }

        return Math.Min(sum, 1);
    }
}
