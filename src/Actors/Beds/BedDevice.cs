using Akka.Actor;
using StreamEcg.Actors.Devices;
using StreamEcg.Actors.Services;
using StreamEcg.Domain.Events;
using StreamEcg.Domain.Stays;

namespace StreamEcg.Actors.Beds;

/// <summary>
/// A bed's device actor, and what a new monitor must be told about it. The connection outlasts a change of stay.
/// </summary>
internal sealed class BedDevice(string bedId, IActorContext context, WardServices services)
{
    private IActorRef? _actor;
    private string? _source;
    private DeviceConnected? _connected;
    private DeviceNews? _since;

    /// <summary>
    /// Connects to a source unless that is done. A recording that the stay has heard in part goes on from there.
    /// </summary>
    public void Use(string source, StayState? resumeAfter)
    {
        if (source == _source)
        {
            return;
        }

        if (_actor is not null)
        {
            _connected?.Feed.Close(RunEnding.SourceChanged);
            context.Stop(_actor);
        }

        var sourceSample = resumeAfter?.Run is { } run && SourceTexts.HaveSameOrigin(run.Source, source)
            ? run.SourceSample + resumeAfter.EndSample - run.StartSample
            : 0;
        (_source, _connected, _since) = (source, null, new DeviceConnecting(source));
        _actor = context.ActorOf(
            DeviceActor.Supervised(new DeviceLine(bedId, source, sourceSample), services), $"device-{Guid.NewGuid():N}");
    }

    public void OnNews(DeviceNews news, IActorRef sender, IActorRef? monitor)
    {
        if (sender.Equals(_actor))
        {
            (_connected, _since) = news is DeviceConnected connected ? (connected, null) : (_connected, news);
            monitor?.Tell(news);
        }
    }

    public void Introduce(IActorRef monitor)
    {
        foreach (var news in new[] { _connected, _since }.OfType<DeviceNews>())
        {
            monitor.Tell(news);
        }
    }
}
