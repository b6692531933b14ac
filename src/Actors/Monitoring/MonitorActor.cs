using Akka.Actor;
using Akka.Event;
using StreamEcg.Actors.Devices;
using StreamEcg.Actors.Messages;
using StreamEcg.Actors.Patients;
using StreamEcg.Actors.Services;
using StreamEcg.Domain.Beds;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;
using StreamEcg.Signal;
using StreamEcg.Signal.Rhythm;
using StreamEcg.Storage.Writing;

namespace StreamEcg.Actors.Monitoring;

/// <summary>
/// Monitors one stay while it is in one bed: runs the analysis, keeps the alarms, reports the status, and hands everything to
/// its child, the patient actor. After the stay has left it lives on until all is stored, and the bed need not wait for that.
/// </summary>
internal sealed class MonitorActor : ReceiveActor, IWithTimers, IDisposable
{
    private readonly BedSettings _bed;
    private readonly WardServices _services;
    private readonly Confirmations _confirmations;
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private Assignment _assignment;
    private StayWriter _stay = null!;
    private RunSequence _runs = null!;
    private LeaveBed? _leaving;
    private bool _hasLeft;

    public MonitorActor(BedSettings bed, Assignment assignment, LimitsChanged? inheritedLimits, WardServices services)
    {
        (_bed, _assignment, _services) = (bed, assignment, services);
        _confirmations = new Confirmations(services.Time);
        Context.ActorOf(PatientActor.Supervised(assignment.Stay.Id, services.Store, Self), "store");

        Receive<PatientRecovered>(recovered => Begin(recovered, inheritedLimits));
        Receive<StorageFailed>(failed => services.StorageLog.Failed(_log, failed.Reason));
        Receive<LeaveBed>(_ => Context.Stop(Self));
    }

    public ITimerScheduler Timers { get; set; } = null!;

    private DateTimeOffset Now => _services.Time.GetUtcNow();

    // A graph that still waits for an answer would hold its asker for ever.
    public void Dispose() => _runs?.Dispose();

    private void Begin(PatientRecovered recovered, LimitsChanged? inheritedLimits)
    {
        _stay = new StayWriter(_bed.Id, recovered, Context.Watch(Sender), _services);
        _runs = new RunSequence(_bed, _assignment.Stay.Id, _stay, Context, Timers, _services);
        if (inheritedLimits is not null && recovered.LastSequenceNr == 0)
        {
            _stay.Record(inheritedLimits with { At = Now });
        }

        Follow(_assignment);
        Context.System.EventStream.Subscribe(Self, typeof(WardTick));
        Context.Parent.Tell(new MonitorReady(_stay.State));
        Become(Monitoring);
        Settle();
    }

    private void Monitoring()
    {
        Receive<Analysed>(OnAnalysed);
        On<WardTick>(_ => _runs.Advance());
        Receive<BatchStored>(OnStored);
        On<RestartGraph>(_ => _runs.Advance());
        On<GraphStopped>(_runs.OnStopped);
        On<DeviceNews>(_runs.OnNews);
        On<ChangeStay>(change => Obey(change.Command));
        On<ConfirmStored>(_ => _confirmations.Add(Sender, _stay.Outbox));
        On<AssignmentChanged>(changed => Follow(changed.Assignment));
        On<LeaveBed>(leave => _runs.Stop((_leaving = leave).Ending));
        On<PatientRecovered>(_ => _stay.OnRecovered(Context.Watch(Sender)));
        On<Terminated>(stopped => _stay.OnStopped(stopped.ActorRef));
        On<StorageFailed>(failed =>
        {
            _stay.OnFailed(failed);
            _services.StorageLog.Failed(_log, failed.Reason);
            _services.Metrics.Restarted(_bed.Id, "storage");
        });
        Receive<WriterSuperseded>(_ => GiveUp("another writer has added to its stay"));
    }

    private void On<T>(Action<T> handle) => Receive<T>(message =>
    {
        handle(message);
        Settle();
    });

    // Beats wait for the tick, so that all beds share a commit. Alarms do not.
    private void OnAnalysed(Analysed analysed)
    {
        var wasIdle = _runs.Watch is { IsLost: true } or { HasAnalysed: false };
        _runs.OnAnalysed(analysed);
        if (wasIdle && _runs.Watch.Trouble is null)
        {
            Judge(AlarmKind.DeviceLost, stands: false, _runs.Position - analysed.Output.Element.SampleCount);
        }

        if (wasIdle || analysed.Output.AlarmChanges.Count > 0)
        {
            Settle();
        }
    }

