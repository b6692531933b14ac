using System.Buffers;
using System.Net.WebSockets;
using System.Text.Json;
using StreamEcg.Host.Access;
using StreamEcg.Signal;

namespace StreamEcg.Host.Api.Live;

/// <summary>Serves one viewer's WebSocket. It waits only for that viewer, and holds nothing that anyone else needs.</summary>
internal sealed class LiveSocket(WebSocket socket, LiveFeed feed, JsonSerializerOptions json, TimeProvider time)
{
    private const int MaxRequestBytes = 16 * 1024;

    /// <summary>Status goes out five times a second even if nothing changed, so that silence means a lost connection.</summary>
    private const int TicksPerStatus = 10;

    /// <summary>A small part of the 300 ms in which a sample must be on the screen.</summary>
    private static readonly TimeSpan Tick = TimeSpan.FromMilliseconds(20);

    private static readonly TimeSpan StalledViewerLimit = TimeSpan.FromSeconds(10);

    private readonly ArrayBufferWriter<byte> _outgoing = new();
    private WatchRequest? _request;

    /// <summary>Runs until the viewer leaves, stalls or loses its right to watch, or the server stops.</summary>
    public async Task RunAsync(Func<Role?> roleNow, CancellationToken stopping)
    {
        var listening = ListenAsync();
        try
        {
            var (status, reason) = await SendUntilDoneAsync(listening, roleNow, stopping);
            using var deadline = new CancellationTokenSource(Tick * TicksPerStatus, time);
            await socket.CloseOutputAsync(status, reason, deadline.Token);
            await listening.WaitAsync(deadline.Token);
        }
        catch (Exception gone) when (gone is WebSocketException or OperationCanceledException or TimeoutException)
        {
            socket.Abort();
        }
    }

    private async Task<(WebSocketCloseStatus, string?)> SendUntilDoneAsync(
        Task<string?> listening, Func<Role?> roleNow, CancellationToken stopping)
    {
        var startedAt = time.GetTimestamp();
        using var timer = new PeriodicTimer(Tick, time);
        for (var tick = 0L; !listening.IsCompleted; tick++)
        {
            var isStatusDue = tick % TicksPerStatus == 0;
            var role = isStatusDue ? roleNow() : null;
            if (isStatusDue && role is null)
            {
                return (WebSocketCloseStatus.PolicyViolation, "The login or token has ended.");
            }

            if (Interlocked.Exchange(ref _request, null) is { } request)
            {
                feed.Watch(request.Watch);
            }

            var (order, beds) = role is { } reader ? feed.TakeStatus(reader) : (null, []);
            var frames = feed.TakeFrames();
            if (isStatusDue || frames.Count > 0)
            {
                var elapsedMs = (long)time.GetElapsedTime(startedAt).TotalMilliseconds;
                await SendAsync(new LiveMessage(time.GetUtcNow(), elapsedMs, order, beds, frames), stopping);
            }

            await timer.WaitForNextTickAsync(stopping);
        }

        return await listening is { } complaint
            ? (WebSocketCloseStatus.InvalidPayloadData, complaint)
            : (WebSocketCloseStatus.NormalClosure, null);
    }

    private async Task SendAsync(LiveMessage message, CancellationToken stopping)
    {
        _outgoing.ResetWrittenCount();
        using (var writer = new Utf8JsonWriter(_outgoing))
        {
            JsonSerializer.Serialize(writer, message, json);
        }

        await socket.SendAsync(_outgoing.WrittenMemory, WebSocketMessageType.Text, endOfMessage: true, stopping)
            .AsTask().WaitAsync(StalledViewerLimit, time, stopping);
    }

    /// <returns>What was wrong with a request, or null if the viewer just left.</returns>
    private async Task<string?> ListenAsync()
    {
        var buffer = new byte[MaxRequestBytes];
        try
        {
            for (var length = 0; length < buffer.Length;)
            {
                var part = await socket.ReceiveAsync(buffer.AsMemory(length), CancellationToken.None);
                if (part.MessageType == WebSocketMessageType.Close)
                {
                    return null;
                }

                length += part.Count;
                if (part.EndOfMessage)
                {
                    Volatile.Write(ref _request, Parse(buffer.AsSpan(0, length)));
                    length = 0;
                }
            }

            return $"A request has at most {MaxRequestBytes} bytes.";
        }
        catch (JsonException)
        {
            return """Send {"watch":{"BED":LEADS}} with at most """ +
                $"{LiveFeed.MaxWatchedBeds} beds of 1 to {SignalFormat.MaxLeads} leads.";
        }
        catch (Exception gone) when (gone is WebSocketException or OperationCanceledException or ObjectDisposedException)
        {
            return null;
        }
    }

    private WatchRequest Parse(ReadOnlySpan<byte> text) =>
        JsonSerializer.Deserialize<WatchRequest>(text, json) is { Watch.Count: <= LiveFeed.MaxWatchedBeds } request
        && request.Watch.Values.All(leads => leads is >= 1 and <= SignalFormat.MaxLeads)
            ? request
            : throw new JsonException();
}
