using Microsoft.Extensions.Time.Testing;
using StreamEcg.Domain.Events;
using StreamEcg.Signal;
using StreamEcg.Storage.Waveforms;
using StreamEcg.Storage.Writing;

namespace StreamEcg.Actors.Tests.Patients;

public class OutboxTests
{
    private static readonly DateTimeOffset At = DateTimeOffset.UnixEpoch;

    private readonly Outbox _outbox = new("writer", lastSequenceNr: 10, TimeSpan.FromMinutes(5), new FakeTimeProvider());

    [Fact]
    public void Waiting_beats_share_an_event_but_a_batch_once_sent_never_changes()
    {
        AddBeats(1, 2);
        var first = _outbox.TakeBatch()!;
        AddBeats(3, 4, 5);
        Assert.Null(_outbox.TakeBatch());
        Assert.True(_outbox.Confirm(first));
        var second = _outbox.TakeBatch()!;

        Assert.False(_outbox.Confirm(first));
        Assert.Equal(
            [(11, 2), (12, 3)],
            new[] { first, second }.Select(b => (b.FirstSequenceNr, ((BeatsRecorded)b.Events.Single()).Beats.Count)));
    }

    [Fact]
    public void Its_bytes_are_bounded_however_fast_the_signal_comes()
    {
        var megabyte = new byte[1 << 20];
        for (var i = 0; i < 100; i++)
        {
            _outbox.Add(new EncodedBlock(i * 1000, (i + 1) * 1000, At, megabyte));
        }

        Assert.Equal(Outbox.MaxBytes, _outbox.Bytes);
        _outbox.Add(new RunEnded(At, 100_000, RunEnding.ServerStopped));
        Assert.Equal(new GapRecorded(At, 32_000, 100_000, GapReason.StorageFull), _outbox.TakeBatch()!.Events[0]);
    }

    [Fact]
    public void Its_events_are_bounded_too()
    {
        for (var i = 0; i <= Outbox.MaxItems; i++)
        {
            _outbox.Add(new RelearnOrdered(At, "kim"));
        }

        Assert.Equal((true, Outbox.MaxItems), (_outbox.HasOverflowed, _outbox.AcceptedCount));
    }

    private void AddBeats(params long[] samples) =>
        Array.ForEach(samples, sample => _outbox.Add(new BeatsRecorded(At, [new Beat { Sample = sample }], sample + 1)));
}
