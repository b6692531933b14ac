using Akka;
using Akka.Actor;
using Akka.Event;
using Akka.Streams;
using Akka.Streams.Dsl;
using StreamEcg.Actors.Devices;
using StreamEcg.Signal;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Streams;

namespace StreamEcg.Actors.Monitoring;

/// <summary>One output of the graph, and how long ago its samples had arrived. The graph may wait for an answer.</summary>
internal sealed record Analysed(AnalysisOutput Output, TimeSpan Lag, bool AwaitsAnswer) : IDeadLetterSuppression;

/// <summary>The graph has stopped, after its last output: because its input ended, or because it threw.</summary>
internal sealed record GraphStopped(Exception? Failure) : IDeadLetterSuppression;

internal sealed record RestartGraph;

/// <summary>One running analysis graph, from a feed to an actor.</summary>
internal sealed class LiveRun(SignalFeed feed, AnalysisSettings settings) : IDisposable
{
    /// <summary>Bounds the actor's mailbox without an answer to each output.</summary>
    private const int OutputsPerAnswer = 8;

    private readonly CancellationTokenSource _abandoned = new();

    public SignalFeed Feed => feed;

    public AnalysisSettings Settings => settings;

    public long SourceSample { get; } = feed.SourceSample;

    /// <summary>Null until the first output.</summary>
    public RunRecorder? Recorder { get; set; }

    /// <summary>Whether the feed's warning has been logged.</summary>
    public bool HasWarned { get; set; }

    /// <summary>The graph, while it waits for <see cref="MakeRoom"/>.</summary>
    public IActorRef? Waiting { get; set; }

    public void Start(IActorRef receiver, IMaterializer materializer)
    {
        try
        {
            feed.ElementsFor(this)
                .Via(AnalysisGraph.Create(settings))
                .ZipWithIndex()
                .Select(output => new Analysed(output.Item1, feed.Lag, AwaitsAnswer: output.Item2 % OutputsPerAnswer == 0))
                .RunWith(Sink.ForEachAsync<Analysed>(1, Deliver), materializer)
                .PipeTo(receiver, success: _ => new GraphStopped(null), failure: cause => new GraphStopped(cause));
        }
        catch (Exception cause)
        {
            receiver.Tell(new GraphStopped(cause));
        }

        Task Deliver(Analysed analysed)
        {
            if (analysed.AwaitsAnswer)
            {
                return receiver.Ask<Done>(analysed, _abandoned.Token);
            }

            receiver.Tell(analysed);
            return Task.CompletedTask;
        }
    }

    public void Order(SignalElement order) => feed.Order(this, order);

    public void Dispose() => _abandoned.Cancel();

    public void MakeRoom()
    {
        Waiting?.Tell(Done.Instance);
        Waiting = null;
    }
}
