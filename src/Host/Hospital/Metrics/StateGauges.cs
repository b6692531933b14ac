using System.Diagnostics.Metrics;
using StreamEcg.Actors.Services;
using StreamEcg.Domain.Beds;
using StreamEcg.Host.Hospital.Hl7;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;

namespace StreamEcg.Host.Hospital.Metrics;

/// <summary>The instruments that are read at a scrape. Each label is an enum, of which every value is always there.</summary>
internal static class StateGauges
{
    public static void AddWard(Meter meter, BedBoard board)
    {
        meter.CreateObservableGauge(
            "streamecg.beds",
            () => CountEach<BedState>("state", board.Beds.Select(bed => bed.State)),
            "{bed}",
            "The ward's beds in each state.");
        meter.CreateObservableGauge(
            "streamecg.alarms.sounding",
            () => CountEach<AlarmPriority>("priority", Sounding(board)),
            "{alarm}",
            "The ward's alarms that sound now.");
    }

    public static void AddFeed(Meter meter, Hl7Tally feed)
    {
        meter.CreateObservableCounter(
            "streamecg.hl7.messages",
            () => Each<Hl7Outcome>("outcome", feed.CountOf),
            "{message}",
            "HL7 messages that have left the queue.");
        meter.CreateObservableGauge("streamecg.hl7.waiting", () => feed.Waiting, "{message}", "HL7 messages not yet answered.");
    }

    private static IEnumerable<AlarmPriority> Sounding(BedBoard board) =>
        board.Beds.SelectMany(bed => bed.Alarms).Where(alarm => alarm.IsSounding).Select(alarm => alarm.Priority);

    private static IEnumerable<Measurement<long>> CountEach<T>(string label, IEnumerable<T> values)
        where T : struct, Enum
    {
        var counts = values.CountBy(value => value).ToDictionary();
        return Each<T>(label, value => counts.GetValueOrDefault(value));
    }

    private static IEnumerable<Measurement<long>> Each<T>(string label, Func<T, long> count)
        where T : struct, Enum => Enum.GetValues<T>()
            .Select(value => new Measurement<long>(count(value), new KeyValuePair<string, object?>(label, value.Name())));
}
