using System.Threading.Channels;
using Akka;
using Akka.Streams.Dsl;
using StreamEcg.Devices.Sources;
using StreamEcg.Domain.Events;
using StreamEcg.Signal;

namespace StreamEcg.Actors.Devices;

/// <summary>
/// The bounded queue between one connection and the analysis. Runs read it one after another, so a bed can change its stay
/// without reconnecting. A live source that gets too far ahead loses samples to a gap; a recording waits.
/// </summary>
internal sealed class SignalFeed(
    ISignalConnection connection, string source, bool isRealTime, long sourceSample, TimeProvider time)
{
    /// <summary>A high alarm is due within 10 s of its onset, and its rule needs about half of that.</summary>
    public static readonly TimeSpan MaxLag = TimeSpan.FromSeconds(5);

    private const int LiveCapacity = 2048;
    private const int RecordingCapacity = 4;

    private readonly Channel<Entry> _entries = Channel.CreateBounded<Entry>(isRealTime ? LiveCapacity : RecordingCapacity);
    private long _unreportedLoss;
    private long _droppedSamples;
    private long _sourceSample = sourceSample;
    private long _takenArrivedAt;

    public SignalFormat Format { get; } = connection.Format;

    public string Source => source;

    public bool IsRealTime => isRealTime;

    public string? Warning => connection.Warning;

    /// <summary>How much of the source came before the next element that a run will take.</summary>
    public long SourceSample => Interlocked.Read(ref _sourceSample);

    /// <summary>How long ago the element that a run took last had arrived.</summary>
    public TimeSpan Lag => time.GetElapsedTime(Interlocked.Read(ref _takenArrivedAt));

    /// <summary>Why nothing more will come; null while the connection is open.</summary>
    public RunEnding? Ending { get; private set; }

    public bool IsExhausted => Ending is not null && _entries.Reader.Count == 0;

    /// <summary>The samples dropped since the last call.</summary>
    public long TakeDroppedSamples() => Interlocked.Exchange(ref _droppedSamples, 0);

    public ValueTask WriteAsync(SignalElement element, CancellationToken cancellation)
    {
        if (!isRealTime)
        {
            return _entries.Writer.WriteAsync(Arrived(element), cancellation);
        }

        var isBehind = _entries.Reader.TryPeek(out var oldest) && time.GetElapsedTime(oldest.ArrivedAt) > MaxLag;
        if (isBehind || !TryReportLoss() || !_entries.Writer.TryWrite(Arrived(element)))
        {
            _unreportedLoss += element.SampleCount;
            Interlocked.Add(ref _droppedSamples, element.SampleCount);
        }

        return ValueTask.CompletedTask;
    }

    public void Close(RunEnding ending)
    {
        Ending ??= ending;
        _entries.Writer.TryComplete();
    }

    /// <summary>Queues an order for one run behind the samples so far. <see cref="EndOfSignal"/> ends that run.</summary>
    public void Order(object run, SignalElement order)
    {
        // If the queue is full the write waits its turn. If it is closed, the run is about to end anyway.
        _ = _entries.Writer.WriteAsync(Arrived(order) with { Run = run }).AsTask().ContinueWith(
            static write => write.Exception, TaskContinuationOptions.OnlyOnFaulted);
    }

    public Source<SignalElement, NotUsed> ElementsFor(object run) => ChannelSource.FromReader(_entries.Reader)
        .Where(entry => entry.Run is null || entry.Run == run)
        .TakeWhile(entry => entry.Element is not EndOfSignal)
        .Select(entry =>
        {
            Interlocked.Add(ref _sourceSample, entry.Element.SampleCount);
            Interlocked.Exchange(ref _takenArrivedAt, entry.ArrivedAt);
            return entry.Element;
        });

    private Entry Arrived(SignalElement element) => new(element, time.GetTimestamp(), null);

    private bool TryReportLoss()
    {
        if (_unreportedLoss > 0 && _entries.Writer.TryWrite(Arrived(new SignalGap(_unreportedLoss, GapReason.Overload))))
        {
            _unreportedLoss = 0;
        }

        return _unreportedLoss == 0;
    }

    private sealed record Entry(SignalElement Element, long ArrivedAt, object? Run);
}
