using Akka.Actor;
using Akka.Actor.Setup;
using Akka.Configuration;
using Akka.Event;
using Akka.Remote.Transport;
using Akka.Remote.Transport.DotNetty;

namespace StreamEcg.Actors.Hosting;

/// <summary>
/// Akka's TCP transport shuts its actor system down when a TLS handshake that it began fails, even because the peer died
/// (akka.net pull requests 7839 and 7939), and no setting prevents that. Here it belongs to an empty system that ignores the
/// order, so a failed handshake costs only its connection.
/// </summary>
internal sealed class SteadyTlsTransport : Transport
{
    private const string TcpTransportType = "Akka.Remote.Transport.DotNetty.TcpTransport, Akka.Remote";

    private const string StandInConfig = """
        akka {
          loggers = []
          loglevel = warning
          stdout-loglevel = off
          scheduler.tick-duration = 1s
          coordinated-shutdown {
            terminate-actor-system = off
            run-by-actor-system-terminate = off
            run-by-clr-shutdown-hook = off
          }
        }
        """;

    private readonly ActorSystem _standIn;
    private readonly Transport _tcp;

    public SteadyTlsTransport(ActorSystem system, Config config)
    {
        (System, Config) = (system, config);
        var setup = ActorSystemSetup.Create(
            BootstrapSetup.Create().WithConfig(StandInConfig), system.Settings.Setup.Get<DotNettySslSetup>().Value);
        _standIn = ActorSystem.Create(system.Name, setup);
        _standIn.EventStream.Subscribe(_standIn.ActorOf(Props.Create(() => new LogRelay(system.EventStream))), typeof(LogEvent));
        _tcp = (Transport)Activator.CreateInstance(Type.GetType(TcpTransportType, throwOnError: true)!, _standIn, config)!;
        (SchemeIdentifier, MaximumPayloadBytes) = (_tcp.SchemeIdentifier, _tcp.MaximumPayloadBytes);
    }

    public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() => _tcp.Listen();

    public override bool IsResponsibleFor(Address remote) => _tcp.IsResponsibleFor(remote);

    public override Task<AssociationHandle> Associate(Address remoteAddress) => _tcp.Associate(remoteAddress);

    public override async Task<bool> Shutdown()
    {
        try
        {
            return await _tcp.Shutdown();
        }
        finally
        {
            await _standIn.Terminate();
        }
    }

    // A failed connection is no error of this node's, so it gets a line and no stack trace.
    private sealed class LogRelay : ReceiveActor
    {
        public LogRelay(EventStream log) => Receive<LogEvent>(entry =>
        {
            var firstLine = $"{entry.Message}".Split('\n')[0].Trim();
            log.Publish(new Warning(entry.LogSource, entry.LogClass, $"{firstLine} {entry.Cause?.GetBaseException().Message}"));
        });
    }
}
