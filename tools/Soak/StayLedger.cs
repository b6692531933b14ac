using System.Text.Json.Nodes;
using StreamEcg.Domain.Events;
using StreamEcg.Signal;
using StreamEcg.Storage.Reading;

namespace StreamEcg.Soak;

/// <summary>What a server has told its clients about one stay, to be held against what is stored after it was killed.</summary>
internal sealed class StayLedger(string stayId)
{
    private readonly List<string> _acknowledgedIds = [];
    private List<long> _earlierPeaks = [];
    private long _confirmedBeats;

    public int Acknowledgements => _acknowledgedIds.Count;

    public int Beats => _earlierPeaks.Count;

    /// <summary>Takes the bed's entry from <c>/api/beds</c>.</summary>
    public void Saw(JsonNode bed) => _confirmedBeats = Math.Max(_confirmedBeats, (long)bed["storedBeats"]!);

    public void SawAcknowledged(string alarmId) => _acknowledgedIds.Add(alarmId);

    /// <summary>Returns each promise that the stored stay breaks.</summary>
    public IReadOnlyList<string> Audit(IStayArchive archive)
    {
        var stored = archive.ReadEvents(stayId).ToList();
        var events = stored.ConvertAll(entry => entry.Event);
        List<long> peaks = [.. events.OfType<BeatsRecorded>().SelectMany(recorded => recorded.Beats).Select(beat => beat.Sample)];
        var acknowledged = events.OfType<AlarmAcknowledged>().CountBy(fact => fact.AlarmId).ToDictionary();
        var blocks = archive.ReadWaveform(stayId).Select(block => (block.FirstSample, block.EndSample)).ToList();
        var (starts, ends) = (events.OfType<RunStarted>().ToList(), events.OfType<RunEnded>().ToList());
        var minutes = archive.ReadMinutes(stayId).Select(minute => minute.Summary).ToList();
        var summarizedThrough = minutes.Count > 0 ? minutes[^1].LastSample : -1;
        var summarized = peaks.Count(peak => peak <= summarizedThrough);

        (bool Holds, string Promise)[] promises =
        [
            (stored.Index().All(entry => entry.Item.SequenceNr == entry.Index + 1), "no event is missing"),
            (peaks.Count >= _confirmedBeats, $"all {_confirmedBeats} confirmed beats are stored"),
            (peaks.Take(_earlierPeaks.Count).SequenceEqual(_earlierPeaks), "earlier beats do not change"),
            (peaks.Skip(1).Index().All(next => peaks[next.Index] < next.Item), "no beat is doubled"),
            (starts.Count - ends.Count is 0 or 1, "every run but the last has its end"),
            (starts.Skip(1).Index().All(next => ends[next.Index].EndSample < next.Item.StartSample), "runs do not overlap"),
            (blocks.Skip(1).Index().All(next => blocks[next.Index].EndSample <= next.Item.FirstSample), "no sample is doubled"),
            (_acknowledgedIds.All(id => acknowledged.GetValueOrDefault(id) == 1), "each acknowledgement is stored once"),
            (minutes.Sum(minute => minute.BeatCount) == summarized, "summaries count each beat once"),
        ];
        _earlierPeaks = peaks;
        return [.. promises.Where(promise => !promise.Holds).Select(promise => $"Stay {stayId} breaks: {promise.Promise}.")];
    }

    /// <summary>
    /// The longer of the stretches without waveform and without beats at the end of what a killed server had analysed.
    /// </summary>
    public double SecondsLost(IStayArchive archive, long firstSample, long analysedSamples, SampleRate rate)
    {
        var waveformEnd = archive.ReadWaveform(stayId, firstSample).LastOrDefault()?.EndSample ?? firstSample;
        var lastPeak = _earlierPeaks.LastOrDefault(peak => peak >= firstSample, waveformEnd);
        return rate.ToSeconds(firstSample + analysedSamples - Math.Min(waveformEnd, lastPeak));
    }
}
