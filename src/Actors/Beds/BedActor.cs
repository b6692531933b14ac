using Akka.Actor;
using Akka.Event;
using StreamEcg.Actors.Devices;
using StreamEcg.Actors.Implants;
using StreamEcg.Actors.Messages;
using StreamEcg.Actors.Monitoring;
using StreamEcg.Actors.Services;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Refusals;
using StreamEcg.Domain.Stays;
using StreamEcg.Storage.Writing;

namespace StreamEcg.Actors.Beds;

/// <summary>
/// One bed. It supervises a device actor for its source and a monitor for its stay, and changes either when the directory
/// says so. It is the unit that a cluster moves between nodes.
/// </summary>
internal sealed class BedActor : ReceiveActor, IWithTimers
{
    private readonly BedSettings _bed;
    private readonly WardServices _services;
    private readonly BedDevice _device;
    private readonly HashSet<IActorRef> _leavers = [];
    private readonly List<IActorRef> _followers = [];
    private readonly ILoggingAdapter _log = Context.GetLogger();
    private Phase _phase = Phase.Vacant;
    private IActorRef? _monitor;
    private Assignment? _assignment;
    private Assignment? _next;
    private LimitsChanged? _limitsLeftBehind;
    private bool _mustRead = true;
    private bool _isReading;
    private bool _isStopping;

    public BedActor(BedSettings bed, WardServices services)
    {
        (_bed, _services) = (bed, services);
        _device = new BedDevice(bed.Id, Context, services);

        Receive<WakeBed>(_ => { });
        Receive<ChangeStay>(Forward);
        Receive<ProcedureCommand>(command => ProcedureActor.ChildOf(Context, command.PersistenceId, services).Forward(command));
        Receive<DeviceNews>(news => _device.OnNews(news, Sender, _phase == Phase.Monitoring ? _monitor : null));
        On<RetryRead>(_ => { });
        On<FollowDirectory>(_ =>
        {
            _followers.Add(Sender);
            _mustRead = true;
        });
        On<DirectoryRead>(OnRead);
        On<Status.Failure>(failure =>
        {
            (_isReading, _mustRead) = (false, true);
            RetryLater();
            services.StorageLog.Failed(_log, failure.Cause.GetBaseException().Message);
        });
        On<MonitorReady>(OnReady);
        On<MonitorLeft>(left =>
        {
            _leavers.Add(Sender);
            (_monitor, _phase, _limitsLeftBehind) = (null, Phase.Vacant, left.LimitsChange);
        });
        On<Terminated>(OnTerminated);
        On<StopBed>(_ =>
        {
            _isStopping = true;
            Dismiss(new LeaveBed(RunEnding.ServerStopped, null));
        });
    }

    private enum Phase
    {
        Vacant,
        Recovering,
        Monitoring,
        Leaving,
    }

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void PreStart()
    {
        Context.System.EventStream.Publish(new BedStarted(Self));
        Advance();
    }

    protected override void PostStop() => _services.Board.Withdraw(_bed.Id);

    // A monitor that fails is replaced from what the database holds, and a procedure on its next message.
    protected override SupervisorStrategy SupervisorStrategy() => new OneForOneStrategy(_ => Directive.Stop);

    private void On<T>(Action<T> handle) => Receive<T>(message =>
    {
        handle(message);
        Advance();
    });

    private void RetryLater() => Timers.StartSingleTimer(nameof(RetryRead), new RetryRead(), Supervision.RetryAfter);

    private void Forward(ChangeStay command)
    {
        if (_phase == Phase.Monitoring)
        {
            _monitor.Forward(command);
        }
        else
        {
            Sender.Tell(new BedRefused(RefusalKind.Unavailable, $"Bed {_bed.Id} is starting or changing its stay. Try again."));
        }
    }

    private void OnRead(DirectoryRead read)
    {
        _isReading = false;
        if (_phase != Phase.Monitoring || read.Assignment.Stay.Id != _assignment!.Stay.Id)
        {
            _next = read.Assignment;
            Dismiss(new LeaveBed(RunEnding.LeftBed, read.Farewell));
            return;
        }

        _assignment = read.Assignment;
        _monitor.Tell(new AssignmentChanged(_assignment));
        _device.Use(_assignment.Source, resumeAfter: null);
        _device.Introduce(_monitor!);
    }

    private void OnReady(MonitorReady ready)
    {
        if (_phase == Phase.Recovering)
        {
            _phase = Phase.Monitoring;
            _device.Use(_assignment!.Source, ready.State);
            _device.Introduce(Sender);
        }
    }

    private void OnTerminated(Terminated terminated)
    {
        if (terminated.ActorRef.Equals(_monitor))
        {
            (_monitor, _phase, _mustRead) = (null, Phase.Vacant, true);
            _services.Metrics.Restarted(_bed.Id, "bed");
            RetryLater();
        }

        _leavers.Remove(terminated.ActorRef);
    }

    private void Dismiss(LeaveBed leave)
    {
        if (_phase is Phase.Recovering or Phase.Monitoring)
        {
            _phase = Phase.Leaving;
            _monitor.Tell(leave);
        }
    }

    /// <summary>Takes whichever step is due.</summary>
    private void Advance()
    {
        if (_isStopping)
        {
            if (_monitor is null && _leavers.Count == 0)
            {
                Context.Stop(Self);
            }
        }
        else if (_phase == Phase.Vacant && _next is not null)
        {
            Seat(_next);
        }
        else if (_mustRead && !_isReading && !Timers.IsTimerActive(nameof(RetryRead)) && _phase is Phase.Vacant or Phase.Monitoring)
        {
            Read();
        }
        else if (_phase == Phase.Monitoring && !_mustRead && !_isReading && _leavers.Count == 0)
        {
            _followers.ForEach(follower => _monitor!.Tell(new ConfirmStored(), follower));
            _followers.Clear();
        }
    }

    // Limits set for an unnamed patient just before the admission are meant for that patient. Otherwise each stay has its own.
    private void Seat(Assignment next)
    {
        var inherited = _assignment?.Stay.Patient is null && next.Stay.Patient is not null ? _limitsLeftBehind : null;
        (_assignment, _next, _limitsLeftBehind, _phase) = (next, null, null, Phase.Recovering);
        var monitor = Props.Create(() => new MonitorActor(_bed, next, inherited, _services));
        _monitor = Context.Watch(Context.ActorOf(monitor, $"monitor-{Guid.NewGuid():N}"));
    }

    private void Read()
    {
        (_mustRead, _isReading) = (false, true);
        var (store, current) = (_services.Store, _assignment?.Stay.Id);
        store.OffThreadAsync(() =>
        {
            var assignment = store.Directory.Assign(_bed.Id, _bed.Source);
            var left = current is null || current == assignment.Stay.Id ? null : store.Archive.FindStay(current);
            StayEvent? farewell = left switch
            {
                { Discharged: { } by } => new PatientDischarged(by.At, by.User),
                { Transferred: { } by } moved => new PatientTransferred(by.At, moved.BedId, by.User),
                _ => null,
            };
            return new DirectoryRead(assignment, farewell);
        }).PipeTo(Self);
    }

    private sealed record RetryRead;

    private sealed record DirectoryRead(Assignment Assignment, StayEvent? Farewell);
}