    private void OnStored(BatchStored stored)
    {
        if (_stay.Fault is not null)
        {
            _services.StorageLog.Recovered(_log);
        }

        _stay.OnStored(stored);
        _runs.Advance();
        if (!_confirmations.IsEmpty || !_runs.IsRunning || _stay.Outbox.Delay >= WardTick.Interval)
        {
            Settle();
        }
    }

    private void Obey(StayCommand command)
    {
        try
        {
            var facts = _stay.State.Decide(command, _bed, Now);
            _stay.Record(facts);
            _confirmations.Add(Sender, _stay.Outbox);
            if (facts is [LimitsChanged changed])
            {
                _runs.Order(new UseLimits(changed.Limits));
            }
            else if (facts is [RelearnOrdered])
            {
                _runs.Order(new Relearn());
            }
        }
        catch (InputException refusal)
        {
            Sender.Tell(BedRefused.For(refusal));
        }
    }

    private void Follow(Assignment assignment)
    {
        if (assignment.Stay.Admitted is { } admitted && !_stay.State.IsAdmitted)
        {
            _stay.Record(new PatientAdmitted(admitted.At, admitted.User));
        }

        if (assignment.Source != _assignment.Source && assignment.SourceSet is { } set)
        {
            _stay.Record(new SourceChanged(set.At, assignment.Source, set.User));
        }

        _assignment = assignment;
    }

    /// <summary>Brings the alarms, the database, the stations and waiting users up to date.</summary>
    private void Settle()
    {
        if (_leaving is null)
        {
            Judge(AlarmKind.DeviceLost, _runs.Trouble is not null);
            Judge(AlarmKind.Storage, _stay.Trouble is not null);
            Report();
        }
        else if (!_runs.IsRunning && !_hasLeft)
        {
            Leave(_leaving);
        }

        _stay.Flush();
        _confirmations.Answer(_stay.Outbox, isStorageDown: _stay.Trouble is not null, Report);
        if (_stay.Outbox.IsEmpty && _hasLeft)
        {
            Context.Stop(Self);
        }
        else if (_stay.Outbox is { IsEmpty: true, HasOverflowed: true })
        {
            GiveUp("the database was away for too long to keep all its events");
        }
    }

    private void Judge(AlarmKind kind, bool stands, long? sample = null)
    {
        if (_stay.State.Judge(kind, stands, sample ?? _runs.Position, Now) is { } change)
        {
            _stay.Record(change);
        }
    }

    private void Leave(LeaveBed leave)
    {
        if (leave.Farewell is not null)
        {
            Judge(AlarmKind.DeviceLost, stands: false);
            Judge(AlarmKind.Storage, stands: false);
            _stay.Record(leave.Farewell);
        }

        _hasLeft = true;
        Context.Parent.Tell(new MonitorLeft(_stay.State.LimitsChange));
    }

    private void GiveUp(string reason)
    {
        _log.Warning("Bed {0} reads its stay again: {1}.", _bed.Id, reason);
        Context.Stop(Self);
    }

    private BedReport Report()
    {
        var tally = _services.TallyOf(_bed.Id);
        string?[] warnings = [_runs.Trouble, _runs.DeviceWarning, _stay.Trouble];
        var status = new BedStatus
        {
            Id = _bed.Id,
            StayId = _assignment.Stay.Id,
            Patient = _assignment.Stay.Patient,
            State = _runs.State,
            Source = _assignment.Source,
            Node = _services.Settings.Cluster?.Node,
            Run = _stay.State.Run,
            Position = _runs.Position,
            Figures = _runs.Figures,
            Samples = tally.Samples,
            DroppedSamples = tally.DroppedSamples,
            StoredBeats = _stay.StoredBeats,
            Alarms = _stay.State.Alarms.StatusAt(Now),
            Limits = _stay.State.LimitsIn(_bed),
            Warnings = [.. warnings.OfType<string>()],
        };
        return _hasLeft ? new BedReport(status, _services.Board.Reporter, Number: 0) : _services.Board.Publish(status);
    }
}
