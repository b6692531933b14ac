using StreamEcg.Domain.Measurements;
using StreamEcg.Storage.History;

namespace StreamEcg.Host.Api.Stays;

/// <summary>The minute that begins at <paramref name="TimeS"/>.</summary>
internal sealed record TrendResponse(double TimeS, double? HeartRate, int Pvcs)
{
    internal required MinuteSummary Measured { get; init; }

    public static TrendResponse Of(TrendPoint point) =>
        new(point.Minute * TimeSpan.SecondsPerMinute, Figures.Tenths(point.Summary.HeartRateBpm), point.Summary.PvcCount)
        {
            Measured = point.Summary,
        };
}
