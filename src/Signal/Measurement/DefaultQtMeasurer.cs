using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Measurement;

/// <summary>The T end across the leads, read by a small network from the running template of the beat's shape.</summary>
internal sealed class DefaultQtMeasurer(BedSignal signal, WaveNetworks? networks = null) : IQtMeasurer
{
    // No T wave ends sooner after the QRS complex.
    private const double ShortestWaveSeconds = 0.06;

    // A narrow complex begins about this long before its peak.
    private const double NarrowOnsetSeconds = 0.04;

    private readonly WaveTracker _tracker = new(signal, new TWaveReader((networks ?? WaveNetworks.Embedded).TWave));

    public QtResult Measure(BeatDraft beat)
    {
        var wave = _tracker.Locate(beat);
        var qrsEnd = beat.Qrs.IsPresent ? beat.Qrs.Offset : beat.Sample;
        var missing = wave.End > beat.Next?.Sample - (NarrowOnsetSeconds * signal.Rate.Hertz) ? MissingReason.NextBeatTooClose
            : !double.IsNaN(wave.End) && !_tracker.WasRecorded(beat.Sample, wave.End) ? MissingReason.SignalMissing
            : wave.Missing != MissingReason.None ? wave.Missing
            : signal.Rate.ToSeconds(wave.End - qrsEnd) < ShortestWaveSeconds ? MissingReason.NotFound
            : MissingReason.None;
        return missing == MissingReason.None ? new QtResult(wave.End, wave.Confidence) : QtResult.Absent(missing);
    }
}
