using StreamEcg.Devices.Recordings.Common;
using StreamEcg.Signal;
using StreamEcg.Signal.Classification;
using StreamEcg.Signal.Fusion;
using StreamEcg.Signal.LatePotentials;
using StreamEcg.Signal.Measurement;
using StreamEcg.Signal.Papers.Josko;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Signal.Rhythm.Rules;
using StreamEcg.Signal.Shapes;
using StreamEcg.Signal.Traces;

namespace StreamEcg.Benchmarks;

/// <summary>
/// The default steps after detection, per sample. Each starts afresh on every excerpt, and its time includes that of
/// <see cref="Traces"/>.
/// </summary>
public class StepBenchmarks
{
    private static readonly Lazy<RecordedBed[]> Beds = new(() => [.. Excerpts.All.Select(samples => new RecordedBed(samples))]);

    private readonly List<BeatDraft> _fused = [];
    private readonly List<AlarmChange> _alarms = [];
    private readonly AnalysisSettings _settings = new(Excerpts.Format);
    private RecordedBed[] _beds = [];
    private SignalChunk[][] _chunks = [];

    [GlobalSetup]
    public void Record()
    {
        _beds = Beds.Value;
        _chunks = Array.ConvertAll(Excerpts.All, samples =>
            samples.Chunk(IRecording.DefaultChunkSamples).Select(piece => new SignalChunk([piece])).ToArray());
    }

    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public void Traces() => OnTicks(signal => signal, (_, _) => { });

    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public void Fusion() => OnTicks(signal => new BeatFuser(signal), (fuser, tick) =>
    {
        foreach (var detection in tick.Detections)
        {
            fuser.Add(0, detection);
        }

        fuser.Advance(hasEnded: false, _fused);
        _fused.Clear();
    });

    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public void Shapes() => OnBeats(signal => new ShapeLibrary(signal), (step, beat) => step.Match(beat));

    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public void QrsBounds() => OnBeats(signal => new DefaultQrsDelineator(signal, null), (step, beat) => step.Measure(beat));

    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public void Lipschitz() => OnBeats(signal => new LipschitzMeter(signal), (step, beat) => step.Measure(beat));

    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public void Classes() => OnBeats(signal => new DefaultClassifier(signal), (step, beat) => step.Classify(beat));

    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public void Qt() => OnBeats(signal => new DefaultQtMeasurer(signal, null), (step, beat) => step.Measure(beat));

    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public void St() => OnBeats(signal => new StMeasurer(signal), (step, beat) => step.Measure(beat));

    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public void LatePotentials() => OnBeats(signal => new DefaultLatePotentialFinder(signal), (step, beat) => step.Find(beat));

    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public void Rhythm() => OnTicks(signal => new RhythmMonitor(signal, _settings.Limits), (rhythm, tick) =>
    {
        foreach (var detection in tick.Detections)
        {
            rhythm.OnLeadDetection(0, detection);
        }

        foreach (var draft in tick.Fused)
        {
            rhythm.OnDetected(draft);
        }

        foreach (var (_, beat) in tick.Finished)
        {
            rhythm.OnFinished(beat);
        }

        rhythm.Tick(hasEnded: false, _alarms);
        _alarms.Clear();
    });

    /// <summary>Every step, the front end too, without Akka and files.</summary>
    [Benchmark(OperationsPerInvoke = Excerpts.TotalSamples)]
    public int WholeAnalysis() => _chunks.Sum(chunks => Analysis.Run(_settings, chunks).Sum(output => output.Beats.Count));

    private void OnTicks<TStep>(Func<BedSignal, TStep> create, Action<TStep, RecordedTick> run) =>
        Array.ForEach(_beds, bed => bed.Replay(create, run));

    private void OnBeats<TStep>(Func<BedSignal, TStep> create, Action<TStep, BeatDraft> run) => OnTicks(create, (step, tick) =>
    {
        foreach (var (draft, _) in tick.Finished)
        {
            run(step, draft);
        }
    });
}
