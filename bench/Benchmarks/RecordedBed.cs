using StreamEcg.Signal;
using StreamEcg.Signal.Detection;
using StreamEcg.Signal.Fusion;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Benchmarks;

/// <summary>What each step was given on one tick.</summary>
internal sealed record RecordedTick(
    Range Samples, QrsDetection[] Detections, BeatDraft[] Fused, (BeatDraft Draft, Beat Beat)[] Finished);

/// <summary>One excerpt's way through the steps after detection, kept so that any one of them can be run again alone.</summary>
internal sealed class RecordedBed
{
    private readonly LeadOutput _lead;
    private readonly List<RecordedTick> _ticks = [];

    public RecordedBed(float[] samples)
    {
        var (rate, methods) = (Excerpts.Format.Rate, new AnalysisMethods());
        _lead = new LeadAnalyzer(0, rate, methods).Process(new SignalChunk([samples]));
        var signal = new BedSignal(Excerpts.Format);
        var (fuser, queue) = (new BeatFuser(signal), new BeatQueue(signal, methods));
        var detections = _lead.Detections.ToLookup(detection => (detection.KnownAt - 1) / TickSamples);
        Queue<BeatDraft> unfinished = [];
        for (var start = 0; start + TickSamples <= _lead.Raw.Length; start += TickSamples)
        {
            var range = start..(start + TickSamples);
            signal.Leads[0].Append(_lead.Raw.Span[range], _lead.Clean.Span[range], _lead.Monitor.Span[range]);
            QrsDetection[] known = [.. detections[start / TickSamples]];
            Array.ForEach(known, detection => fuser.Add(0, detection));
            List<BeatDraft> fused = [];
            fuser.Advance(hasEnded: false, fused);
            fused.ForEach(queue.Add);
            fused.ForEach(unfinished.Enqueue);
            List<(BeatDraft, Beat)> finished = [];
            while (queue.TryFinishNext(hasEnded: false) is { } beat)
            {
                finished.Add((unfinished.Dequeue(), beat));
            }

            _ticks.Add(new RecordedTick(range, known, [.. fused], [.. finished]));
        }
    }

    private static int TickSamples => Excerpts.Format.Rate.SamplesIn(BedSignal.TickSeconds);

    /// <summary>Makes a step on fresh traces, and gives it every tick as the traces move on.</summary>
    public void Replay<TStep>(Func<BedSignal, TStep> create, Action<TStep, RecordedTick> run)
    {
        var signal = new BedSignal(Excerpts.Format);
        var step = create(signal);
        foreach (var tick in _ticks)
        {
            signal.Leads[0].Append(
                _lead.Raw.Span[tick.Samples], _lead.Clean.Span[tick.Samples], _lead.Monitor.Span[tick.Samples]);
            run(step, tick);
        }
    }
}
