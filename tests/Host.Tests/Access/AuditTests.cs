using System.Net;
using System.Net.Http.Json;
using System.Text.Json.Nodes;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Time.Testing;
using StreamEcg.Host.Access;
using StreamEcg.Host.Audit;
using StreamEcg.Host.Tests.Api;

namespace StreamEcg.Host.Tests.Access;

public sealed class AuditTests : IDisposable
{
    private readonly ScratchFolder _folder = new();
    private readonly FakeTimeProvider _time = new(DateTimeOffset.UtcNow);

    [Fact]
    public async Task Logins_and_reads_are_logged_without_what_callers_typed_and_an_admin_pages_through_them()
    {
        await using var station = await ScriptedStation.StartAsync(settings => settings with { RequireLogin = true }, _time);
        using var client = station.Client();
        using var admin = station.Client(Role.Admin);
        await client.PostAsJsonAsync("/api/session", new LoginRequest("a-password-in-the-wrong-box", "x"));
        await client.PostAsJsonAsync("/api/session", new LoginRequest("viewer", "a wrong password"));
        await client.PostAsJsonAsync("/api/session", new LoginRequest("viewer", ScriptedStation.Password));
        for (var poll = 0; poll < 10; poll++)
        {
            await client.GetAsync("/api/beds/1?name=Ada");
        }

        await client.GetAsync("/api/beds/Ada");
        await client.GetAsync("/api/audit");
        await client.DeleteAsync("/api/session");
        _time.Advance(AuditLog.FoldWindow);

        List<string> lines = [];
        for (var before = (long?)long.MaxValue; before is not null;)
        {
            var page = (await admin.GetFromJsonAsync<JsonNode>($"/api/audit?limit=3&before={before}"))!;
            lines.AddRange(page["entries"]!.AsArray().Select(entry =>
                $"{entry!["action"]}|{entry["user"]}|{entry["what"]}|{entry["stay"]}|{entry["status"]}|{entry["count"]}"));
            before = (long?)page["next"];
        }

        Assert.Equal(
            [
                "read|viewer|GET /api/beds/1|stay-1|200|9", "logout|viewer||||1", "read|viewer|GET /api/audit||403|1",
                "read|viewer|GET /api/beds/{id}||404|1", "read|viewer|GET /api/beds/1|stay-1|200|1", "login|viewer||||1",
                "login-failed|viewer||||1", "login-failed|||||1",
            ],
            lines);
        await ScriptedStation.ProblemAsync(HttpStatusCode.BadRequest, await admin.GetAsync("/api/audit?limit=0"));
    }

    [Fact]
    public async Task Watching_a_bed_is_logged_with_its_stay()
    {
        await using var station = await ScriptedStation.StartAsync();
        using var socket = await station.ConnectAsync();
        await LiveStreamTests.SendAsync(socket, """{"watch":{"2":1}}""");

        await LiveStreamTests.ReceiveUntilAsync(socket, message =>
        {
            station.Ward.Publish("2", 1000);
            return message["frames"]!.AsArray().Count > 0;
        });

        Assert.Equal(
            [(AuditAction.Watch, "bed 2", "stay-2"), (AuditAction.Read, "GET /api/live", null)],
            station.App.Services.GetRequiredService<AuditLog>().Read()
                .Select(line => (line.Entry.Action, line.Entry.What, line.Entry.Stay)));
    }

    [Fact]
    public void The_log_keeps_the_newest_entries_within_its_size_and_outlasts_a_torn_line()
    {
        var files = new AuditFiles(_folder.Root, maxMegabytes: 2);
        var entry = new AuditEntry(_time.GetUtcNow(), AuditAction.Read, What: new string('x', 1000));

        files.Append(Enumerable.Range(1, 4000).Select(count => entry with { Count = count }));
        File.AppendAllText(Directory.GetFiles(files.Folder, "*.jsonl").Max()!, """{"at":"20""");
        files.Append([entry with { Count = 4001 }]);

        var counts = files.Read().Select(line => (int)line.Entry.Count).ToList();
        Assert.InRange(new DirectoryInfo(files.Folder).GetFiles().Sum(file => file.Length), 1 << 20, 2 << 20);
        Assert.Equal(Enumerable.Range(4002 - counts.Count, counts.Count).Reverse(), counts);
    }

    [Fact]
    public void Entries_wait_while_the_log_cannot_be_written()
    {
        var files = new AuditFiles(_folder.Root, maxMegabytes: 2);
        var audit = new AuditLog(files, _time, NullLogger<AuditLog>.Instance);
        File.WriteAllText(files.Folder, "in the way");

        audit.Record(new AuditEntry(_time.GetUtcNow(), AuditAction.Login));

        Assert.Equal((0, true), (audit.Read().Count(), audit.IsFailing));
        File.Delete(files.Folder);
        Assert.Equal((1, false), (audit.Read().Count(), audit.IsFailing));
    }

    public void Dispose() => _folder.Dispose();
}
