using System.Threading.Channels;
using Microsoft.Extensions.Time.Testing;

namespace StreamEcg.Host.Tests.Hospital;

/// <summary>Fake time that tells when a timer is set, so that a test never moves the clock too early.</summary>
internal sealed class WatchedTime() : FakeTimeProvider(Beginning)
{
    public static readonly DateTimeOffset Beginning = new(2026, 1, 5, 9, 30, 20, TimeSpan.Zero);

    private readonly Channel<TimeSpan> _timers = Channel.CreateUnbounded<TimeSpan>();

    public override ITimer CreateTimer(TimerCallback callback, object? state, TimeSpan dueTime, TimeSpan period)
    {
        var timer = base.CreateTimer(callback, state, dueTime, period);
        _timers.Writer.TryWrite(dueTime);
        return timer;
    }

    /// <summary>Waits until a timer of just this length has been set.</summary>
    public async Task TimerAsync(double seconds)
    {
        TimeSpan set;
        do
        {
            set = await _timers.Reader.ReadAsync().AsTask().WaitAsync(Eventually.Deadline);
        }
        while (set != TimeSpan.FromSeconds(seconds));
    }

    /// <summary>Waits for such a timer, and lets it run out.</summary>
    public async Task PassAsync(double seconds)
    {
        await TimerAsync(seconds);
        Advance(TimeSpan.FromSeconds(seconds));
    }
}
