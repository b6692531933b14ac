using System.Net;
using System.Net.WebSockets;
using StreamEcg.Host.Tests.Api;

namespace StreamEcg.Host.Tests.Access;

public sealed class LoopbackTests : IAsyncLifetime
{
    private const string Acknowledge = "/api/alarms/a/acknowledge";

    private ScriptedStation _station = null!;

    public async Task InitializeAsync() => _station = await ScriptedStation.StartAsync();

    public async Task DisposeAsync() => await _station.DisposeAsync();

    [Fact]
    public async Task A_bare_post_needs_no_login_and_is_signed_as_local()
    {
        Assert.Equal(HttpStatusCode.OK, (await SendAsync(HttpMethod.Post, Acknowledge)).StatusCode);
        Assert.Equal(["local"], _station.Ward.Users);
    }

    [Fact]
    public async Task Only_loopback_host_names_are_answered()
    {
        foreach (var host in new[] { "localhost:5000", "LOCALHOST", "127.0.0.1", "[::1]:5000" })
        {
            Assert.Equal(HttpStatusCode.OK, (await SendAsync(HttpMethod.Get, "/api/beds", ("Host", host))).StatusCode);
        }

        foreach (var host in new[] { "other.example", "localhost.other.example", "127.0.0.1.other.example:5000", "192.0.2.1" })
        {
            await ScriptedStation.ProblemAsync(
                HttpStatusCode.Forbidden, await SendAsync(HttpMethod.Get, "/api/beds", ("Host", host)));
            await ScriptedStation.ProblemAsync(HttpStatusCode.Forbidden, await SendAsync(HttpMethod.Get, "/", ("Host", host)));
        }
    }

    [Fact]
    public async Task Writes_from_other_sites_are_refused()
    {
        (string, string)[] foreign =
        [
            ("Origin", "https://other.example"), ("Origin", "null"), ("Origin", "http://127.0.0.1:1"),
            ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Site", "same-site"),
        ];
        foreach (var header in foreign)
        {
            var response = await SendAsync(HttpMethod.Post, Acknowledge, header, ("Sec-Fetch-Mode", "navigate"));
            await ScriptedStation.ProblemAsync(HttpStatusCode.Forbidden, response);
        }

        Assert.Empty(_station.Ward.Users);
        Assert.Equal(HttpStatusCode.OK, (await SendAsync(HttpMethod.Post, Acknowledge, OwnOrigin)).StatusCode);
    }

    [Fact]
    public async Task Another_site_may_link_to_the_station_but_not_frame_it()
    {
        var page = await SendAsync(HttpMethod.Get, "/", ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Mode", "navigate"));

        Assert.Equal(HttpStatusCode.OK, page.StatusCode);
        var policy = page.Headers.GetValues("Content-Security-Policy").Single();
        Assert.Contains("frame-ancestors 'none'", policy);
        Assert.DoesNotContain("unsafe", policy);
    }

    [Fact]
    public async Task The_live_stream_refuses_other_sites_and_host_names()
    {
        using var foreignPage = await _station.ConnectAsync(("Origin", "https://other.example"));
        using var reboundName = await _station.ConnectAsync(("Host", "other.example"), ("Origin", "http://other.example"));
        using var ownPage = await _station.ConnectAsync(OwnOrigin);

        Assert.Equal(HttpStatusCode.Forbidden, foreignPage.HttpStatusCode);
        Assert.Equal(HttpStatusCode.Forbidden, reboundName.HttpStatusCode);
        Assert.Equal(WebSocketState.Open, ownPage.State);
    }

    [Theory]
    [InlineData("X-Forwarded-For", "192.0.2.1")]
    [InlineData("Authorization", "Bearer mistyped")]
    public async Task A_proxied_request_or_a_wrong_token_is_not_taken_for_local(string header, string value) =>
        await ScriptedStation.ProblemAsync(
            HttpStatusCode.Unauthorized, await SendAsync(HttpMethod.Get, "/api/beds", (header, value)));

    private (string, string) OwnOrigin => ("Origin", $"http://{_station.Address.Authority}");

    private async Task<HttpResponseMessage> SendAsync(
        HttpMethod method, string path, params (string Name, string Value)[] headers)
    {
        using var client = _station.Client();
        using var request = new HttpRequestMessage(method, path);
        Array.ForEach(headers, header => request.Headers.Add(header.Name, header.Value));
        return await client.SendAsync(request);
    }
}
