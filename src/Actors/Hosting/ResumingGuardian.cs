using Akka.Actor;

namespace StreamEcg.Actors.Hosting;

/// <summary>Lets the ward go on with its next message after a failure, since restarting it would restart every bed.</summary>
internal sealed class ResumingGuardian : SupervisorStrategyConfigurator
{
    public override SupervisorStrategy Create() => new OneForOneStrategy(_ => Directive.Resume);
}
