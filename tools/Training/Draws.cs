namespace StreamEcg.Training;

/// <summary>Random numbers in the terms that the examples are described in.</summary>
internal static class Draws
{
    public static bool Chance(this Random random, double probability) => random.NextDouble() < probability;

    public static double Between(this Random random, double low, double high) => double.Lerp(low, high, random.NextDouble());

    /// <summary>Even on a logarithmic scale.</summary>
    public static double Factor(this Random random, double low, double high) => low * Math.Pow(high / low, random.NextDouble());

    public static int Sign(this Random random) => random.Chance(0.5) ? 1 : -1;

    public static T OneOf<T>(this Random random, IReadOnlyList<T> items) => items[random.Next(items.Count)];
}
