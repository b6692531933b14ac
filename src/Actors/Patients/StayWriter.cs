using Akka.Actor;
using StreamEcg.Actors.Services;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;
using StreamEcg.Storage.Waveforms;
using StreamEcg.Storage.Writing;

namespace StreamEcg.Actors.Patients;

/// <summary>
/// A bed's side of the hand-over to its patient actor. An event takes effect in <see cref="State"/> at once and reaches the
/// journal later, so that no alarm waits for the database.
/// </summary>
internal sealed class StayWriter
{
    /// <summary>The most signal that a crash may cost. Once more is unconfirmed, the user must know.</summary>
    public static readonly TimeSpan MaxUnconfirmed = TimeSpan.FromSeconds(5);

    // A recording can be read again after a crash, so a slow write costs it nothing.
    private static readonly TimeSpan MaxUnconfirmedRecording = TimeSpan.FromSeconds(20);

    private readonly Outbox _outbox;
    private readonly WardMetrics _metrics;
    private IActorRef _patient;

    /// <summary>Takes the stay up, and ends the run that a crash left open.</summary>
    public StayWriter(string bedId, PatientRecovered recovered, IActorRef patient, WardServices services)
    {
        var writerId = Guid.NewGuid().ToString("N");
        _outbox = new Outbox(writerId, recovered.LastSequenceNr, services.Settings.Storage.Buffer, services.Time);
        (_patient, _metrics, State, StoredBeats) = (patient, services.Metrics, recovered.State, recovered.State.BeatCount);
        Record(new BedEntered(services.Time.GetUtcNow(), bedId, writerId));
        if (State.IsRunning)
        {
            Record(State.EndRun(State.EndAt, State.EndSample, RunEnding.Crashed));
        }
    }

    public StayState State { get; private set; }

    public long StoredBeats { get; private set; }

    /// <summary>Why the last write failed, until one succeeds.</summary>
    public string? Fault { get; private set; }

    /// <summary>A sentence for the user while writes fail or take too long; otherwise null.</summary>
    public string? Trouble =>
        Fault is not null || IsLate ? $"Nothing is being stored: {Fault ?? "the database does not answer."}" : null;

    public Outbox Outbox => _outbox;

    private bool IsLate => _outbox.Delay >= (_outbox.KeepsAll ? MaxUnconfirmedRecording : MaxUnconfirmed);

    public void Record(params IReadOnlyList<StayEvent> facts)
    {
        foreach (var fact in facts)
        {
            State = State.Apply(fact);
            _outbox.Add(fact);
            if (fact is AlarmRaised alarm)
            {
                _metrics.AlarmRaised(alarm.Kind);
            }
        }
    }

    public void Record(EncodedBlock block) => _outbox.Add(block);

    public void Flush()
    {
        if (_outbox.TakeBatch() is { } batch)
        {
            _patient.Tell(batch);
        }
    }

    public void OnRecovered(IActorRef patient)
    {
        _patient = patient;
        if (_outbox.Unconfirmed is { } batch)
        {
            _patient.Tell(batch);
        }
    }

    public void OnStored(BatchStored stored)
    {
        var delay = _outbox.Delay;
        if (_outbox.Confirm(stored.Batch))
        {
            _metrics.Stored(delay, stored.StoredBeats - StoredBeats);
            (StoredBeats, Fault) = (stored.StoredBeats, null);
        }
    }

    public void OnFailed(StorageFailed failed) => Fault = failed.Reason;

    public void OnStopped(IActorRef patient) =>
        Fault ??= patient.Equals(_patient) ? "the writer failed, and starts again." : null;
}
