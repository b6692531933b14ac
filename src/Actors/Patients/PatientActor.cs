using Akka.Actor;
using Akka.Pattern;
using Akka.Persistence;
using StreamEcg.Actors.Services;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;
using StreamEcg.Storage.Reading;
using StreamEcg.Storage.Writing;

namespace StreamEcg.Actors.Patients;

/// <summary>
/// Stores one stay: its events in the journal, then its waveform and summaries beside it. On any failure it stops; its writer
/// keeps what was not confirmed, and sends that again once the actor has recovered.
/// </summary>
internal sealed class PatientActor : ReceivePersistentActor
{
    /// <summary>About a quarter of an hour of beats, which recovery reads in a few milliseconds.</summary>
    public const int EventsPerSnapshot = 1000;

    /// <summary>Short, since what waits for the database meanwhile would be lost in a crash.</summary>
    private static readonly TimeSpan MaxBackoff = TimeSpan.FromSeconds(2);

    private readonly string _stayId;
    private readonly Store _store;
    private readonly IActorRef _writer;
    private StayState _state = StayState.Empty;
    private StayProjection _projection = new();
    private long _snapshotSequenceNr;

    public PatientActor(string stayId, Store store, IActorRef writer)
    {
        (_stayId, _store, _writer) = (stayId, store, writer);

        Recover<SnapshotOffer>(offer => (_state, _snapshotSequenceNr) =
            (offer.Snapshot as StayState ?? throw new InvalidDataException("A snapshot is damaged."), offer.Metadata.SequenceNr));
        Recover<DamagedRow>(_ => store.Archive.NoteDamaged(stayId, LastSequenceNr));
        Recover<StayEvent>(fact => _state = _state.Apply(fact));
        Recover<RecoveryCompleted>(_ => CatchUp());

        Command<CaughtUp>(caughtUp =>
        {
            _projection = caughtUp.Projection;
            _writer.Tell(caughtUp.Recovered);
        });
        Command<StoreBatch>(Store);
        Command<WriterSuperseded>(superseded => _writer.Tell(superseded));
        Command<BatchStored>(stored =>
        {
            _writer.Tell(stored);
            Context.Parent.Tell(BackoffSupervisor.Reset.Instance);
        });
        Command<Status.Failure>(failure =>
        {
            Report(failure.Cause);
            Context.Stop(Self);
        });

        // Snapshots only speed recovery, so their failures need no answer, and the newest makes the others useless.
        Command<SaveSnapshotSuccess>(saved => DeleteSnapshots(new SnapshotSelectionCriteria(saved.Metadata.SequenceNr - 1)));
        Command<ISnapshotResponse>(_ => { });
    }

    public override string PersistenceId => StayArchive.PersistenceIdOf(_stayId);

    public static Props Supervised(string stayId, Store store, IActorRef writer) =>
        Props.Create(() => new PatientActor(stayId, store, writer)).WithBackoff("patient", MaxBackoff);

    // The base class would log a stack trace for every try; the writer reports the reason once.
    protected override void OnPersistFailure(Exception cause, object @event, long sequenceNr) => Report(cause);

    // Akka's snapshot-is-optional would also replay whole stays after every outage, so only a damaged snapshot is given up.
    protected override void OnRecoveryFailure(Exception reason, object? message = null)
    {
        if (reason.GetBaseException() is InvalidDataException)
        {
            var persistenceId = PersistenceId;
            _store.OffThreadAsync(() => _store.Housekeeping.DeleteSnapshots(persistenceId));
        }

        Report(reason);
    }

    protected override void OnPersistRejected(Exception cause, object @event, long sequenceNr)
    {
        Report(cause);
        Context.Stop(Self);
    }

    private void Report(Exception cause)
    {
        _store.Database.Notice(cause);
        _writer.Tell(new StorageFailed(cause.GetBaseException().Message));
    }

    // The waveform may reach further than the last event, and its positions are used too.
    private void CatchUp()
    {
        var (state, last) = (_state, LastSequenceNr);
        _store.OffThreadAsync(() =>
        {
            var (sample, at) = _store.Archive.WaveformEnd(_stayId);
            var projection = StayProjection.CatchUp(_store.Archive, _stayId, last);
            var (memory, damaged) = (_store.Archive.ReadMemory(_stayId), _store.Archive.CountDamaged(_stayId));
            return new CaughtUp(new PatientRecovered(state.Reaching(sample, at), last, memory, damaged), projection);
        }).PipeTo(Self);
    }

    private void Store(StoreBatch batch)
    {
        // The journal has connections of its own, which know nothing of a claim that has lapsed.
        if (_store.Fault is { } fault)
        {
            Self.Tell(new Status.Failure(new IOException(fault)));
            return;
        }

        var storedBefore = LastSequenceNr + 1 - batch.FirstSequenceNr;
        var isOwner = batch.WriterId == _state.WriterId
            ? storedBefore >= 0
            : storedBefore == 0 && batch.Events is [BedEntered, ..];
        if (!isOwner)
        {
            _writer.Tell(new WriterSuperseded());
            return;
        }

        StayEvent[] fresh = [.. batch.Events.Skip((int)storedBefore)];
        if (fresh.Length == 0)
        {
            StoreRows(batch);
            return;
        }

        var (sequenceNr, end) = (LastSequenceNr, LastSequenceNr + fresh.Length);
        PersistAll(fresh, fact =>
        {
            _state = _state.Apply(fact);
            _projection.Apply(++sequenceNr, fact);
            if (sequenceNr == end)
            {
                StoreRows(batch);
            }
        });
    }

    private void StoreRows(StoreBatch batch)
    {
        if (LastSequenceNr - _snapshotSequenceNr >= EventsPerSnapshot)
        {
            _snapshotSequenceNr = LastSequenceNr;
            SaveSnapshot(_state);
        }

        var stored = new BatchStored(batch, _state.BeatCount);
        if (batch is { Blocks.Count: 0, Memory: null } && !_projection.HasRows
            && batch.Events.All(fact => fact is BeatsRecorded))
        {
            _writer.Tell(stored);
            return;
        }

        var rows = _projection.TakeRows(_stayId, _state, batch.Blocks);
        _store.Rows.WriteAsync(rows with { Memory = batch.Memory, LastSequenceNr = LastSequenceNr })
            .PipeTo(Self, success: isOwn => isOwn ? stored : new WriterSuperseded());
    }

    private sealed record CaughtUp(PatientRecovered Recovered, StayProjection Projection);
}
