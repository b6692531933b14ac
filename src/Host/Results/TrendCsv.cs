using System.Text;
using StreamEcg.Domain.Measurements;
using StreamEcg.Storage.History;

namespace StreamEcg.Host.Results;

/// <summary>The text of <c>NAME.trend.csv</c>: one row for each minute that has beats.</summary>
internal static class TrendCsv
{
    public static StringBuilder Text(IEnumerable<TrendPoint> points)
    {
        var columns = string.Join(',', MeasurementCatalog.Trended.Select(measurement => measurement.Column));
        var text = new StringBuilder($"time_s,beats,pvcs,heart_rate_bpm,{columns}\n");
        var row = new CsvRow(text);
        foreach (var point in points)
        {
            var minute = point.Summary;
            row.Whole(point.Minute * TimeSpan.SecondsPerMinute).Whole(minute.BeatCount).Whole(minute.PvcCount)
                .Number(minute.HeartRateBpm, 1);
            foreach (var measurement in MeasurementCatalog.Trended)
            {
                row.Number(minute[measurement], measurement.Decimals);
            }

            row.End();
        }

        return text;
    }
}
