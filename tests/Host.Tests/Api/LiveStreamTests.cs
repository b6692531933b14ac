using System.Net.WebSockets;
using System.Text;
using System.Text.Json.Nodes;
using StreamEcg.Domain.Beds;
using StreamEcg.Host.Access;
using StreamEcg.Host.Api.Live;

namespace StreamEcg.Host.Tests.Api;

public sealed class LiveStreamTests
{
    [Fact]
    public async Task A_viewer_gets_every_beds_status_and_the_signal_that_it_asks_for()
    {
        await using var station = await ScriptedStation.StartAsync();
        using var socket = await station.ConnectAsync();
        Assert.Equal("""["1","2"]""", (await ReceiveAsync(socket))!["order"]!.ToJsonString());

        await SendAsync(socket, """{"watch":{"1":1}}""");
        await ReceiveUntilAsync(socket, _ => station.Ward.Hub.IsWatched("1"));
        station.Ward.Publish("2", 1500);
        station.Ward.Publish("1", 1500);

        var withSignal = await ReceiveUntilAsync(socket, message => message["frames"]!.AsArray().Count > 0);
        var frame = Assert.Single(withSignal!["frames"]!.AsArray())!;
        Assert.Equal(
            """{"startS":61,"rateHz":500,"leads":[{"index":1,"name":"II","calibrated":true,"samples":[0.123,null,-1]}]}""",
            frame["signal"]!.ToJsonString());
        Assert.Equal("[61.002]", frame["spikesS"]!.ToJsonString());
    }

    [Fact]
    public void A_viewer_that_has_stalled_gets_the_newest_frames_of_each_bed()
    {
        var ward = new ScriptedWard();
        using var feed = new LiveFeed(ward, _ => { });
        feed.Watch(new() { ["1"] = 1, ["2"] = 1 });

        ward.Publish("2", 1000);
        for (var frame = 0; frame <= 10_000; frame++)
        {
            ward.Publish("1", 1000 + (3 * frame));
        }

        var frames = feed.TakeFrames().ToLookup(frame => frame.Bed);
        Assert.InRange(frames["1"].Count(), 1, 100);
        Assert.Equal(120, frames["1"].Last().Signal.StartS);
        Assert.Single(frames["2"]);
    }

    [Fact]
    public void Of_beds_off_the_screen_only_changes_that_matter_are_sent()
    {
        var ward = new ScriptedWard { Beds = [.. Enumerable.Range(1, 500).Select(id => ScriptedWard.Bed($"{id}"))] };
        using var feed = new LiveFeed(ward, _ => { });
        feed.Watch(new() { ["1"] = 1 });
        Assert.Equal(500, feed.TakeStatus(Role.Viewer).Changed.Count);

        var figures = BedFigures.None with { HeartRateBpm = 70 };
        ward.Beds =
            [.. ward.Beds.Select(bed => ScriptedWard.Bed(bed.Id, hasAsystole: bed.Id == "400") with { Figures = figures })];

        Assert.Equal(["1", "400"], feed.TakeStatus(Role.Viewer).Changed.Select(bed => bed.Id));
        Assert.Empty(feed.TakeStatus(Role.Viewer).Changed);
    }

    [Theory]
    [InlineData("hello")]
    [InlineData("""{"watch":{"1":0}}""")]
    public async Task A_wrong_request_closes_the_stream_with_advice(string request)
    {
        await using var station = await ScriptedStation.StartAsync();
        using var socket = await station.ConnectAsync();

        await SendAsync(socket, request);
        await ReceiveUntilAsync(socket, _ => false);

        Assert.Equal(WebSocketCloseStatus.InvalidPayloadData, socket.CloseStatus);
        Assert.Contains("watch", socket.CloseStatusDescription);
    }

    [Fact]
    public async Task Removing_a_user_ends_their_stream()
    {
        await using var station = await ScriptedStation.StartExposedAsync();
        using var socket = await station.ConnectAsync(("Authorization", $"Bearer {ScriptedStation.TokenOf(Role.Viewer)}"));
        Assert.NotNull(await ReceiveAsync(socket));

        station.Accounts.Remove("viewer");
        await ReceiveUntilAsync(socket, _ => false);

        Assert.Equal(WebSocketCloseStatus.PolicyViolation, socket.CloseStatus);
    }

    internal static Task SendAsync(WebSocket socket, string text) =>
        socket.SendAsync(Encoding.UTF8.GetBytes(text), WebSocketMessageType.Text, endOfMessage: true, CancellationToken.None);

    internal static async Task<JsonNode?> ReceiveUntilAsync(WebSocket socket, Func<JsonNode, bool> isWanted)
    {
        // Only there so that a hang fails the test instead of the whole run.
        const int MostMessages = 1000;
        for (var count = 0; count < MostMessages; count++)
        {
            if (await ReceiveAsync(socket) is var message && (message is null || isWanted(message)))
            {
                return message;
            }
        }

        throw new TimeoutException("The message did not come.");
    }

    /// <returns>Null when the server closes the stream.</returns>
    private static async Task<JsonNode?> ReceiveAsync(WebSocket socket)
    {
        var buffer = new byte[64 * 1024];
        for (var length = 0; ;)
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), default);
            length += part.Count;
            if (part.EndOfMessage)
            {
                return part.MessageType == WebSocketMessageType.Close ? null : JsonNode.Parse(buffer.AsSpan(0, length));
            }
        }
    }
}
