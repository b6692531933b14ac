using StreamEcg.Host.Results;
using StreamEcg.Signal;

namespace StreamEcg.Host.Api;

/// <summary>Numbers as the API writes them: no false precision, and null for what JSON cannot hold.</summary>
internal static class Figures
{
    /// <summary>Finer than a sample at the highest rate.</summary>
    private const int SecondsDecimals = 5;

    public static int? Whole(float? value) => value is { } figure && float.IsFinite(figure) ? (int)MathF.Round(figure) : null;

    public static double? Tenths(double? value) => Rounded(value, 1);

    public static double? Rounded(double? value, int decimals) =>
        value is { } figure && double.IsFinite(figure) ? Math.Round(figure, decimals) : null;

    public static double Seconds(double seconds) => Math.Round(seconds, SecondsDecimals);

    public static string? Reason(MissingReason reason) => reason == MissingReason.None ? null : reason.Explanation();

    public static IReadOnlyDictionary<string, double> Finite(IReadOnlyDictionary<string, double> evidence) =>
        evidence.Where(entry => double.IsFinite(entry.Value)).ToDictionary();
}
