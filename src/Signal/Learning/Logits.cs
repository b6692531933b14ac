using System.Numerics.Tensors;

namespace StreamEcg.Signal.Learning;

/// <summary>Turns a network's outputs into probabilities.</summary>
internal static class Logits
{
    // A share of e^-16 is lost in a single-precision sum, so its exponential is not worth computing.
    private const float Negligible = -16;

    public static float Sigmoid(float logit) => 1 / (1 + MathF.Exp(-logit));

    /// <summary>Replaces logits by probabilities that add up to 1.</summary>
    public static void Softmax(Span<float> values)
    {
        var largest = float.NegativeInfinity;
        foreach (var value in values)
        {
            largest = value > largest ? value : largest;
        }

        var sum = 0f;
        foreach (ref var value in values)
        {
            value = value - largest < Negligible ? 0 : MathF.Exp(value - largest);
            sum += value;
        }

        TensorPrimitives.Divide(values, sum, values);
    }
}
