using System.Net;
using System.Net.Http.Json;
using System.Net.WebSockets;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.Cookies;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Options;
using Microsoft.Extensions.Time.Testing;
using StreamEcg.Host.Access;
using StreamEcg.Host.Tests.Api;

namespace StreamEcg.Host.Tests.Access;

public sealed class LogoutTests
{
    [Fact]
    public async Task A_logout_ends_its_cookie_and_stream_for_good_and_no_other_login()
    {
        await using var station = await ScriptedStation.StartExposedAsync();
        var (leaving, staying) = (await LogInAsync(station), await LogInAsync(station));
        using var ending = await station.ConnectAsync(("Cookie", leaving));
        using var lasting = await station.ConnectAsync(("Cookie", staying));

        await SendAsync(station, leaving, HttpMethod.Delete);

        await LiveStreamTests.ReceiveUntilAsync(ending, _ => false);
        Assert.Equal(WebSocketCloseStatus.PolicyViolation, ending.CloseStatus);
        station.Ward.Beds = [ScriptedWard.Bed("new")];
        Assert.NotNull(await LiveStreamTests.ReceiveUntilAsync(lasting, message => (string?)message["order"]?[0] == "new"));
        await using var restarted = await ScriptedStation.StartAsync(
            settings => settings with { DataFolder = station.Accounts.Folder, RequireLogin = true });
        foreach (var server in new[] { station, restarted })
        {
            Assert.Equal(HttpStatusCode.Unauthorized, (await SendAsync(server, leaving)).StatusCode);
            Assert.Equal(HttpStatusCode.OK, (await SendAsync(server, staying)).StatusCode);
        }
    }

    [Fact]
    public async Task An_ended_cookie_is_not_renewed()
    {
        var time = new FakeTimeProvider(DateTimeOffset.UtcNow);
        await using var station = await ScriptedStation.StartAsync(settings => settings with { RequireLogin = true }, time);
        var (leaving, staying) = (await LogInAsync(station), await LogInAsync(station));
        await SendAsync(station, leaving, HttpMethod.Delete);

        time.Advance(TimeSpan.FromHours(11));

        Assert.False((await SendAsync(station, leaving)).Headers.Contains("Set-Cookie"));
        Assert.True((await SendAsync(station, staying)).Headers.Contains("Set-Cookie"));
    }

    [Fact]
    public async Task Each_server_has_its_own_cookie_name_unless_one_is_set()
    {
        await using var one = await ScriptedStation.StartAsync();
        await using var other = await ScriptedStation.StartAsync();
        await using var named = await ScriptedStation.StartAsync(settings => settings with { CookieName = "streamecg" });

        Assert.NotEqual((await LogInAsync(one)).Split('=')[0], (await LogInAsync(other)).Split('=')[0]);
        Assert.StartsWith("streamecg=", await LogInAsync(named));
    }

    [Fact]
    public async Task A_cookie_as_the_first_release_made_it_works_until_it_logs_out()
    {
        const string Scheme = CookieAuthenticationDefaults.AuthenticationScheme;
        await using var station = await ScriptedStation.StartExposedAsync();
        var now = DateTimeOffset.UtcNow;
        var ticket = new AuthenticationTicket(
            Callers.Create(Scheme, station.Accounts.Require("viewer")),
            new() { IssuedUtc = now.AddHours(-7), ExpiresUtc = now.AddHours(5) },
            Scheme);
        var options = station.App.Services.GetRequiredService<IOptionsMonitor<CookieAuthenticationOptions>>().Get(Scheme);
        var cookie = $"streamecg={options.TicketDataFormat.Protect(ticket)}";

        var renewed = (await SendAsync(station, cookie)).EnsureSuccessStatusCode().Headers.GetValues("Set-Cookie").Single();
        await SendAsync(station, renewed.Split(';')[0], HttpMethod.Delete);

        Assert.Equal(HttpStatusCode.Unauthorized, (await SendAsync(station, cookie)).StatusCode);
    }

    private static async Task<string> LogInAsync(ScriptedStation station)
    {
        using var client = station.Client();
        var answer = await client.PostAsJsonAsync("/api/session", new LoginRequest("viewer", ScriptedStation.Password));
        return answer.Headers.GetValues("Set-Cookie").Single().Split(';')[0];
    }

    private static async Task<HttpResponseMessage> SendAsync(ScriptedStation station, string cookie, HttpMethod? method = null)
    {
        using var client = station.Client();
        using var request = new HttpRequestMessage(method ?? HttpMethod.Get, "/api/session");
        request.Headers.Add("Cookie", cookie);
        return await client.SendAsync(request);
    }
}
