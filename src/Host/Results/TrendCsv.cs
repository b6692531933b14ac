using System.Text;
using StreamEcg.Storage.History;

namespace StreamEcg.Host.Results;

/// <summary>The text of <c>NAME.trend.csv</c>: one row for each minute that has beats.</summary>
internal static class TrendCsv
{
    public static StringBuilder Text(IEnumerable<TrendPoint> points)
    {
        var text = new StringBuilder("time_s,beats,pvcs,heart_rate_bpm,qrs_ms,qtc_ms,st_uv,hf_end_ms\n");
        var row = new CsvRow(text);
        foreach (var point in points)
        {
            var minute = point.Summary;
            row.Whole(point.Minute * TimeSpan.SecondsPerMinute).Whole(minute.BeatCount).Whole(minute.PvcCount)
                .Number(minute.HeartRateBpm, 1)
                .Number(minute.QrsMs, 1).Number(minute.QtcMs, 1).Number(point.StMicrovolts, 0).Number(minute.HfEndMs, 1).End();
        }

        return text;
    }
}
