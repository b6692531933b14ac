using Akka.Event;
using StreamEcg.Actors.Messages;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal.Pipeline;
using StreamEcg.Storage.Writing;

namespace StreamEcg.Actors.Monitoring;

/// <summary>The directory's line for the monitor's stay: at first, or since it or the bed's source has changed.</summary>
internal sealed record AssignmentChanged(Assignment Assignment);

/// <summary>Finish the run, record the farewell if there is one, and stop once all is stored.</summary>
internal sealed record LeaveBed(RunEnding Ending, StayEvent? Farewell);

/// <summary>The directory cannot be read now.</summary>
internal sealed record DirectoryAway;

/// <summary>The monitor has read its stay or given up waiting for it, and takes news and commands.</summary>
internal sealed record MonitorReady(StayState State) : IDeadLetterSuppression;

/// <summary>The leaving monitor has let go of the feed, and reports no more. It may still be writing.</summary>
internal sealed record MonitorLeft(Handover Handover) : IDeadLetterSuppression;

/// <summary>What the bed's next stay takes over.</summary>
/// <param name="Alarms">High alarms that nobody has acknowledged.</param>
/// <param name="Caution">If the stay ended in an arrest, what the next analysis needs to know it for one.</param>
internal sealed record Handover(IReadOnlyList<AlarmHandedOver> Alarms, AnalysisMemory? Caution)
{
    public static readonly Handover None = new([], null);
}

/// <summary>Another writer has taken the stay, and the monitor stops.</summary>
internal sealed record MonitorOusted : IDeadLetterSuppression;

/// <summary>Answer like a <see cref="ChangeStay"/>, once all so far is stored.</summary>
internal sealed record ConfirmStored;
