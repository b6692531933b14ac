using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Signal.Pipeline;

/// <summary>Holds each detected beat until its T wave and the next beat are in, then finishes it.</summary>
internal sealed class BeatQueue(BedSignal signal, AnalysisMethods methods)
{
    /// <summary>With one tick and the conditioner's delay on top, this stays within the promised 2.5 s.</summary>
    public const double FinishAfterSeconds = 2.25;

    /// <summary>The first beats wait this long for company, so that they too are judged against the usual shape.</summary>
    public const double LearningSeconds = 6;

    private readonly ShapeLibrary _shapes = new(signal);
    private readonly Queue<BeatDraft> _unshaped = [];
    private readonly Queue<BeatDraft> _shaped = [];
    private readonly int _shapeAfterSamples = signal.Rate.SamplesIn(ShapeLibrary.NeededAfterPeakSeconds);
    private readonly int _finishAfterSamples = signal.Rate.SamplesIn(FinishAfterSeconds);
    private BeatFinisher _finisher = new(signal, methods);
    private BeatDraft? _latest;
    private BeatDraft? _latestShaped;
    private long _learnUntil;
    private long _checkedForGapsUntil;
    private bool _hasGapSinceLatest;

    public void Add(BeatDraft beat)
    {
        if (_latest is null)
        {
            _learnUntil = beat.Sample + signal.Rate.SamplesIn(LearningSeconds);
        }
        else if (!_hasGapSinceLatest && !signal.HasGap(_latest.Sample, beat.Sample))
        {
            beat.PreviousSample = _latest.Sample;
        }

        (_latest, _checkedForGapsUntil, _hasGapSinceLatest) = (beat, beat.Sample, false);
        _unshaped.Enqueue(beat);
    }

    /// <summary>The oldest beat, if it is due.</summary>
    public Beat? TryFinishNext(bool hasEnded)
    {
        RememberGapsLeavingTheTraces();
        while (_unshaped.TryPeek(out var beat) && (hasEnded || signal.Now >= beat.Sample + _shapeAfterSamples))
        {
            beat.Shape = _shapes.Match(beat);
            if (beat.PreviousSample is not null)
            {
                _latestShaped!.Next = beat;
            }

            _shaped.Enqueue(_latestShaped = _unshaped.Dequeue());
        }

        var isDue = _shaped.TryPeek(out var oldest)
            && (hasEnded || signal.Now >= Math.Max(oldest.Sample + _finishAfterSamples, _learnUntil));
        return isDue ? _finisher.Finish(_shaped.Dequeue()) : null;
    }

    public void Relearn()
    {
        _shapes.Relearn();
        _finisher = new BeatFinisher(signal, methods);
    }

    // A pause can outlast the traces, and an interval must not span a gap that they no longer show.
    private void RememberGapsLeavingTheTraces()
    {
        var leavingSoon = signal.Leads[0].Raw.Start + signal.Rate.SamplesIn(2 * BedSignal.TickSeconds);
        if (_latest is not null && leavingSoon > _checkedForGapsUntil && signal.Leads[0].Raw.Start > 0)
        {
            _hasGapSinceLatest = _hasGapSinceLatest || signal.HasGap(_checkedForGapsUntil, leavingSoon);
            _checkedForGapsUntil = leavingSoon;
        }
    }
}
