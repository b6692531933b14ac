using Akka.Actor;
using StreamEcg.Actors.Messages;
using StreamEcg.Storage.Writing;

namespace StreamEcg.Actors.Monitoring;

/// <summary>Users who wait to hear that their change is stored.</summary>
internal sealed class Confirmations(TimeProvider time)
{
    /// <summary>After this a user is told that the change is in effect but not yet stored.</summary>
    public static readonly TimeSpan MaxWait = TimeSpan.FromSeconds(5);

    private readonly Queue<(IActorRef User, long AcceptedCount, long AskedAt)> _waiting = [];

    public bool IsEmpty => _waiting.Count == 0;

    public void Add(IActorRef user, Outbox outbox) =>
        _waiting.Enqueue((user, outbox.HasOverflowed ? long.MaxValue : outbox.AcceptedCount, time.GetTimestamp()));

    public void Answer(Outbox outbox, bool isStorageDown, Func<BedReport> report)
    {
        while (_waiting.TryPeek(out var next))
        {
            var isStored = next.AcceptedCount <= outbox.ConfirmedCount;
            if (!isStored && !isStorageDown && time.GetElapsedTime(next.AskedAt) < MaxWait)
            {
                return;
            }

            _waiting.Dequeue().User.Tell(new BedChanged(report(), isStored));
        }
    }
}
