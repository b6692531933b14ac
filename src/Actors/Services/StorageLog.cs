using Akka.Event;

namespace StreamEcg.Actors.Services;

/// <summary>Tells of an outage in a few lines, although every bed meets it at every try.</summary>
internal sealed class StorageLog(TimeProvider time)
{
    private static readonly TimeSpan Repeat = TimeSpan.FromMinutes(1);

    private readonly Lock _lock = new();
    private long? _toldAt;

    public bool IsFailing => _toldAt is not null;

    public void Failed(ILoggingAdapter log, string reason)
    {
        lock (_lock)
        {
            if (_toldAt is not { } at || time.GetElapsedTime(at) >= Repeat)
            {
                _toldAt = time.GetTimestamp();
                log.Warning("The database failed; trying again. {0}", reason);
            }
        }
    }

    public void Recovered(ILoggingAdapter log)
    {
        lock (_lock)
        {
            if (_toldAt is not null)
            {
                _toldAt = null;
                log.Info("The database is being written again.");
            }
        }
    }
}
