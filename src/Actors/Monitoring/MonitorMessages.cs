using Akka.Event;
using StreamEcg.Actors.Messages;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;
using StreamEcg.Storage.Writing;

namespace StreamEcg.Actors.Monitoring;

/// <summary>The directory's line for the monitor's stay, or the bed's source, has changed.</summary>
internal sealed record AssignmentChanged(Assignment Assignment);

/// <summary>Finish the run, record the farewell if there is one, and stop once all is stored.</summary>
internal sealed record LeaveBed(RunEnding Ending, StayEvent? Farewell);

/// <summary>The monitor has read its stay, and takes the device's news and users' commands.</summary>
internal sealed record MonitorReady(StayState State) : IDeadLetterSuppression;

/// <summary>The leaving monitor has let go of the feed, and reports no more. It may still be writing.</summary>
internal sealed record MonitorLeft(LimitsChanged? LimitsChange) : IDeadLetterSuppression;

/// <summary>Answer like a <see cref="ChangeStay"/>, once all so far is stored.</summary>
internal sealed record ConfirmStored;
