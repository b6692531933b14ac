using System.Diagnostics;

namespace StreamEcg.Host.Tests.Hospital;

/// <summary>Waits for what another thread or process does.</summary>
internal static class Eventually
{
    /// <summary>Only there so that a hang fails its test instead of the whole run.</summary>
    public static readonly TimeSpan Deadline = TimeSpan.FromMinutes(2);

    private static readonly TimeSpan PollInterval = TimeSpan.FromMilliseconds(20);

    public static Task TrueAsync(Func<bool> condition) => ReadAsync(() => Task.FromResult(condition()), holds => holds);

    public static async Task<T> ReadAsync<T>(Func<Task<T>> read, Func<T, bool> condition)
    {
        for (var started = Stopwatch.GetTimestamp(); ; await Task.Delay(PollInterval))
        {
            var value = await read();
            if (condition(value))
            {
                return value;
            }

            Assert.True(Stopwatch.GetElapsedTime(started) < Deadline, $"It stayed {value}.");
        }
    }
}
