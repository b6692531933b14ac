using StreamEcg.Domain.Stays;
using StreamEcg.Signal;

namespace StreamEcg.Storage.History;

/// <summary>The average of the commonest beat shape in a stretch of a stay.</summary>
internal sealed record DominantBeat(SignalFormat Format, BeatClass Class, BeatAverage Average)
{
    /// <summary>From the range's last run; null if that has no whole beat with its waveform.</summary>
    public static DominantBeat? Of(StayHistory history, TimeRange range)
    {
        if (FilteredStrip.Read(history, range) is not [.., var strip])
        {
            return null;
        }

        var average = new BeatAverage(strip.Run.Format);
        var commonest = history.ReadBeats(strip.FirstSample, strip.EndSample).SelectMany(beats => beats)
            .GroupBy(beat => (beat.ShapeId, beat.Class))
            .MaxBy(group => group.Count());
        foreach (var beat in commonest ?? Enumerable.Empty<Beat>())
        {
            average.Add(beat, strip.FirstSample, lead => strip.Leads[lead].Clean);
        }

        return average.BeatCount > 0 ? new DominantBeat(strip.Run.Format, commonest!.Key.Class, average) : null;
    }
}
