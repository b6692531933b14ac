using System.Net;
using System.Text;
using Microsoft.Data.Sqlite;

namespace StreamEcg.Host.Tests.Api;

public sealed class ProblemTests
{
    [Fact]
    public async Task Every_kind_of_refusal_is_problem_details_that_name_the_cause()
    {
        var oversized = $$"""{"name":"{{new string('x', 200_000)}}"}""";
        (string Method, string Path, string? Body, HttpStatusCode Status, string Detail)[] cases =
        [
            ("GET", "/api/nothing", null, HttpStatusCode.NotFound, "openapi"),
            ("GET", "/api/beds/9", null, HttpStatusCode.NotFound, "no such bed"),
            ("PUT", "/api/beds", null, HttpStatusCode.MethodNotAllowed, "PUT"),
            ("GET", "/api/live", null, HttpStatusCode.BadRequest, "WebSocket"),
            ("POST", "/api/beds/1/admit", null, HttpStatusCode.BadRequest, "body"),
            ("POST", "/api/beds/1/admit", """{"name":"Secret Name",""", HttpStatusCode.BadRequest, "JSON"),
            ("POST", "/api/beds/1/admit", """{"name":null}""", HttpStatusCode.BadRequest, "$.name"),
            ("PATCH", "/api/beds/1/limits", """{"valeus":{}}""", HttpStatusCode.BadRequest, "$.valeus"),
            ("PATCH", "/api/beds/1/limits", """{"enabled":{"sneeze":false}}""", HttpStatusCode.BadRequest, "sneeze"),
            ("POST", "/api/beds/1/admit", oversized, HttpStatusCode.RequestEntityTooLarge, "131072"),
            ("DELETE", "/api/stays/open", null, HttpStatusCode.Conflict, "open"),
            ("GET", "/api/stays", null, HttpStatusCode.InternalServerError, "its log"),
        ];
        await using var station = await ScriptedStation.StartAsync();
        using var client = station.Client();
        client.DefaultRequestHeaders.ExpectContinue = true;

        foreach (var (method, path, body, status, detail) in cases)
        {
            using var request = new HttpRequestMessage(HttpMethod.Parse(method), path);
            request.Headers.Add("Accept", "text/html");
            request.Content = body is null ? null : new StringContent(body, Encoding.UTF8, "application/json");
            Assert.Contains(detail, await ScriptedStation.ProblemAsync(status, await client.SendAsync(request)));
        }

        var form = await client.PostAsync("/api/beds/1/admit", new FormUrlEncodedContent([new("name", "Secret Name")]));
        Assert.Contains("application/json", await ScriptedStation.ProblemAsync(HttpStatusCode.UnsupportedMediaType, form));
        Assert.Empty(station.Ward.Users);
        Assert.DoesNotContain(station.Log, line => line.Contains("Secret Name"));
    }

    [Fact]
    public async Task A_database_that_cannot_be_read_is_named_and_worth_another_try()
    {
        await using var station = await ScriptedStation.StartAsync();
        using var client = station.Client();
        station.ArchiveFailure = new SqliteException("disk I/O error", 10);

        var detail = await ScriptedStation.ProblemAsync(HttpStatusCode.ServiceUnavailable, await client.GetAsync("/api/stays"));

        Assert.Matches("database cannot be read now.*disk I/O error", detail);
    }

    [Fact]
    public async Task A_change_that_is_not_stored_yet_is_only_accepted()
    {
        await using var station = await ScriptedStation.StartAsync();
        using var client = station.Client();
        station.Ward.IsDatabaseAway = true;

        Assert.Equal(HttpStatusCode.Accepted, (await client.PostAsync("/api/alarms/a/acknowledge", null)).StatusCode);
    }
}
