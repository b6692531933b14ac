using Akka.Actor;
using Akka.Pattern;

namespace StreamEcg.Actors.Services;

/// <summary>How an actor that has failed is brought back.</summary>
internal static class Supervision
{
    public static readonly TimeSpan MinBackoff = TimeSpan.FromMilliseconds(250);

    /// <summary>With its jitter, a device that is plugged in again is tried within 5 s.</summary>
    public static readonly TimeSpan MaxBackoff = TimeSpan.FromSeconds(4);

    /// <summary>For what has no actor of its own to back off with: soon, yet a lasting fault does not flood the log.</summary>
    public static readonly TimeSpan RetryAfter = TimeSpan.FromSeconds(1);

    /// <summary>Spreads the restarts of all beds after an outage. It is the customary value in Akka's documentation.</summary>
    private const double Jitter = 0.2;

    private const int EndlessRetries = -1;

    /// <summary>
    /// A parent that starts the actor again, later each time, whenever it throws or stops, and passes messages both ways.
    /// The waits start afresh when the actor tells it <see cref="BackoffSupervisor.Reset"/>.
    /// </summary>
    public static Props WithBackoff(this Props actor, string name, TimeSpan? maxBackoff = null) => BackoffSupervisor.Props(
        Backoff.OnStop(actor, name, MinBackoff, maxBackoff ?? MaxBackoff, Jitter, EndlessRetries)
            .WithManualReset()
            .WithSupervisorStrategy(SupervisorStrategy.StoppingStrategy));
}
