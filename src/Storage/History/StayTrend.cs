using StreamEcg.Domain.Measurements;
using StreamEcg.Domain.Stays;

namespace StreamEcg.Storage.History;

/// <summary>One minute of a trend. Measurements are null where no beat had one.</summary>
internal sealed record TrendPoint(int Minute, MinuteSummary Summary);

/// <summary>
/// Reads trends from the stored summaries, and from beats only for the newest minutes, which have no final summary yet.
/// </summary>
internal static class StayTrend
{
    public static IReadOnlyList<TrendPoint> Of(StayHistory history, TimeRange range)
    {
        var (first, end) = history.Timeline.SamplesIn(range);
        List<MinuteSummary> summaries = [.. history.ReadMinutes(first, end).Select(minute => minute.Summary)];
        var newest = history.ReadBeats(summaries is [.., var last] ? last.LastSample + 1 : first, end).SelectMany(beats => beats);
        summaries.AddRange(newest.GroupBy(beat => MinuteAt(beat.Sample), (_, beats) => MinuteSummary.Of([.. beats])));
        return [.. summaries.GroupBy(
            part => MinuteAt(part.FirstSample), (minute, parts) => new TrendPoint(minute, Join([.. parts])))];

        int MinuteAt(long sample) => (int)(history.Timeline.SecondsAt(sample) / TimeSpan.SecondsPerMinute);
    }

    // Medians cannot be joined, so a minute in parts takes those of its largest part.
    private static MinuteSummary Join(MinuteSummary[] parts) => parts.MaxBy(part => part.BeatCount)! with
    {
        FirstSample = parts[0].FirstSample,
        LastSample = parts[^1].LastSample,
        BeatCount = parts.Sum(part => part.BeatCount),
        PvcCount = parts.Sum(part => part.PvcCount),
    };
}
