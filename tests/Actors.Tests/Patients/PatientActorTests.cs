using Akka.Actor;
using Akka.TestKit;
using Akka.TestKit.Xunit2;
using StreamEcg.Actors.Hosting;
using StreamEcg.Actors.Patients;
using StreamEcg.Actors.Services;
using StreamEcg.Actors.Tests.Harness;
using StreamEcg.Domain.Events;
using StreamEcg.Signal;
using StreamEcg.Storage.Waveforms;
using StreamEcg.Storage.Writing;

namespace StreamEcg.Actors.Tests.Patients;

public class PatientActorTests
{
    private static readonly TimeSpan Deadline = TimeSpan.FromMinutes(2);
    private static readonly DateTimeOffset At = DateTimeOffset.UnixEpoch;

    [Theory, OnSqlite, OnPostgreSql]
    public async Task A_batch_that_comes_twice_is_stored_once_and_an_ousted_writer_adds_nothing(Engine engine)
    {
        using var database = new TestDatabase(engine);
        using var store = Store.Open(database.Settings, isClusterNode: false, TimeProvider.System);
        using var kit = new TestKit(WardHosting.AkkaConfig(new WardSettings([], database.Settings), store.Database));
        var (old, next) = (kit.CreateTestProbe(), kit.CreateTestProbe());
        var first = new StoreBatch("old", 1, [new BedEntered(At, "1", "old"), BeatAt(100)], []);

        var oldPatient = await StartAsync(old);
        Assert.Equal(1, (await SendAsync<BatchStored>(old, oldPatient, first)).StoredBeats);
        Assert.Equal(1, (await SendAsync<BatchStored>(old, oldPatient, first)).StoredBeats);

        var nextPatient = await StartAsync(next);
        await SendAsync<WriterSuperseded>(next, nextPatient, new StoreBatch("next", 2, [new BedEntered(At, "2", "next")], []));
        await SendAsync<BatchStored>(
            next, nextPatient, new StoreBatch("next", 3, [new BedEntered(At, "2", "next"), BeatAt(300)], []));

        // Waveform has no number of its own to clash, so it is held back by the events that have come since.
        var blocksOnly = new StoreBatch("old", 3, [], [new EncodedBlock(0, 10, At, [1])]);
        await SendAsync<WriterSuperseded>(old, oldPatient, blocksOnly);
        Assert.Empty(store.Archive.ReadWaveformBounds("s", 0, 10));

        // The old actor still believes that number 3 is free; the journal's unique index stops it.
        var late = new StoreBatch("old", 3, [BeatAt(200)], []);
        await SendAsync<StorageFailed>(old, oldPatient, late);
        await old.ExpectMsgAsync<PatientRecovered>(Deadline);
        await SendAsync<WriterSuperseded>(old, old.LastSender, late);

        var recorded = store.Archive.ReadEvents("s").Select(stored => stored.Event).OfType<BeatsRecorded>();
        Assert.Equal([100, 300], recorded.Select(beats => beats.Beats.Single().Sample));

        async Task<IActorRef> StartAsync(TestProbe writer)
        {
            kit.Sys.ActorOf(PatientActor.Supervised("s", store, writer));
            await writer.ExpectMsgAsync<PatientRecovered>(Deadline);
            return writer.LastSender;
        }
    }

    private static BeatsRecorded BeatAt(long sample) => new(At, [new Beat { Sample = sample }], sample + 1);

    private static ValueTask<T> SendAsync<T>(TestProbe writer, IActorRef patient, StoreBatch batch)
    {
        patient.Tell(batch, writer);
        return writer.ExpectMsgAsync<T>(Deadline);
    }
}
