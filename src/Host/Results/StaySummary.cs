using System.Text.Json.Nodes;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Storage.History;

namespace StreamEcg.Host.Results;

/// <summary>The <c>NAME.summary.json</c> of a stay. It does not name the patient.</summary>
internal static class StaySummary
{
    public static JsonObject Create(
        StayHistory history,
        TimeRange range,
        Func<RunStarted, JsonObject> methodsOf,
        BeatTally beats,
        IReadOnlyList<AlarmEpisode> alarms)
    {
        var timeline = history.Timeline;
        var latest = timeline.Runs is [.., var last] ? last.Started : null;
        var input = latest is null ? [] : SummaryJson.Signal(latest.Format);
        input.Insert(0, "stay", history.Record.Id);
        input.Insert(1, "bed", history.Record.BedId);
        input["duration_s"] = Math.Round(history.DurationSeconds, 3);
        input["from_s"] = range.FromSeconds;
        input["to_s"] = double.IsFinite(range.ToSeconds) ? range.ToSeconds : null;

        var summary = SummaryJson.Create(input, latest is null ? [] : methodsOf(latest), beats, alarms);
        summary["runs"] = new JsonArray([.. timeline.Runs.Select(run =>
        {
            var json = SummaryJson.Signal(run.Started.Format);
            json["clock"] = run.Started.At;
            json["start_sample"] = run.Started.StartSample;
            json["start_s"] = Seconds(run.Started.StartSample);
            json["end_s"] = Seconds(run.Ended?.EndSample);
            json["ending"] = run.Ended?.Ending.Name();
            json["methods"] = methodsOf(run.Started);
            return json;
        })]);
        summary["gaps"] = new JsonArray([.. history.GapsIn(range).Select(gap => new JsonObject
        {
            ["start_s"] = Seconds(gap.FirstSample),
            ["end_s"] = Seconds(gap.EndSample),
            ["reason"] = gap.Reason,
        })]);
        summary["stored_alarms"] = new JsonArray([.. history.AlarmsIn(range).Select(alarm => new JsonObject
        {
            ["id"] = alarm.Raised.AlarmId,
            ["kind"] = alarm.Raised.Kind.Name(),
            ["raised_s"] = Seconds(alarm.Raised.RaisedSample),
            ["raised_at"] = alarm.Raised.At,
            ["acknowledged_by"] = alarm.Acknowledged?.User,
            ["acknowledged_at"] = alarm.Acknowledged?.At,
        })]);
        return summary;

        double? Seconds(long? sample) => sample is { } position ? Math.Round(timeline.SecondsAt(position), 3) : null;
    }
}
