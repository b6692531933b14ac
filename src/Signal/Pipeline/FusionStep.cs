using StreamEcg.Signal.Detection;
using StreamEcg.Signal.Fusion;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Pipeline;

/// <summary>One element in all leads, with the beats that were decided during it and the detections that were heard.</summary>
internal sealed record FusedStretch(
    IReadOnlyList<LeadOutput> Leads,
    IReadOnlyList<Timed<(int Lead, QrsDetection Detection)>> Detections,
    IReadOnlyList<Timed<BeatDraft>> Beats)
{
    public SignalElement Element { get; } = Leads[0].Element;
}

/// <summary>Gives the fuser each lead's detections as they become known, and links each of its beats to the one before.</summary>
internal sealed class FusionStep : IStep<IReadOnlyList<LeadOutput>, FusedStretch>
{
    private readonly BedSignal _signal;
    private readonly BeatFuser _fuser;
    private readonly Queue<QrsDetection>[] _waiting;
    private readonly List<BeatDraft> _fused = [];
    private readonly int _twoTicksSamples;

    // Null before the first beat, and once a gap has followed the latest.
    private long? _latestPeak;
    private long _checkedForGapsUntil;

    public FusionStep(SignalFormat format)
    {
        _signal = new BedSignal(format);
        _fuser = new BeatFuser(_signal);
        _waiting = [.. format.Leads.Select(_ => new Queue<QrsDetection>())];
        _twoTicksSamples = format.Rate.SamplesIn(2 * BedSignal.TickSeconds);
    }

    public FusedStretch Process(IReadOnlyList<LeadOutput> leads)
    {
        for (var lead = 0; lead < leads.Count; lead++)
        {
            for (var i = 0; i < leads[lead].Detections.Count; i++)
            {
                _waiting[lead].Enqueue(leads[lead].Detections[i]);
            }
        }

        List<Timed<(int, QrsDetection)>> heard = [];
        List<Timed<BeatDraft>> beats = [];
        foreach (var tick in _signal.Play(leads))
        {
            Hear(tick, heard);
            _fuser.Advance(tick.IsLast, _fused);
            foreach (var beat in _fused)
            {
                beats.Add(new(tick, Link(beat)));
            }

            _fused.Clear();
            RememberGapsLeavingTheTraces();
        }

        if (leads[0].Element is Relearn)
        {
            _fuser.Relearn();
        }

        return new FusedStretch(leads, heard, beats);
    }

    private void Hear(SignalTick tick, List<Timed<(int, QrsDetection)>> heard)
    {
        for (var lead = 0; lead < _waiting.Length; lead++)
        {
            while (_waiting[lead].TryPeek(out var detection) && (tick.IsLast || detection.KnownAt <= tick.Now))
            {
                _fuser.Add(lead, _waiting[lead].Dequeue());
                heard.Add(new(tick, (lead, detection)));
            }
        }
    }

    private BeatDraft Link(BeatDraft beat)
    {
        var previous = _latestPeak is { } peak && !_signal.HasGap(peak, beat.Sample) ? _latestPeak : null;
        _latestPeak = _checkedForGapsUntil = beat.Sample;
        return beat with { PreviousSample = previous };
    }

    // A pause can outlast the traces, and an interval must not span a gap that they no longer show.
    private void RememberGapsLeavingTheTraces()
    {
        var oldest = _signal.Leads[0].Raw.Start;
        var leavingSoon = oldest + _twoTicksSamples;
        if (_latestPeak is not null && leavingSoon > _checkedForGapsUntil && oldest > 0)
        {
            _latestPeak = _signal.HasGap(_checkedForGapsUntil, leavingSoon) ? null : _latestPeak;
            _checkedForGapsUntil = leavingSoon;
        }
    }
}
