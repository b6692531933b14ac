using StreamEcg.Signal;

namespace StreamEcg.Devices.Protocols;

/// <summary>Where a decoder puts its counts. They are scaled and wait here as chunks and gaps.</summary>
internal sealed class DecodedSignal(DeviceSettings settings)
{
    // Longer than any wave that clips, and far shorter than the wait for an asystole alarm.
    private const double StuckSeconds = 0.5;

    private readonly ElementQueue _ready = new(GapReason.LeadsOff);
    private readonly List<float>[] _leads = [.. Enumerable.Range(0, settings.Leads).Select(_ => new List<float>())];
    private readonly long[] _stuckRuns = new long[settings.Leads];
    private readonly double _resolution = settings.MillivoltsPerCount ?? 1;
    private readonly int _stuckSamples = settings.Rate.SamplesIn(StuckSeconds);

    /// <summary>Samples per lead so far, gaps included.</summary>
    public long Position { get; private set; }

    /// <summary>Bytes so far that were part of no sample.</summary>
    public long SkippedBytes { get; set; }

    /// <summary>The stock rate of the board that the frames come from, where a protocol's boards differ in it.</summary>
    public double? BoardRateHz { get; set; }

    /// <summary>One sample of each lead; NaN where a lead is off.</summary>
    public void Add(ReadOnlySpan<double> counts)
    {
        for (var lead = 0; lead < _leads.Length; lead++)
        {
            _stuckRuns[lead] = settings.Protocol.IsStuck(counts[lead]) ? _stuckRuns[lead] + 1 : 0;
            var isOff = double.IsNaN(counts[lead]) || _stuckRuns[lead] > _stuckSamples;
            _leads[lead].Add(isOff ? float.NaN : (float)(counts[lead] * _resolution));
        }

        Position++;
    }

    public void AddGap(long samples, GapReason reason)
    {
        if (samples > 0)
        {
            CloseChunk();
            _ready.Add(new SignalGap(samples, reason));
            Position += samples;
        }
    }

    public SignalElement? Take(int maxSamples)
    {
        CloseChunk();
        return _ready.Take(maxSamples);
    }

    private void CloseChunk()
    {
        if (_leads[0].Count > 0)
        {
            _ready.Add(new SignalChunk(Array.ConvertAll(_leads, lead => lead.ToArray())));
            Array.ForEach(_leads, lead => lead.Clear());
        }
    }
}
