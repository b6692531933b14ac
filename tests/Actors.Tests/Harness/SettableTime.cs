using Microsoft.Extensions.Time.Testing;

namespace StreamEcg.Actors.Tests.Harness;

/// <summary>Fake time whose wall clock can also be set, which leaves the monotonic one alone.</summary>
internal sealed class SettableTime(DateTimeOffset start) : FakeTimeProvider(start)
{
    public TimeSpan WallOffset { get; set; }

    public override DateTimeOffset GetUtcNow() => base.GetUtcNow() + WallOffset;

    public override long GetTimestamp() => base.GetUtcNow().Ticks;
}
